//! What the changes of a contract mean for this project, and which of them are let through.

use std::collections::{HashMap, HashSet};

use tagcut::diff::internal::Guards;
use tagcut::diff::{Change, Class, codes as changes};
use tagcut::schema::Origin;
use tagcut::{Code, Diagnostic, Dialect, Policy};

use super::acceptance::Acceptances;
use super::impact::{Clients, Impact};
use super::{Condition, Kind, Pair, Review, ReviewSettings, Tally};
use crate::codes;
use crate::config::WrittenPattern;
use crate::failure::Outcome;
use crate::workspace::{Workspace, pattern_of_flag};

/// The additions that say no more than the exposure of the same element does.
static SAFE_ADDITIONS: [&Code; 4] = [
    &changes::TYPE_ADDED,
    &changes::FIELD_ADDED,
    &changes::DIRECTIVE_ADDED,
    &changes::OPTIONAL_DIRECTIVE_ARG_ADDED,
];

pub(super) struct Judge<'s> {
    accepted_by_flags: Acceptances,
    /// In place of each contract's own, unless there are none.
    conditions: &'s [Condition],
}

impl<'s> Judge<'s> {
    pub(super) fn new(settings: &'s ReviewSettings) -> Outcome<Self> {
        let breaks = patterns_of_flag("--accept", &settings.accept)?;
        let exposures = patterns_of_flag("--accept-exposed", &settings.accept_exposed)?;
        Ok(Self {
            accepted_by_flags: Acceptances::new(&breaks, &exposures),
            conditions: &settings.accept_when,
        })
    }

    /// Adds the changes of one contract to the findings.
    pub(super) fn review(&mut self, workspace: &mut Workspace, pair: &Pair<'_>) -> Outcome<Review> {
        let Pair { request, new, .. } = *pair;
        let mut changes = pair.changes();
        changes.retain(|change| !is_merely_new(change, pair));

        let has_breaks = changes.iter().any(|it| it.class() == Class::Breaking);
        let old = pair.old.map(|old| &old.contract);
        let clients = match old {
            Some(old) if has_breaks => Clients::read(workspace, old, request)?,
            _ => None,
        };
        let impact = old.map(|old| Impact::new(old, new, clients.as_ref()));
        let (mut accepted_by_config, conditions) = match &request.named {
            Some(named) => (
                Acceptances::new(&named.accept, &named.accept_exposed),
                named.accept_when.as_slice(),
            ),
            None => (Acceptances::new(&[], &[]), [].as_slice()),
        };
        let conditions = match self.conditions {
            [] => conditions,
            of_flags => of_flags,
        };

        let repeats = Repeats::among(&changes, &request.policy);
        let mut tally = Tally::default();
        for change in &changes {
            let (diagnostic, meets_conditions) = match &impact {
                Some(impact) if change.class() == Class::Breaking => {
                    impact.weigh(change, conditions)
                }
                _ => (change.diagnostic().clone(), false),
            };
            // Both are asked, so that neither is reported as idle.
            let by_flag = self.accepted_by_flags.accept(change);
            let by_config = accepted_by_config.accept(change);
            let is_accepted = by_flag || by_config || meets_conditions;
            let mut diagnostics = vec![repeats.with_remark(diagnostic, pair)];
            if is_accepted {
                let accepted = |it: Diagnostic| it.with_prefix("accepted, ").into_note();
                diagnostics = diagnostics.into_iter().map(accepted).collect();
            } else {
                request.policy.apply(&mut diagnostics);
            }
            if repeats.has(change) {
                workspace.findings.add_repeats(diagnostics);
            } else {
                workspace.findings.add_changes(diagnostics);
                tally.count(change, is_accepted);
            }
        }
        workspace.report(&request.policy, Vec::from_iter(guards_not_compared(pair)));
        workspace.report(&request.policy, accepted_by_config.idle());
        Ok(Review {
            name: request.name().map(str::to_owned),
            kind: if old.is_some() {
                Kind::Compared
            } else {
                Kind::New
            },
            tally,
        })
    }

    pub(super) fn idle_flags(&self) -> Vec<Diagnostic> {
        self.accepted_by_flags.idle()
    }
}

fn patterns_of_flag(flag: &str, texts: &[String]) -> Outcome<Vec<WrittenPattern>> {
    texts.iter().map(|it| pattern_of_flag(flag, it)).collect()
}

/// Whether an exposure only repeats that something was added.
pub(super) fn is_merely_new(change: &Change, pair: &Pair<'_>) -> bool {
    pair.is_unfiltered
        && change.class() == Class::Exposed
        && !pair.request.policy.raises(change.diagnostic().code())
        && pair.is_new_to_the_schema(change.coordinate())
}

/// The additions that a person hears of through their exposures, by their coordinates.
pub(super) struct Repeats<'c>(HashMap<&'c str, &'static Code>);

impl<'c> Repeats<'c> {
    pub(super) fn among(changes: &'c [Change], policy: &Policy) -> Self {
        let mut exposed = HashSet::new();
        for change in changes {
            if change.class() == Class::Exposed && !policy.allows(change.diagnostic().code()) {
                exposed.insert(change.coordinate());
            }
        }
        let mut repeats = Self(HashMap::new());
        for change in changes {
            let code = change.diagnostic().code();
            let is_only_a_note = SAFE_ADDITIONS.contains(&code) && !policy.raises(code);
            if is_only_a_note && exposed.contains(change.coordinate()) {
                repeats.0.insert(change.coordinate(), code);
            }
        }
        repeats
    }

    pub(super) fn has(&self, change: &Change) -> bool {
        self.0.get(change.coordinate()) == Some(&change.diagnostic().code())
    }

    /// Tells what was written just now from what has only come out of hiding.
    fn with_remark(&self, diagnostic: Diagnostic, pair: &Pair<'_>) -> Diagnostic {
        let coordinate = diagnostic.coordinate().unwrap_or_default();
        let knows_what_was_hidden = pair.old.is_some_and(|old| !old.is_published());
        match self.0.get(coordinate) {
            Some(&code)
                if *diagnostic.code() == changes::NEWLY_EXPOSED
                    && knows_what_was_hidden
                    && !pair.request.policy.allows(code)
                    && pair.is_new_to_the_schema(coordinate) =>
            {
                diagnostic.with_help(format!("it was added to the schema ({code})"))
            }
            _ => diagnostic,
        }
    }
}

/// An API schema says nothing of guards, so "no changes" would claim too much.
fn guards_not_compared(pair: &Pair<'_>) -> Option<Diagnostic> {
    let old = pair.old?;
    let is_new_blind = pair.schema.unasked().is_some();
    // The side that could have some.
    let schema = match (old.knows_guards(), is_new_blind) {
        (true, false) => return None,
        (true, true) => old.contract.schema(),
        (false, _) => pair.schema,
    };
    let is_federated = schema.dialect() == Dialect::Supergraph;
    // They may all have been deleted.
    let policy = &pair.request.policy;
    let is_unkept_guard = |name: &str| {
        let mut kept = old.contract.filter().kept_directives();
        schema.federation().access_of(name).is_some() && kept.all(|it| it != name)
    };
    let defines_some = schema
        .directives()
        .any(|it| it.origin() == Origin::Schema && is_unkept_guard(it.name()));
    let may_have_had_some = defines_some
        || policy.raises(&codes::GUARDS_NOT_COMPARED)
        || (is_federated && policy.raises(&changes::ACCESS_LOOSENED));
    let guards = Guards::of(schema);
    let are_printed = !is_new_blind && guards.are_kept_by(old.contract.filter());
    if !may_have_had_some && (guards.is_empty() || are_printed) {
        return None;
    }
    let help = if is_new_blind {
        "give the new side as SDL, since introspection shows no directive's uses"
    } else if is_federated {
        "give the contract a `supergraph` output, or compare with a published supergraph"
    } else {
        "compare with the schema that it was cut from, as `tagcut diff --base REVISION` does"
    };
    let message = "one side has no guards to read, so a change of access would go unseen";
    Some(Diagnostic::new(&codes::GUARDS_NOT_COMPARED, message).with_help(help))
}
