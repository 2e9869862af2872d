//! What a change means for this project: whether it is accepted, and which operations it hits.

use tagcut::diff::internal::lost_interface;
use tagcut::diff::{Change, Class};
use tagcut::internal::Pattern;
use tagcut::operations::internal::{Usage, User};
use tagcut::schema::{Element, Schema};
use tagcut::{Contract, Diagnostic, Location};
use tagcut_project::codes;
use tagcut_render::internal::text::counted;

use crate::failure::Outcome;
use crate::project::Project;
use crate::request::{Request, pattern_of_flag};

pub(super) struct Judge {
    /// The patterns of `--accept`, each with whether it has accepted something.
    flags: Vec<((Pattern, Location), bool)>,
    /// Whether there is neither a filter nor a config, so that nobody has chosen what to expose.
    pub is_unfiltered: bool,
}

impl Judge {
    pub(super) fn new(accepted: &[String], is_unfiltered: bool) -> Outcome<Self> {
        let flags = accepted
            .iter()
            .map(|text| Ok((pattern_of_flag("--accept", text)?, false)));
        Ok(Self {
            flags: flags.collect::<Outcome<_>>()?,
            is_unfiltered,
        })
    }

    /// Whether an exposure only repeats that something was added.
    pub(super) fn is_merely_new(
        &self,
        change: &Change,
        old: Option<&Contract>,
        request: &Request<'_>,
    ) -> bool {
        let is_new =
            || old.is_some_and(|old| old.schema().element_at(change.coordinate()).is_none());
        self.is_unfiltered
            && change.class() == Class::Exposed
            && !request.policy.raises(change.diagnostic().code())
            && is_new()
    }

    /// The diagnostics of some changes after the policy, and how many breaking ones were accepted.
    pub(super) fn judge(
        &mut self,
        project: &mut Project<'_>,
        changes: &[Change],
        old: Option<&Contract>,
        request: &Request<'_>,
    ) -> Outcome<(Vec<Diagnostic>, usize)> {
        let has_breaks = changes
            .iter()
            .any(|change| change.class() == Class::Breaking);
        let usage = old
            .filter(|_| has_breaks)
            .map(|old| read_usage(project, old, request))
            .transpose()?
            .flatten();
        let users_of = usage.as_ref().map(Usage::index);
        let mut of_config: Vec<_> = request
            .named
            .iter()
            .flat_map(|named| &named.accept)
            .map(|entry| (entry.clone(), false))
            .collect();

        let (mut diagnostics, mut accepted) = (Vec::new(), Vec::new());
        for change in changes {
            let mut diagnostic = change.diagnostic().clone();
            if change.class() != Class::Breaking {
                diagnostics.push(diagnostic);
                continue;
            }
            if let Some((users_of, elements)) = users_of
                .as_ref()
                .zip(old.and_then(|old| touched(old.schema(), change)))
            {
                diagnostic = with_users(diagnostic, users_of(&elements));
            }
            let entries = self
                .flags
                .iter_mut()
                .chain(&mut of_config)
                .filter(|((pattern, _), _)| pattern.matches(change.coordinate()));
            match entries.map(|(_, is_used)| *is_used = true).count() {
                0 => diagnostics.push(diagnostic),
                _ => accepted.push(diagnostic.with_prefix("accepted, ").into_note()),
            }
        }
        diagnostics.extend(idle(&of_config));
        request.policy.apply(&mut diagnostics);
        let count = accepted.len();
        Ok(([accepted, diagnostics].concat(), count))
    }

    pub(super) fn idle_flags(&self) -> Vec<Diagnostic> {
        idle(&self.flags).collect()
    }
}

fn idle(entries: &[((Pattern, Location), bool)]) -> impl Iterator<Item = Diagnostic> {
    entries
        .iter()
        .filter(|(_, is_used)| !is_used)
        .map(|((pattern, location), _)| {
            Diagnostic::new(
                &codes::NOTHING_TO_ACCEPT,
                format!("no breaking change matches `{pattern}`"),
            )
            .at(location.clone(), "")
            .with_help("remove it once its change is merged")
        })
}

/// What today's operations of a contract use of the old schema, if it has any.
fn read_usage(
    project: &mut Project<'_>,
    old: &Contract,
    request: &Request<'_>,
) -> Outcome<Option<Usage>> {
    let patterns: Vec<_> = request
        .named
        .iter()
        .flat_map(|named| named.operations.iter().chain(&named.show_used))
        .cloned()
        .collect();
    if patterns.is_empty() {
        return Ok(None);
    }
    let (operations, _) =
        project.read_operations(&project.config.folder, &patterns, &request.policy)?;
    Ok(Some(Usage::of(&operations, old.schema())))
}

/// What changed, and any interface that it lost: an operation can get a type through that without naming it.
fn touched<'s>(schema: &'s Schema, change: &Change) -> Option<Vec<Element<'s>>> {
    let mut elements = vec![nearest(schema, change.coordinate())?];
    elements.extend(lost_interface(change).and_then(|name| schema.element_at(name)));
    Some(elements)
}

/// The element at a coordinate, or else what it was added to.
fn nearest<'s>(schema: &'s Schema, coordinate: &str) -> Option<Element<'s>> {
    schema
        .element_at(coordinate)
        .or_else(|| schema.element_at(coordinate.rsplit_once(['(', '.'])?.0))
}

fn with_users(diagnostic: Diagnostic, users: Vec<User>) -> Diagnostic {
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
    let listed = users.into_iter().take(MOST_LISTED);
    listed
        .fold(diagnostic, |it, user| {
            it.with_related(user.location, format!("used by {}", user.description))
        })
        .with_help(help)
}
