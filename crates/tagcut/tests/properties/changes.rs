//! After a random edit, what each client can select differs exactly where `diff` says.

use std::cell::Cell;
use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use tagcut::diff::{Change, Class, compare};
use tagcut::{Contract, Filter};

/// The object types are `T0`, which is the query root, to `T4`.
const OBJECTS: usize = 5;
const UNION: usize = OBJECTS;
const INTERFACE: usize = OBJECTS + 1;
const SCALAR: usize = OBJECTS + 2;
const FIELDS: usize = 2;

/// What a client has, a bit each.
const LOGIN: u8 = 1;
const READ: u8 = 2;
const WRITE: u8 = 4;
const STAFF: u8 = 8;

/// Guards as they are written, each with the sets of rights of which a client needs one.
const GUARDS: [(&str, &[u8]); 9] = [
    ("", &[0]),
    ("@authenticated", &[LOGIN]),
    (r#"@requiresScopes(scopes: [["r"]])"#, &[READ]),
    (r#"@requiresScopes(scopes: [["w"]])"#, &[WRITE]),
    (r#"@requiresScopes(scopes: [["w", "r"]])"#, &[READ | WRITE]),
    (r#"@requiresScopes(scopes: [["w"], ["r"]])"#, &[READ, WRITE]),
    (r#"@requiresScopes(scopes: [["r", "w"], ["r"]])"#, &[READ]),
    (r#"@policy(policies: [["s"]])"#, &[STAFF]),
    (r#"@policy(policies: "s") @authenticated"#, &[STAFF | LOGIN]),
];

const DIRECTIVES: &str = "
    directive @authenticated on FIELD_DEFINITION | OBJECT
    directive @requiresScopes(scopes: [[String!]!]!) on FIELD_DEFINITION | OBJECT
    directive @policy(policies: [[String!]!]!) on FIELD_DEFINITION | OBJECT";

#[derive(Clone, Debug)]
struct Graph {
    objects: Vec<Object>,
    mutation: Option<usize>,
}

/// Each also has an open field `id`.
#[derive(Clone, Debug)]
struct Object {
    guard: usize,
    is_in_union: bool,
    implements: bool,
    fields: Vec<Field>,
}

#[derive(Clone, Debug)]
struct Field {
    guard: usize,
    target: usize,
    is_hidden: bool,
}

/// One part of a graph, to be taken from another.
#[derive(Clone, Debug)]
struct Edit {
    part: usize,
    object: usize,
    field: usize,
}

fn graph() -> impl Strategy<Value = Graph> {
    let guard = || prop_oneof![Just(0), 0..GUARDS.len()];
    let rarely = || prop::bool::weighted(0.3);
    let field = (guard(), 0..=SCALAR, rarely()).prop_map(|(guard, target, is_hidden)| Field {
        guard,
        target,
        is_hidden,
    });
    let parts = (guard(), rarely(), rarely(), vec![field; FIELDS]);
    let object = parts.prop_map(|(guard, is_in_union, implements, fields)| Object {
        guard,
        is_in_union,
        implements,
        fields,
    });
    let mutation = prop::option::weighted(0.3, 1..OBJECTS);
    (vec![object; OBJECTS], mutation).prop_map(|(objects, mutation)| Graph { objects, mutation })
}

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    let edit = (0..7usize, 0..OBJECTS, 0..FIELDS).prop_map(|(part, object, field)| Edit {
        part,
        object,
        field,
    });
    prop::collection::vec(edit, 1..6)
}

impl Graph {
    fn edited(&self, donor: &Self, edits: &[Edit]) -> Self {
        let mut new = self.clone();
        for edit in edits {
            let (own, theirs) = (&mut new.objects[edit.object], &donor.objects[edit.object]);
            let (field, other) = (&mut own.fields[edit.field], &theirs.fields[edit.field]);
            match edit.part {
                0 => own.guard = theirs.guard,
                1 => own.is_in_union ^= true,
                2 => own.implements ^= true,
                3 => field.guard = other.guard,
                4 => field.target = other.target,
                5 => field.is_hidden ^= true,
                _ => new.mutation = donor.mutation,
            }
        }
        new
    }

    fn contract(&self) -> Contract {
        let mutation = self.mutation.map(|it| format!("mutation: T{it}"));
        let mut text = format!(
            "{DIRECTIVES} schema {{ query: T0 {} }} interface T{INTERFACE} {{ id: ID }}\n\
             scalar T{SCALAR} union T{UNION} =",
            mutation.unwrap_or_default()
        );
        for member in self.possible_types(UNION) {
            text += &format!(" | T{member}");
        }
        for (number, object) in self.objects.iter().enumerate() {
            text += &format!("\ntype T{number} ");
            if object.implements {
                text += &format!("implements T{INTERFACE} ");
            }
            text += &format!("{} {{ id: ID", GUARDS[object.guard].0);
            for (position, field) in object.fields.iter().enumerate() {
                text += &format!(" f{position}: T{} {}", field.target, GUARDS[field.guard].0);
                if field.is_hidden {
                    text += r#" @tag(name: "internal")"#;
                }
            }
            text += " }";
        }
        let filter = Filter::new().exclude(["internal"]);
        crate::load(&[text]).contract(&filter).unwrap()
    }

    fn possible_types(&self, ty: usize) -> Vec<usize> {
        let is_one = |&number: &usize| match ty {
            // A union cannot be empty.
            UNION => self.objects[number].is_in_union || number == OBJECTS - 1,
            INTERFACE => self.objects[number].implements,
            _ => number == ty,
        };
        (0..OBJECTS).filter(is_one).collect()
    }

    /// Whether a client passes the guards of a field, of its parent and of its type.
    fn allows(&self, rights: u8, parent: usize, field: Option<&Field>) -> bool {
        let mut guards = vec![self.objects[parent].guard];
        if let Some(field) = field {
            guards.push(field.guard);
            guards.extend(self.objects.get(field.target).map(|it| it.guard));
        }
        let meets = |&guard: &usize| GUARDS[guard].1.iter().any(|it| it & !rights == 0);
        guards.iter().all(meets)
    }

    /// The object types that a client can write a selection on, and the fields that it then gets.
    fn walk(&self, rights: u8) -> (BTreeSet<usize>, BTreeSet<String>) {
        let mut entered = BTreeSet::new();
        let mut selected = BTreeSet::new();
        let mut pending = Vec::from_iter([0].into_iter().chain(self.mutation));
        while let Some(parent) = pending.pop() {
            if !entered.insert(parent) || !self.allows(rights, parent, None) {
                continue;
            }
            selected.insert(format!("T{parent}.id"));
            for (position, field) in self.objects[parent].fields.iter().enumerate() {
                if !field.is_hidden && self.allows(rights, parent, Some(field)) {
                    selected.insert(format!("T{parent}.f{position}"));
                    pending.extend(self.possible_types(field.target));
                }
            }
        }
        (entered, selected)
    }

    /// Each visible field of an object type.
    fn spots(&self) -> Vec<Spot<'_>> {
        let mut spots = Vec::new();
        for (parent, object) in self.objects.iter().enumerate() {
            let spot = |name: String, field| Spot {
                coordinate: format!("T{parent}.{name}"),
                parent,
                field,
            };
            spots.push(spot("id".to_owned(), None));
            for (position, field) in object.fields.iter().enumerate() {
                if !field.is_hidden {
                    spots.push(spot(format!("f{position}"), Some(field)));
                }
            }
        }
        spots
    }
}

struct Spot<'g> {
    coordinate: String,
    parent: usize,
    /// `None` for `id`.
    field: Option<&'g Field>,
}

/// Nobody has a scope without a login.
fn clients() -> impl Iterator<Item = u8> {
    (0..16).filter(|rights| rights & (READ | WRITE) == 0 || rights & LOGIN != 0)
}

fn reported<'c>(changes: &'c [Change], code: &str) -> BTreeSet<&'c str> {
    let has_code = |change: &&Change| change.diagnostic().code().name() == code;
    changes
        .iter()
        .filter(has_code)
        .map(Change::coordinate)
        .collect()
}

/// For a client that has every right. Returns how many fields it gains.
fn check_reach(old: &Graph, new: &Graph, changes: &[Change]) -> usize {
    let (before, after) = (old.walk(u8::MAX).1, new.walk(u8::MAX).1);
    let exposed = reported(changes, "NEWLY_EXPOSED");
    for field in &after {
        let is_exposed = exposed.contains(field.as_str()) || exposed.contains(&field[..2]);
        assert_eq!(is_exposed, !before.contains(field), "{field}");
    }
    let removed = reported(changes, "FIELD_REMOVED");
    let has_breaks = changes.iter().any(|it| it.class() == Class::Breaking);
    for field in &before {
        let is_lost = !after.contains(field);
        let has_lost_parent = !after.contains(&format!("{}.id", &field[..2]));
        let is_removed = removed.contains(field.as_str());
        assert_eq!(is_lost, is_removed || has_lost_parent, "{field}");
        assert!(has_breaks || !is_lost, "{field}");
    }
    after.difference(&before).count()
}

/// `holders` are said to keep some client out on the `strict` side only. Returns how many do.
fn check_access(strict: &Graph, lax: &Graph, holders: &BTreeSet<&str>) -> usize {
    let mut justified = BTreeSet::new();
    let lax_spots = lax.spots();
    for rights in clients() {
        let (entered, _) = strict.walk(rights);
        let (entered_if_lax, selected) = lax.walk(rights);
        justified.extend(
            entered_if_lax
                .difference(&entered)
                .map(|it| format!("T{it}")),
        );
        for spot in strict.spots() {
            let Some(other) = lax_spots.iter().find(|it| it.coordinate == spot.coordinate) else {
                continue;
            };
            if strict.allows(rights, spot.parent, spot.field)
                || !lax.allows(rights, other.parent, other.field)
            {
                continue;
            }
            let mut suspects = vec![spot.coordinate.clone(), format!("T{}", spot.parent)];
            suspects.extend(spot.field.map(|field| format!("T{}", field.target)));
            // Only here does the client get further on one side than on the other.
            if entered.contains(&spot.parent) && selected.contains(&spot.coordinate) {
                let is_reported = suspects.iter().any(|it| holders.contains(it.as_str()));
                assert!(is_reported, "{} for {rights:04b}", spot.coordinate);
            }
            justified.extend(suspects);
        }
    }
    for holder in holders {
        assert!(justified.contains(*holder), "{holder} is a false alarm");
    }
    holders.len()
}

/// Whatever lets some client select more is an exposure, a loosening or a break.
fn check_gains(old: &Graph, new: &Graph, changes: &[Change]) {
    let is_loud = |change: &Change| matches!(change.class(), Class::Exposed | Class::Breaking);
    if changes.iter().any(is_loud) || !reported(changes, "ACCESS_LOOSENED").is_empty() {
        return;
    }
    for rights in clients() {
        assert!(
            new.walk(rights).1.is_subset(&old.walk(rights).1),
            "for {rights:04b}"
        );
    }
}

#[test]
fn what_a_client_can_select_differs_where_diff_says() {
    let config = crate::config();
    let least = config.cases as usize / 10;
    let counts = Cell::new([0; 3]);
    let outcome =
        TestRunner::new(config).run(&(graph(), graph(), edits()), |(old, donor, edits)| {
            let new = old.edited(&donor, &edits);
            let changes = compare(&old.contract(), &new.contract());
            let [gained, loosened, tightened] = counts.get();
            counts.set([
                gained + check_reach(&old, &new, &changes),
                loosened + check_access(&old, &new, &reported(&changes, "ACCESS_LOOSENED")),
                tightened + check_access(&new, &old, &reported(&changes, "ACCESS_TIGHTENED")),
            ]);
            check_gains(&old, &new, &changes);
            if changes.is_empty() {
                for rights in clients() {
                    assert_eq!(old.walk(rights).1, new.walk(rights).1);
                }
            }
            Ok(())
        });
    outcome.unwrap();
    assert!(counts.get().iter().all(|&it| it > least), "{counts:?}");
}
