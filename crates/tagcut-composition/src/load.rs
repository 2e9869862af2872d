//! Parses and validates each subgraph.

mod reuse;

use std::cell::RefCell;

use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::{Code, Diagnostic, Diagnostics, Policy, Source};
use tagcut_federation::codes::subgraph as rules;
use tagcut_federation::internal::{Draft, Pipeline, Purpose};
use tagcut_federation::{Dialect, Federation, Role};
use tagcut_schema::{Origin, Schema, TypeKind};
use tagcut_syntax::ast::Definition;
use tagcut_syntax::{Document, ParseOptions, Quoted};
use tagcut_threads::Threads;
use tagcut_validator::codes::UNKNOWN_DIRECTIVE;

use crate::misquoted::LenientDirectives;
use crate::phase_diagnostics::PhaseDiagnostics;
use crate::{Subgraph, codes};
pub use reuse::LoadedSubgraphs;

const CONNECTORS: &str = "https://specs.apollo.dev/connect";

pub(crate) const RESERVED: &str = "it would give a reserved name in the supergraph";

/// Faults that do not keep a subgraph from being merged, so that the merge can report its own
/// beside them.
static DEFERRED: [&Code; 4] = [
    &rules::INVALID_FIELD_SHARING,
    &rules::OVERRIDE_ON_INTERFACE,
    &rules::OVERRIDE_COLLISION_WITH_ANOTHER_DIRECTIVE,
    &rules::DIRECTIVE_COMPOSITION_ERROR,
];
/// Faults that composing finds again, and more exactly.
static FOUND_AGAIN: [&Code; 3] = [
    &rules::OVERRIDE_LABEL_INVALID,
    &rules::FEDERATION_1_INVALID_FIELDS,
    &rules::MERGED_DIRECTIVE_APPLICATION_ON_EXTERNAL,
];

/// What applies to all subgraphs.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// Definitions that each may use without giving them.
    pub preludes: &'a (dyn Fn(&Subgraph) -> Vec<Source> + Sync),
    /// Whether a subgraph's sources are modules that may repeat each other.
    pub merges_modules: bool,
    /// What the parser accepts.
    pub syntax: ParseOptions,
    /// Which faults are allowed, and which warnings are errors.
    pub policy: &'a Policy,
    /// What the caller has found.
    pub warnings: &'a [Diagnostic],
    /// Whether the process ends soon, which frees memory faster than destructors do.
    pub skips_cleanup: bool,
    /// What earlier compositions have loaded.
    pub earlier: Option<&'a LoadedSubgraphs>,
}

pub(crate) struct Loaded<'a> {
    pub subgraph: &'a Subgraph,
    pub schema: TaggedSchema,
    /// Whether it may have a directive that was meant to hide something, and will not reach the
    /// supergraph.
    pub has_false_marks: bool,
}

/// The result is sorted by name, which is the order of everything from here on.
pub(crate) fn load_all<'a>(
    subgraphs: &'a [Subgraph],
    options: &Options<'_>,
    threads: Threads,
    findings: &mut PhaseDiagnostics<'_>,
) -> Result<Vec<Loaded<'a>>, Diagnostics> {
    let mut sorted: Vec<_> = subgraphs.iter().collect();
    sorted.sort_by_key(|subgraph| subgraph.name());
    for pair in sorted.windows(2) {
        if pair[0].name() == pair[1].name() {
            findings.add(invalid_name(pair[1], "another subgraph has it too"));
        }
    }
    for subgraph in sorted.iter().filter(|subgraph| subgraph.name() == "_") {
        findings.add(invalid_name(subgraph, RESERVED));
    }
    if let Some(earlier) = options.earlier {
        earlier.keep_only(subgraphs);
    }
    let results = threads.map(sorted, |subgraph| {
        let mut own = findings.fork();
        let loaded = match options.earlier {
            Some(earlier) => earlier.load(subgraph, options, &mut own),
            None => load(subgraph, options, &mut own),
        };
        (loaded, own)
    });
    let mut loaded = Vec::with_capacity(results.len());
    for (subgraph, own) in results {
        loaded.extend(subgraph);
        findings.absorb(own);
    }
    findings.end_phase()?;
    Ok(loaded)
}

pub(crate) fn invalid_name(subgraph: &Subgraph, fault: &str) -> Diagnostic {
    let message = format!(
        "{} cannot name a subgraph: {fault}",
        Quoted(subgraph.name())
    );
    let diagnostic =
        Diagnostic::new(&codes::INVALID_SUBGRAPH_NAME, message).with_help("give it another name");
    diagnostic.at_known(subgraph.named_at.clone(), "")
}

fn load<'a>(
    subgraph: &'a Subgraph,
    options: &Options<'_>,
    findings: &mut PhaseDiagnostics<'_>,
) -> Option<Loaded<'a>> {
    let draft = draft(subgraph, options);
    if let Some(refusal) = unsupported(subgraph, &draft) {
        findings.add(refusal);
        return None;
    }
    findings.extend(emptiness(subgraph, &draft));
    let lenient = LenientDirectives::of(&draft);
    let deferred = RefCell::new(Vec::new());
    let review = |schema: &Schema, diagnostics: &mut Vec<Diagnostic>| {
        diagnostics.retain(|found| !FOUND_AGAIN.contains(&found.code()));
        lenient.waive_misquoted(schema, diagnostics);
        let found = diagnostics.extract_if(.., |found| DEFERRED.contains(&found.code()));
        deferred.borrow_mut().extend(found);
    };
    let verdict = draft.validate(options.policy, &review);
    findings.defer(deferred.into_inner());
    let (schema, federation) = match verdict {
        Ok(valid) => valid,
        Err(rejected) => {
            findings.extend(rejected.diagnostics);
            return None;
        }
    };
    findings.extend(schema.warnings().iter().cloned());

    let has_false_marks = may_have_false_marks(&schema, &federation, options.policy);
    let schema = TaggedSchema::new(schema, federation);
    Some(Loaded {
        subgraph,
        schema,
        has_false_marks,
    })
}

/// A false mark is a look-alike of `@tag` or `@inaccessible`, or one that has no definition and is
/// let through.
fn may_have_false_marks(schema: &Schema, federation: &Federation, policy: &Policy) -> bool {
    let is_look_alike = |directive| federation.role_of_definition(directive) == Role::LookAlike;
    policy.allows(&UNKNOWN_DIRECTIVE) || schema.directives().any(is_look_alike)
}

pub(crate) fn dropped_mark(false_mark: &Diagnostic) -> Diagnostic {
    let message = format!("{}, since composition drops it", false_mark.message());
    let mut diagnostic = Diagnostic::new(&codes::DROPPED_TAG, message);
    if let Some(label) = false_mark.primary() {
        diagnostic = diagnostic.at(label.location().clone(), label.message());
    }
    for help in false_mark.help() {
        diagnostic = diagnostic.with_help(help);
    }
    diagnostic
}

/// All that can be made of a subgraph's text.
pub fn draft(subgraph: &Subgraph, options: &Options<'_>) -> Draft {
    let pipeline = Pipeline {
        purpose: Purpose::Part,
        dialect: Some(Dialect::Subgraph),
        syntax: options.syntax,
        merges_modules: options.merges_modules,
    };
    pipeline.draft(subgraph.sources().cloned(), (options.preludes)(subgraph))
}

/// A failed download leaves an empty file. The graph may still compose, without that subgraph's tags.
fn emptiness(subgraph: &Subgraph, draft: &Draft) -> Option<Diagnostic> {
    let mut own = draft
        .schema
        .documents()
        .filter(|(_, origin)| *origin == Origin::Schema);
    if own.any(|(document, _)| has_content(document)) {
        return None;
    }
    let name = Quoted(subgraph.name());
    let message =
        format!("the subgraph {name} is empty, so any tags that it should have are missing");
    let diagnostic =
        Diagnostic::new(&codes::EMPTY_SUBGRAPH, message).at_known(subgraph.named_at.clone(), "");
    Some(diagnostic.with_help("fetch or generate its schema again, or remove the subgraph"))
}

/// A `@link` alone is no content: a build step may put one before whatever it has fetched.
fn has_content(document: &Document) -> bool {
    let mut definitions = document.definitions();
    definitions.any(|it| !matches!(it, Definition::Schema(_))) || !document.skipped().is_empty()
}

fn unsupported(subgraph: &Subgraph, draft: &Draft) -> Option<Diagnostic> {
    let refusal = |feature: &str| {
        let name = Quoted(subgraph.name());
        let message = format!("the subgraph {name} uses {feature}, which tagcut does not compose");
        Diagnostic::new(&codes::UNSUPPORTED_FEATURE, message)
    };
    let mut links = draft.federation.linked_specifications();
    if let Some(link) = links.find(|link| link.identity == CONNECTORS) {
        let help = "compose with rover, and give tagcut the supergraph";
        return Some(
            refusal("Apollo Connectors")
                .at(link.location.clone(), "")
                .with_help(help),
        );
    }
    let tagged = draft
        .schema
        .types()
        .find(|ty| ty.kind() == TypeKind::Tagged)?;
    let help = "no router knows them, so write an object or a `@oneOf` input";
    Some(
        refusal("tagged types")
            .at(tagged.location(), "")
            .with_help(help),
    )
}
