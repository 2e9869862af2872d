mod judge;

use std::slice;

use tagcut::diff::{Change, Class};
use tagcut::schema::{Origin, TypeKind};
use tagcut::{Contract, Diagnostic, Filter, TaggedSchema};
use tagcut_project::codes;
use tagcut_render::internal::text::line;

use crate::args;
use crate::base::{self, for_the_past};
use crate::failure::{Failure, Outcome};
use crate::project::{Project, each};
use crate::request::Request;
use judge::Judge;

pub(super) fn run(project: &mut Project<'_>, args: &args::Diff) -> Outcome {
    let requests = project.requests(&args.filter)?;
    let mut judge = Judge::new(
        &args.accept,
        project.config.path.is_none() && !args.filter.choose_elements(),
    )?;
    let summaries = match (&args.base, &args.old, &args.new) {
        (Some(revision), ..) => against_a_revision(project, args, revision, &requests, &mut judge)?,
        (_, Some(old), Some(new)) => {
            if args.published && requests.len() > 1 {
                let help = "say which one was published with `--contract NAME`";
                return Err(Failure::usage(
                    "a published schema is of one contract, and the config has several",
                    help,
                ));
            }
            let old = project.load_with(slice::from_ref(old), for_the_past());
            let new = project.load(slice::from_ref(new));
            let [old, new] = &each([old, new], |loaded| loaded)?[..] else {
                return Err(Failure::Rejected);
            };
            each(&requests, |request| {
                compare_schemas(project, [old, new], request, args.published, &mut judge)
            })?
        }
        _ => {
            return Err(Failure::usage(
                "there is nothing to compare",
                "give two schemas, or `--base REVISION`",
            ));
        }
    };
    project.findings.set_contract(None);
    project.warn(&project.policy()?, judge.idle_flags())?;
    project.findings.set_summary(summaries.join("\n"));
    Ok(())
}

fn against_a_revision(
    project: &mut Project<'_>,
    args: &args::Diff,
    revision: &str,
    requests: &[Request<'_>],
    judge: &mut Judge,
) -> Outcome<Vec<String>> {
    let paths = args.old.as_slice();
    let base = base::read(project, revision, paths, &args.filter, requests)?;
    judge.is_unfiltered &= !base.has_config;
    let mut summaries = Vec::new();
    for (name, location) in &base.removed {
        let diagnostic = Diagnostic::new(
            &codes::CONTRACT_REMOVED,
            format!("breaking: the contract `{name}` was removed"),
        )
        .at(location.clone(), "in the old config")
        .with_help("if nobody is served it any more, pass `--allow CONTRACT_REMOVED`");
        let mut judged = vec![diagnostic];
        project.policy()?.apply(&mut judged);
        project.findings.set_contract(Some(name));
        project.findings.add(judged);
        summaries.push(format!("{}: removed", line(name)));
    }
    project.findings.set_contract(None);
    if !base.removed.is_empty() && project.config.contracts.is_empty() {
        return Ok(summaries);
    }
    let schema = project.load(paths)?;
    let compared = each(requests, |request| {
        let (old, new) = (
            base.contract(request.name()),
            project.cut_to_compare(&schema, request)?,
        );
        report(project, old, &new, request, judge)
    })?;
    Ok([compared, summaries].concat())
}

fn compare_schemas(
    project: &mut Project<'_>,
    [old, new]: [&TaggedSchema; 2],
    request: &Request<'_>,
    is_published: bool,
    judge: &mut Judge,
) -> Outcome<String> {
    let past = match is_published {
        true => Request {
            filter: published_filter(old, request),
            policy: for_the_past(),
            named: None,
            show_used: Vec::new(),
        },
        false => Request {
            policy: for_the_past(),
            ..request.clone()
        },
    };
    let contracts = each([(old, &past), (new, request)], |(schema, request)| {
        project.cut_to_compare(schema, request)
    })?;
    let [old, new] = &contracts[..] else {
        return Err(Failure::Rejected);
    };

    // The new schema is compared in the form in which it would be published.
    let was_lowered = is_published && old.schema().types().all(|ty| ty.kind() != TypeKind::Tagged);
    let lowered = if was_lowered {
        project
            .findings
            .accept(new.lower_tagged_types(&request.policy))?
    } else {
        None
    };
    report(
        project,
        Some(old),
        lowered.as_ref().unwrap_or(new),
        request,
        judge,
    )
}

/// A published schema is cut already, so only the directives that it kept are kept again.
fn published_filter(old: &TaggedSchema, request: &Request<'_>) -> Filter {
    let is_defined = |name: &&str| {
        old.directive_named(name)
            .is_some_and(|it| it.origin() == Origin::Schema)
    };
    Filter::new().keep_directives(request.filter.kept_directives().filter(is_defined))
}

/// Adds the changes of one contract to the findings, and returns a line that counts them.
fn report(
    project: &mut Project<'_>,
    old: Option<&Contract>,
    new: &Contract,
    request: &Request<'_>,
    judge: &mut Judge,
) -> Outcome<String> {
    let mut changes = old.map_or_else(
        || tagcut::diff::internal::all_exposed(new),
        |old| tagcut::diff::compare(old, new),
    );
    changes.retain(|change| !judge.is_merely_new(change, old, request));
    let (diagnostics, accepted) = judge.judge(project, &changes, old, request)?;
    project.findings.add(diagnostics);

    let prefix = request
        .name()
        .map(|name| format!("{}: ", line(name)))
        .unwrap_or_default();
    Ok(prefix
        + &if old.is_some() {
            summary(&changes, accepted)
        } else {
            format!("new; {} newly exposed", changes.len())
        })
}

fn summary(changes: &[Change], accepted: usize) -> String {
    if changes.is_empty() {
        return "no changes".to_owned();
    }
    let [breaking, dangerous, safe, exposed] = [
        Class::Breaking,
        Class::Dangerous,
        Class::Safe,
        Class::Exposed,
    ]
    .map(|class| {
        changes
            .iter()
            .filter(|change| change.class() == class)
            .count()
    });
    let accepted = if accepted == 0 {
        String::new()
    } else {
        format!(" ({accepted} accepted)")
    };
    format!(
        "{breaking} breaking{accepted}, {dangerous} dangerous, {safe} safe; {exposed} newly exposed"
    )
}
