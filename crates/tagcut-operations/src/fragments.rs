//! <https://spec.graphql.org/September2025/#sec-Validation.Fragments>

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Type, TypeKind};
use tagcut_syntax::ast;
use tagcut_validator::uses::Scope;

use crate::checker::Checker;
use crate::codes;
use crate::selections::is_composite;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    NotYet,
    Open,
    Done,
}

impl<'a> Checker<'a> {
    pub(crate) fn type_condition(&mut self, name: ast::Name<'a>) -> Option<Type<'a>> {
        let ty = self.find_type(name)?;
        if is_composite(ty) {
            return Some(ty);
        }
        let message = format!("a fragment cannot be on `{ty}`, which is {}", ty.kind().describe());
        let diagnostic = Diagnostic::new(&codes::INVALID_FRAGMENT_TYPE, message).at(name.location(), "");
        self.report(diagnostic.with_help("only an output type with fields, or a union, can be selected from"));
        None
    }

    /// The fragment that a name means in a document: its own, or else another file's.
    pub(crate) fn fragment_named(&self, document: usize, name: &str) -> Option<usize> {
        let own = self.fragments.by_file.get(&(document, name)).copied();
        own.or_else(|| self.fragments.by_name.get(name).map(|&(first, _)| first))
    }

    /// Checks a spread in the current definition, and returns its fragment.
    pub(crate) fn spread(&mut self, parent: Option<Type<'a>>, name: ast::Name<'a>) -> Option<usize> {
        let document = self.definitions[self.current].document;
        let Some(target) = self.fragment_named(document, name.text()) else {
            self.definitions[self.current].is_complete = false;
            self.unknown_fragment(name);
            return None;
        };
        let rival = self.fragments.by_name.get(name.text()).and_then(|&(_, other)| other);
        if let Some(rival) = rival.filter(|_| self.definitions[target].document != document) {
            let diagnostic =
                Diagnostic::new(&codes::DUPLICATE_FRAGMENT, format!("`{name}` could be either of two fragments"))
                    .at(name.location(), "")
                    .with_related(self.definitions[target].location(), "this one")
                    .with_related(self.definitions[rival].location(), "or this one");
            self.report(diagnostic.with_help("rename one of them"));
        }
        self.check_possible(parent, self.definitions[target].ty, name);
        self.definitions[self.current].spreads.push((target, name));
        Some(target)
    }

    fn unknown_fragment(&mut self, name: ast::Name<'a>) {
        if self.has_skipped_text {
            return;
        }
        let names = self.definitions.iter().map(|it| it.fragment().map_or("", |fragment| fragment.name().text()));
        let diagnostic =
            Diagnostic::new(&codes::UNKNOWN_FRAGMENT, format!("unknown fragment `{name}`")).at(name.location(), "");
        self.report(match self.suggester().nearest(name.text(), names) {
            Some(near) => diagnostic.with_suggestion(Some(near)),
            None => diagnostic.with_help("if another file defines it, name that file too"),
        });
    }

    /// <https://spec.graphql.org/September2025/#sec-Fragment-Spread-Is-Possible>
    pub(crate) fn check_possible(&mut self, parent: Option<Type<'a>>, ty: Option<Type<'a>>, at: ast::Name<'a>) {
        let (Some(parent), Some(ty)) = (parent, ty) else { return };
        let (one, other) = if ty.kind() == TypeKind::Object { (ty, parent) } else { (parent, ty) };
        let view = self.view;
        let overlaps = || view.possible_types(one).any(|object| object.is_subtype_of(other));
        if parent == ty || *self.overlaps.entry((one, other)).or_insert_with(overlaps) {
            return;
        }
        let message = format!("a fragment on `{ty}` can never apply to `{parent}`");
        self.report(
            Diagnostic::new(&codes::IMPOSSIBLE_SPREAD, message).at(at.location(), "no visible object type is both"),
        );
    }

    pub(crate) fn check_fragment_uses(&mut self) {
        let spread = self.definitions.iter().flat_map(|definition| &definition.spreads);
        let used: FxHashSet<_> = spread.map(|(_, name)| name.text()).collect();
        let names =
            self.definitions.iter().filter_map(|definition| definition.fragment()).map(|fragment| fragment.name());
        let unused: Vec<_> = names.filter(|name| !self.has_skipped_text && !used.contains(name.text())).collect();
        for name in unused {
            let diagnostic = Diagnostic::new(&codes::UNUSED_FRAGMENT, format!("nothing spreads the fragment `{name}`"));
            self.report(diagnostic.at(name.location(), "").with_help("remove it, or name the file that uses it too"));
        }
        self.check_fragment_cycles();
    }

    fn check_fragment_cycles(&mut self) {
        let mut visits = vec![Visit::NotYet; self.definitions.len()];
        let mut is_reported = vec![false; self.definitions.len()];
        for start in 0..self.definitions.len() {
            let mut path = Vec::from_iter((visits[start] == Visit::NotYet).then_some((start, 0)));
            while let Some((index, next)) = path.pop() {
                let Some(&(target, name)) = self.definitions[index].spreads.get(next) else {
                    visits[index] = Visit::Done;
                    continue;
                };
                visits[index] = Visit::Open;
                path.push((index, next + 1));
                match visits[target] {
                    Visit::NotYet => path.push((target, 0)),
                    Visit::Open if !std::mem::replace(&mut is_reported[target], true) => {
                        let diagnostic =
                            Diagnostic::new(&codes::FRAGMENT_CYCLE, format!("the fragment `{name}` spreads itself"))
                                .at(name.location(), "this spread closes the cycle")
                                .with_related(self.definitions[target].location(), "which starts here");
                        self.report(diagnostic);
                    }
                    _ => {}
                }
            }
        }
    }
}
