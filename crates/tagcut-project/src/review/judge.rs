//! What a change means for this project: whether it is accepted, and which operations it hits.

use tagcut::diff::internal::{OldGuards, all_exposed, compare_with, lost_interface};
use tagcut::diff::{Change, Class};
use tagcut::operations::internal::{Usage, User};
use tagcut::schema::{Element, Schema};
use tagcut::{Contract, Diagnostic};
use tagcut_diagnostics::internal::counted;

use super::{Review, ReviewSettings, Tally};
use crate::codes;
use crate::config::WrittenPattern;
use crate::failure::Outcome;
use crate::workspace::{Request, Workspace, pattern_of_flag};

pub(super) struct Judge {
    accepted_by_flags: Acceptances,
    /// Whether there is neither a filter nor a config, so that nobody has chosen what to expose.
    pub is_unfiltered: bool,
    pub old_guards: OldGuards<'static>,
}

impl Judge {
    pub(super) fn new(settings: &ReviewSettings, is_unfiltered: bool) -> Outcome<Self> {
        let mut patterns = Vec::new();
        for text in &settings.accept {
            patterns.push(pattern_of_flag("--accept", text)?);
        }
        Ok(Self {
            accepted_by_flags: Acceptances::new(&patterns),
            is_unfiltered,
            old_guards: OldGuards::Own,
        })
    }

    /// Adds the changes of one contract to the findings.
    pub(super) fn review(
        &mut self,
        workspace: &mut Workspace,
        old: Option<&Contract>,
        new: &Contract,
        request: &Request,
    ) -> Outcome<Review> {
        let name = request.name().map(str::to_owned);
        let mut accepted_by_config =
            Acceptances::new(request.named.as_ref().map_or(&[], |named| &named.accept));
        let Some(old) = old else {
            let changes = all_exposed(new);
            let diagnostics = changes.iter().map(|change| change.diagnostic().clone());
            workspace.report(
                &request.policy,
                diagnostics.chain(accepted_by_config.idle()).collect(),
            );
            return Ok(Review {
                name,
                tally: Tally::New {
                    exposed: changes.len(),
                },
            });
        };

        let mut changes = compare_with(old, self.old_guards, new);
        changes.retain(|change| !self.is_merely_new(change, old, request));
        let has_breaks = changes
            .iter()
            .any(|change| change.class() == Class::Breaking);
        let usage = if has_breaks {
            read_usage(workspace, old, request)?
        } else {
            None
        };
        let users_of = usage.as_ref().map(Usage::index);

        let mut diagnostics = Vec::new();
        let mut accepted = 0;
        for change in &changes {
            let mut diagnostic = change.diagnostic().clone();
            if change.class() != Class::Breaking {
                diagnostics.push(diagnostic);
                continue;
            }
            if let Some(users_of) = &users_of
                && let Some(elements) = touched(old.schema(), change)
            {
                diagnostic = with_users(diagnostic, users_of(&elements));
            }
            // Both are asked, so that neither is reported as idle.
            let by_flag = self.accepted_by_flags.accept(change);
            let by_config = accepted_by_config.accept(change);
            if by_flag || by_config {
                workspace
                    .findings
                    .add([diagnostic.with_prefix("accepted, ").into_note()]);
                accepted += 1;
            } else {
                diagnostics.push(diagnostic);
            }
        }
        diagnostics.extend(accepted_by_config.idle());
        workspace.report(&request.policy, diagnostics);
        Ok(Review {
            name,
            tally: Tally::Changed { changes, accepted },
        })
    }

    pub(super) fn idle_flags(&self) -> Vec<Diagnostic> {
        self.accepted_by_flags.idle()
    }

    /// Whether an exposure only repeats that something was added.
    fn is_merely_new(&self, change: &Change, old: &Contract, request: &Request) -> bool {
        self.is_unfiltered
            && change.class() == Class::Exposed
            && !request.policy.raises(change.diagnostic().code())
            && old.schema().element_at(change.coordinate()).is_none()
    }
}

/// Patterns that let changes through.
struct Acceptances {
    patterns: Vec<WrittenPattern>,
    is_used: Vec<bool>,
}

impl Acceptances {
    fn new(patterns: &[WrittenPattern]) -> Self {
        Self {
            patterns: patterns.to_vec(),
            is_used: vec![false; patterns.len()],
        }
    }

    fn accept(&mut self, change: &Change) -> bool {
        let mut is_accepted = false;
        for (written, is_used) in self.patterns.iter().zip(&mut self.is_used) {
            if written.pattern.matches(change.coordinate()) {
                *is_used = true;
                is_accepted = true;
            }
        }
        is_accepted
    }

    fn idle(&self) -> Vec<Diagnostic> {
        let mut notes = Vec::new();
        for (written, is_used) in self.patterns.iter().zip(&self.is_used) {
            if !is_used {
                let message = format!("no breaking change matches `{}`", written.pattern);
                let note = Diagnostic::new(&codes::NOTHING_TO_ACCEPT, message)
                    .at(written.location.clone(), "");
                notes.push(note.with_help("remove it once its change is merged"));
            }
        }
        notes
    }
}

/// What today's operations of a contract use of the old schema, if it has any.
fn read_usage(
    workspace: &mut Workspace,
    old: &Contract,
    request: &Request,
) -> Outcome<Option<Usage>> {
    let Some(named) = &request.named else {
        return Ok(None);
    };
    let patterns = [named.operations.as_slice(), &named.show_used].concat();
    if patterns.is_empty() {
        return Ok(None);
    }
    let folder = workspace.config.folder.clone();
    let documents = workspace.read_operations(&folder, &patterns, &request.policy)?;
    Ok(Some(Usage::of(&documents.operations, old.schema())))
}

/// What changed, and any interface that it lost: an operation can get a type through that without
/// naming it.
fn touched<'s>(schema: &'s Schema, change: &Change) -> Option<Vec<Element<'s>>> {
    let mut elements = vec![nearest(schema, change.coordinate())?];
    elements.extend(lost_interface(change).and_then(|name| schema.element_at(name)));
    Some(elements)
}

/// The element at a coordinate, or else what it was added to.
fn nearest<'s>(schema: &'s Schema, coordinate: &str) -> Option<Element<'s>> {
    if let Some(element) = schema.element_at(coordinate) {
        return Some(element);
    }
    let (owner, _) = coordinate.rsplit_once(['(', '.'])?;
    schema.element_at(owner)
}

fn with_users(mut diagnostic: Diagnostic, users: Vec<User>) -> Diagnostic {
    const MOST_LISTED: usize = 20;
    let help = match users.len() {
        0 => "no operation of this contract uses it".to_owned(),
        count if count > MOST_LISTED => {
            format!(
                "this affects {count} operations of this contract, of which {MOST_LISTED} are listed"
            )
        }
        count => format!(
            "this affects {} of this contract",
            counted(count, "operation")
        ),
    };
    for user in users.into_iter().take(MOST_LISTED) {
        diagnostic =
            diagnostic.with_related(user.location, format!("used by {}", user.description));
    }
    diagnostic.with_help(help)
}
