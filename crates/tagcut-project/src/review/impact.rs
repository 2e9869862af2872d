//! Whom a breaking change hits, and whether they were warned.

use std::cell::OnceCell;

use tagcut::diff::internal::{Reach, lost_interface};
use tagcut::diff::{Change, codes as changes};
use tagcut::operations::internal::{Usage, Users};
use tagcut::schema::Element;
use tagcut::syntax::codes as syntax;
use tagcut::{Contract, Diagnostic};
use tagcut_diagnostics::internal::counted;

use super::Condition;
use crate::failure::Outcome;
use crate::workspace::{Request, Workspace};

/// What today's operations of a contract use of the old schema.
pub(super) struct Clients {
    usage: Usage,
    /// Whether there are some, and all could be read. Only then is anything known to be unused.
    is_whole: bool,
}

impl Clients {
    /// `None` if the contract names no operations.
    pub(super) fn read(
        workspace: &mut Workspace,
        old: &Contract,
        request: &Request,
    ) -> Outcome<Option<Self>> {
        let Some(named) = &request.named else {
            return Ok(None);
        };
        let lists = [&named.operations, &named.show_used];
        let mut patterns = [named.operations.as_slice(), &named.show_used].concat();
        // A file that only one list leaves out is still a client's.
        patterns.retain(|pattern| {
            let is_an_exclusion = pattern.to_string_lossy().starts_with('!');
            !is_an_exclusion || lists.iter().all(|it| it.is_empty() || it.contains(pattern))
        });
        if patterns.is_empty() {
            return Ok(None);
        }
        let folder = workspace.config.folder.clone();
        let documents = workspace.read_operations(&folder, &patterns, &request.policy)?;
        let usage = Usage::of(&documents.operations, old.schema());
        let is_unreadable = |fault: &Diagnostic| {
            let gave_up = *fault.code() == tagcut::operations::codes::OPERATIONS_TOO_COMPLEX;
            gave_up || (fault.is_error() && syntax::ALL.contains(&fault.code()))
        };
        let is_whole = documents.file_count > 0
            && documents.warnings.is_empty()
            && !usage.faults().iter().any(is_unreadable);
        Ok(Some(Self { usage, is_whole }))
    }
}

type UsersOf<'a> = Box<dyn Fn(&[Element<'_>]) -> Users + 'a>;

const MOST_LISTED: usize = 20;

/// Weighs the breaking changes of one contract.
pub(super) struct Impact<'a> {
    old: &'a Contract,
    new: &'a Contract,
    users_of: Option<UsersOf<'a>>,
    knows_all_users: bool,
    /// What could be reached at all, and without anything deprecated.
    reaches: OnceCell<[Reach<'a>; 2]>,
}

impl<'a> Impact<'a> {
    pub(super) fn new(old: &'a Contract, new: &'a Contract, clients: Option<&'a Clients>) -> Self {
        Self {
            old,
            new,
            users_of: clients.map(|it| Box::new(it.usage.first_users(MOST_LISTED)) as UsersOf<'a>),
            knows_all_users: clients.is_some_and(|it| it.is_whole),
            reaches: OnceCell::new(),
        }
    }

    /// The change's diagnostic with the operations that it hits, and whether it meets all of some
    /// conditions.
    pub(super) fn weigh(&self, change: &Change, conditions: &[Condition]) -> (Diagnostic, bool) {
        let mut diagnostic = change.diagnostic().clone();
        let touched = self.touched(change);
        let Some(&first) = touched.first() else {
            return (diagnostic, false);
        };
        let mut is_unused = false;
        if let Some(users_of) = &self.users_of {
            let users = users_of(&touched);
            is_unused = users.count == 0;
            diagnostic = with_users(diagnostic, users, self.knows_all_users);
        }
        let mut meets_all = !conditions.is_empty();
        for condition in conditions {
            let obstacle = match condition {
                Condition::Deprecated if !self.was_deprecated(first) => "it was not deprecated",
                Condition::Unused if self.users_of.is_none() => {
                    "there are no `operations` to tell that it is unused"
                }
                Condition::Unused if !is_unused => "it is used",
                Condition::Unused if !self.knows_all_users => "it is not known to be unused",
                _ => continue,
            };
            meets_all = false;
            diagnostic = diagnostic.with_help(format!("it is not accepted, since {obstacle}"));
        }
        (diagnostic, meets_all)
    }

    /// The old elements whose users are hit, the one that changed first.
    fn touched(&self, change: &Change) -> Vec<Element<'a>> {
        let schema = self.old.schema();
        let coordinate = change.coordinate();
        // It is named after the new root, and hits the users of the old.
        if *change.diagnostic().code() == changes::ROOT_TYPE_CHANGED {
            return Vec::new();
        }
        let was = schema
            .element_at(coordinate)
            .filter(|&it| self.old.shows(it));
        let is = self.new.schema().element_at(coordinate);
        // What has become required hits those who leave it out.
        let is_newly_required = is.is_some_and(|it| it.is_required() && self.new.shows(it))
            && !was.is_some_and(Element::is_required);
        let changed = if is_newly_required {
            let owner = is.and_then(Element::parent);
            owner.and_then(|owner| schema.element_at(&owner.to_string()))
        } else {
            was
        };
        let mut elements = Vec::from_iter(changed);
        // An operation can get a type through an interface without naming it.
        elements.extend(lost_interface(change).and_then(|name| schema.element_at(name)));
        elements
    }

    /// A type cannot be deprecated itself, so it counts as such if every way to it was.
    fn was_deprecated(&self, element: Element<'a>) -> bool {
        let mut around = std::iter::successors(Some(element), |it| it.parent());
        if around.any(Element::is_deprecated) {
            return true;
        }
        let [at_all, without_warning] = self.reaches.get_or_init(|| {
            let is_current = |member: Element<'_>| !member.is_deprecated();
            [
                Reach::of(self.old, |_| true),
                Reach::of(self.old, is_current),
            ]
        });
        let ty = element.definition().as_type();
        ty.is_some_and(|ty| at_all.has(ty) && !without_warning.has(ty))
    }
}

fn with_users(mut diagnostic: Diagnostic, users: Users, knows_all: bool) -> Diagnostic {
    let operations = counted(users.count, "operation");
    let help = match users.count {
        0 if knows_all => "no operation of this contract uses it".to_owned(),
        0 => "no operation of this contract that could be read uses it".to_owned(),
        1..=MOST_LISTED => format!("this affects {operations} of this contract"),
        _ => {
            format!("this affects {operations} of this contract, of which {MOST_LISTED} are listed")
        }
    };
    for user in users.first {
        diagnostic =
            diagnostic.with_related(user.location, format!("used by {}", user.description));
    }
    diagnostic.with_help(help)
}
