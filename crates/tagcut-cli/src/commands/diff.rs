use std::slice;

use tagcut::diff::{Change, Class};
use tagcut::schema::{Origin, TypeKind};
use tagcut::{Contract, Filter, Level, Policy, TaggedSchema};

use crate::args;
use crate::failure::{Failure, Outcome};
use crate::project::{Project, Request, each};
use tagcut_project::codes;
use tagcut_render::internal::text::line;

pub(super) fn run(project: &mut Project<'_>, args: &args::Diff) -> Outcome {
    let requests = project.requests(&args.filter)?;
    if args.published && requests.len() > 1 {
        let help = "say which one was published with `--contract NAME`";
        return Err(Failure::usage("a published schema is of one contract, and the config has several", help));
    }
    let old = project.load_with(slice::from_ref(&args.old), for_the_past());
    let new = project.load(slice::from_ref(&args.new));
    let [old, new] = &each([old, new], |loaded| loaded)?[..] else { return Err(Failure::Rejected) };
    let summaries = each(&requests, |request| compare(project, old, new, request, args.published))?;
    project.findings.set_summary(summaries.join("\n"));
    Ok(())
}

/// Nobody can mend the old schema any more, so only what makes a comparison impossible is reported for it.
fn for_the_past() -> Policy {
    let codes = codes::tables().flat_map(|(_, codes)| codes).filter(|code| code.level() != Level::Error);
    codes.fold(Policy::new(), |policy, code| policy.clone().allow(code).unwrap_or(policy))
}

/// Returns a line that counts the changes.
fn compare(
    project: &mut Project<'_>,
    old: &TaggedSchema,
    new: &TaggedSchema,
    request: &Request<'_>,
    is_published: bool,
) -> Outcome<String> {
    let filter = if is_published { published_filter(old, request) } else { request.filter.clone() };
    let past = Request { filter, policy: for_the_past(), named: request.named };
    let contracts: Vec<Contract> =
        each([(old, &past), (new, request)], |(schema, request)| project.cut_quietly(schema, request))?;
    let [old, new] = &contracts[..] else { return Err(Failure::Rejected) };

    // The new schema is compared in the form in which it would be published.
    let was_lowered = is_published && old.schema().types().all(|ty| ty.kind() != TypeKind::Tagged);
    let lowered = if was_lowered { project.findings.accept(new.lower_tagged_types(&request.policy))? } else { None };
    let changes = tagcut::diff::compare(old, lowered.as_ref().unwrap_or(new));
    let mut diagnostics: Vec<_> = changes.iter().map(|change| change.diagnostic().clone()).collect();
    request.policy.apply(&mut diagnostics);
    project.findings.add(diagnostics);
    let prefix = request.name().map(|name| format!("{}: ", line(name))).unwrap_or_default();
    Ok(prefix + &summary(&changes))
}

/// A published schema is cut already, so only the directives that it kept are kept again.
fn published_filter(old: &TaggedSchema, request: &Request<'_>) -> Filter {
    let is_defined = |name: &&str| old.directive_named(name).is_some_and(|it| it.origin() == Origin::Schema);
    Filter::new().keep_directives(request.filter.kept_directives().filter(is_defined))
}

fn summary(changes: &[Change]) -> String {
    if changes.is_empty() {
        return "no changes".to_owned();
    }
    let [breaking, dangerous, safe, exposed] = [Class::Breaking, Class::Dangerous, Class::Safe, Class::Exposed]
        .map(|class| changes.iter().filter(|change| change.class() == class).count());
    format!("{breaking} breaking, {dangerous} dangerous, {safe} safe; {exposed} newly exposed")
}
