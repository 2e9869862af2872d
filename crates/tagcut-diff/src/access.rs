//! Changes to who may use what both contracts show.
//!
//! A guard has changed where one side asks for it and the other side's guards do not amount to it.
//! So moving one between a field and the type that it returns is no change.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::internal::Dialect;
use tagcut_contract::{Contract, TaggedSchema};
use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::{Code, Diagnostic};
use tagcut_federation::internal::Access;
use tagcut_schema::{Element, ElementKind, OperationKind, View};

use crate::codes;
use crate::comparison::{Comparison, counterpart, visible_counterpart};
use crate::guards::{Guard, Guards, returned_by};

/// Where the guards of the old contract are to be found.
#[derive(Clone, Copy)]
pub enum OldGuards<'a> {
    /// In the schema that it was cut from.
    Own,
    /// It was printed, and so has only those of the directives that it kept.
    Kept,
    /// It was printed, and this supergraph was built with it.
    In(&'a TaggedSchema),
}

struct Side<'a> {
    view: View<'a>,
    guards: Guards<'a>,
}

/// A holder of guards, on the side that asks for more.
struct Gap<'a> {
    holder: Element<'a>,
    /// The fields at which a client notices it.
    affected: Vec<Element<'a>>,
}

impl<'a> Comparison<'a> {
    pub(crate) fn compare_access(&mut self) {
        let kinds = self.kinds_of_access();
        let old_guards = match self.old_guards {
            OldGuards::In(schema) => {
                Guards::read(schema, &kinds, |it| counterpart(it, self.old_view))
            }
            _ => Guards::read(self.old.schema(), &kinds, Some),
        };
        let old = Side {
            view: self.old_view,
            guards: old_guards,
        };
        let new = Side {
            view: self.new_view,
            guards: Guards::read(self.new.schema(), &kinds, Some),
        };
        if old.guards.is_empty() && new.guards.is_empty() {
            return;
        }
        let sheltered = self.sheltered_types();
        for gap in gaps(&old, &new, &sheltered) {
            self.access_changed(&codes::ACCESS_LOOSENED, &gap, &old, &new);
        }
        for gap in gaps(&new, &old, &sheltered) {
            self.access_changed(&codes::ACCESS_TIGHTENED, &gap, &old, &new);
        }
        self.find_bypasses(&old.guards, &new.guards);
    }

    /// The kinds of guard that both sides can know of.
    pub(crate) fn kinds_of_access(&self) -> Vec<Access> {
        let is_introspected = |contract: &Contract| contract.schema().unasked().is_some();
        match self.old_guards {
            _ if is_introspected(self.new) => Vec::new(),
            OldGuards::In(_) => Access::ALL.to_vec(),
            _ if is_introspected(self.old) => Vec::new(),
            OldGuards::Own => Access::ALL.to_vec(),
            OldGuards::Kept => {
                let federation = self.old.schema().federation();
                let kept = self.old.filter().kept_directives();
                kept.filter_map(|name| federation.access_of(name)).collect()
            }
        }
    }

    /// The types whose only ways in are the same fields on both sides. Those fields answer for
    /// the type's guards.
    fn sheltered_types(&self) -> FxHashSet<&'a str> {
        let mut returned = FxHashSet::default();
        let mut open = FxHashSet::default();
        for (own, other) in [(self.old, self.new_view), (self.new, self.old_view)] {
            // Other subgraphs can return a subgraph's types.
            if own.schema().dialect() == Dialect::Subgraph {
                return FxHashSet::default();
            }
            let view = View::from(own.api());
            let roots = OperationKind::ALL.iter().filter_map(|&it| view.root(it));
            open.extend(roots.map(|root| root.name()));
            for ty in view.types() {
                if ty.mentions().len() + ty.mentioned_by().len() > 0 {
                    open.insert(ty.name());
                }
                for field in view.members(ty) {
                    let Some(name) = returned_by(field).map(Element::name) else {
                        continue;
                    };
                    let theirs = visible_counterpart(field, other).and_then(returned_by);
                    if theirs.map(Element::name) == Some(name) {
                        returned.insert(name);
                    } else {
                        open.insert(name);
                    }
                }
            }
        }
        &returned - &open
    }

    fn access_changed(&mut self, code: &'static Code, gap: &Gap<'a>, old: &Side, new: &Side) {
        let (Some(was), Some(is)) = (
            counterpart(gap.holder, self.old_view),
            counterpart(gap.holder, self.new_view),
        ) else {
            return;
        };
        let before = old.guards.demanded_by(was);
        let after = new.guards.demanded_by(is);
        let verb = if *code == codes::ACCESS_LOOSENED {
            "loosened"
        } else {
            "tightened"
        };
        let message = format!(
            "access to `{is}` is {verb} from {} to {}",
            in_words(&before),
            in_words(&after)
        );
        let mut diagnostic = Diagnostic::new(code, message).at(self.places(was, is).1, "");
        for guard in after.iter().filter(|guard| !is_among(guard, &before)) {
            diagnostic = diagnostic.with_related(guard.location(), "");
        }
        for guard in before.iter().filter(|guard| !is_among(guard, &after)) {
            diagnostic = diagnostic.with_related(guard.location(), "in the old schema");
        }
        if gap.affected != [gap.holder] {
            diagnostic = diagnostic.with_help(format!("this goes for {}", a_few(&gap.affected)));
        }
        self.record(is, diagnostic);
    }
}

/// Where `strict` asks for something that `lax` does not, by the holder of the guard.
fn gaps<'a>(strict: &Side<'a>, lax: &Side<'a>, sheltered: &FxHashSet<&str>) -> Vec<Gap<'a>> {
    let mut gaps: Vec<Gap<'a>> = Vec::new();
    let mut positions = FxHashMap::default();
    for element in strict.view.schema().elements() {
        let asked = asked_at(element, strict, sheltered);
        if asked.is_empty() {
            continue;
        }
        let Some(other) = visible_counterpart(element, lax.view) else {
            continue;
        };
        let demanded = lax.guards.demanded_by(other);
        let returned = returned_by(element);
        let has_same_type = returned.map(Element::name) == returned_by(other).map(Element::name);
        for guard in asked.iter().filter(|guard| !guard.follows_from(&demanded)) {
            // If the field now has another type, it is the field that has changed.
            let is_of_lost_type = !has_same_type && Some(guard.holder()) == returned;
            let holder = if is_of_lost_type {
                element
            } else {
                guard.holder()
            };
            let position = *positions.entry(holder).or_insert(gaps.len());
            if position == gaps.len() {
                let affected = Vec::new();
                gaps.push(Gap { holder, affected });
            }
            if gaps[position].affected.last() != Some(&element) {
                gaps[position].affected.push(element);
            }
        }
    }
    gaps
}

/// The guards that a client may meet for the first time at an element.
fn asked_at<'s, 'a>(
    element: Element<'a>,
    side: &'s Side<'a>,
    sheltered: &FxHashSet<&str>,
) -> Vec<&'s Guard<'a>> {
    let mut asked = Vec::new();
    if !side.view.shows(element) {
        return asked;
    }
    if let Some(ty) = element.as_type() {
        // Otherwise its guards are asked for at its own fields, or at those that return it.
        if ty.fields().next().is_none() && !sheltered.contains(ty.name()) {
            asked.extend(side.guards.on(element));
        }
        return asked;
    }
    asked.extend(side.guards.on(element));
    if let Some(ty) = returned_by(element) {
        asked.extend(side.guards.on(ty));
    }
    let parent = element.definition();
    if element.kind() == ElementKind::Field && !sheltered.contains(parent.name()) {
        asked.extend(side.guards.on(parent));
    }
    asked
}

fn is_among(guard: &Guard<'_>, others: &[&Guard<'_>]) -> bool {
    let text = guard.to_string();
    others.iter().any(|other| other.to_string() == text)
}

fn in_words(guards: &[&Guard<'_>]) -> String {
    const LONGEST: usize = 200;
    let mut texts: Vec<_> = guards.iter().map(ToString::to_string).collect();
    texts.sort();
    texts.dedup();
    let all = texts.join(" ");
    match all.len() {
        0 => "no guard".to_owned(),
        1..=LONGEST => format!("`{all}`"),
        _ => format!("`{}…`", &all[..all.floor_char_boundary(LONGEST)]),
    }
}
