//! Changes to the uses of kept directives, which are part of what a contract prints.

use tagcut_contract::Contract;
use tagcut_schema::{AppliedDirective, Element, OperationKind, Origin, View};

use crate::comparison::{Comparison, change};
use crate::{codes, defaults};

impl<'a> Comparison<'a> {
    /// The directives that both contracts define and either keeps. One that comes or goes is a
    /// change of its own, and so is a guard.
    pub(crate) fn kept_names(&self) -> Vec<&'a str> {
        let sides = [self.old, self.new];
        // Introspection shows no uses.
        if sides.iter().any(|it| it.schema().unasked().is_some()) {
            return Vec::new();
        }
        let kinds = self.kinds_of_access();
        let mut names = Vec::new();
        for name in sides.iter().flat_map(|it| it.filter().kept_directives()) {
            let is_defined = |contract: &&Contract| {
                let definition = View::from(contract.api()).directive_named(name);
                definition.is_some_and(|it| it.origin() != Origin::BuiltIn)
            };
            let access = self.new.schema().federation().access_of(name);
            let is_guard = access.is_some_and(|access| kinds.contains(&access));
            let is_standard = matches!(name, "deprecated" | "specifiedBy" | "oneOf");
            if sides.iter().all(is_defined) && !is_guard && !is_standard && !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }

    pub(crate) fn compare_kept_uses(&mut self, old: Element<'a>, new: Element<'a>) {
        let uses = (old.applied_directives(), new.applied_directives());
        for words in self.changed_uses(uses.0, uses.1) {
            let message = format!("`{new}` {words}");
            self.changed(&codes::DIRECTIVE_USE_CHANGED, old, new, message);
        }
    }

    /// The schema has no coordinate, so its query root stands for it.
    pub(crate) fn compare_kept_uses_on_schema(&mut self) {
        let Some(root) = self.new_view.root(OperationKind::Query) else {
            return;
        };
        let uses = [self.old, self.new].map(|it| it.schema().applied_directives());
        let [old, new] = uses.map(Vec::from_iter);
        for words in self.changed_uses(old.iter().copied(), new.iter().copied()) {
            let diagnostic = change(&codes::DIRECTIVE_USE_CHANGED, format!("the schema {words}"));
            self.record(*root, diagnostic.at(root.location(), ""));
        }
    }

    /// The end of a sentence for each kept directive whose uses differ.
    fn changed_uses(
        &self,
        old: impl Iterator<Item = AppliedDirective<'a>> + Clone,
        new: impl Iterator<Item = AppliedDirective<'a>> + Clone,
    ) -> Vec<String> {
        let mut all = Vec::new();
        for name in &self.kept {
            let before = printed(self.old, name, old.clone());
            let after = printed(self.new, name, new.clone());
            if meanings(&before) == meanings(&after) {
                continue;
            }
            all.push(match (before.is_empty(), after.is_empty()) {
                (true, _) => format!("now has `{}`", in_words(&after)),
                (_, true) => format!("no longer has `{}`", in_words(&before)),
                _ => format!(
                    "now has `{}` in place of `{}`",
                    in_words(&after),
                    in_words(&before)
                ),
            });
        }
        all
    }
}

fn printed<'a>(
    contract: &Contract,
    name: &str,
    uses: impl Iterator<Item = AppliedDirective<'a>>,
) -> Vec<AppliedDirective<'a>> {
    let is_kept = contract.filter().kept_directives().any(|it| it == name);
    uses.filter(|it| is_kept && it.name() == name).collect()
}

fn meanings(uses: &[AppliedDirective<'_>]) -> Vec<String> {
    let uses = uses.iter().copied();
    uses.map(defaults::canonical_arguments).collect()
}

fn in_words(uses: &[AppliedDirective<'_>]) -> String {
    let mut texts = Vec::new();
    for applied in uses {
        let arguments = applied.syntax().arguments();
        let arguments: Vec<_> = arguments.map(|it| it.to_string()).collect();
        texts.push(if arguments.is_empty() {
            format!("@{}", applied.name())
        } else {
            format!("@{}({})", applied.name(), arguments.join(", "))
        });
    }
    texts.join(" ")
}
