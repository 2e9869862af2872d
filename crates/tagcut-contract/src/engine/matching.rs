//! Steps 1 and 2: tags are inherited, then matched against the filter.

use tagcut_schema::{AppliedDirective, Element, ElementId, ElementKind, Origin};

use super::Engine;
use super::verdicts::Cause;
use crate::index::{Class, Mention, is_printed_as_standard, named_in_value};
use crate::marks::{Marks, mark};
use crate::names::{Chosen, add_needs};

impl<'a> Engine<'a> {
    /// What the tags, patterns and operations say of each element itself.
    fn own_marks(&mut self) -> Vec<Marks> {
        let tags = &self.index.tags;
        let filter = self.filter;
        let mut chosen = Chosen::by_patterns(self.schema, self.index, filter);
        let mut marks = vec![Marks::default(); self.index.classes.len()];
        for tag in &filter.included {
            mark(&mut marks, tags.carriers(tag), Marks::INCLUDED);
        }
        for tag in &filter.excluded {
            mark(&mut marks, tags.carriers(tag), Marks::EXCLUDED);
        }
        mark(&mut marks, chosen.shown.keys(), Marks::INCLUDED);
        mark(&mut marks, chosen.hidden.keys(), Marks::EXCLUDED);
        mark(&mut marks, &tags.inaccessible, Marks::INACCESSIBLE);
        if let Some(uses) = &filter.used {
            add_needs(self.schema, self.index, &marks, uses, &mut chosen);
            mark(&mut marks, chosen.shown.keys(), Marks::INCLUDED);
        }
        self.verdicts.chosen = chosen;
        marks
    }

    pub(super) fn match_tags(&mut self) {
        let nesting = &self.index.nesting;
        let mut marks = self.own_marks();
        // The blocks know only of tags.
        let can_take_blocks = self.verdicts.chosen.is_empty();
        let has_include_list = self.filter.has_include_list();
        let mut causes = vec![Cause::Shown; marks.len()];
        for block in &nesting.blocks {
            // Most elements have no tag, and are shown because their type is.
            if let Some(owner) = block.owner()
                && can_take_blocks
                && causes[owner] == Cause::Shown
                && (marks[owner].is_included() || !has_include_list)
            {
                let inherited = Marks::default().inherit(marks[owner]);
                marks[block.range()].fill(inherited);
                continue;
            }
            for element in block.range() {
                let parent = nesting.parent(element);
                let own = if parent == element {
                    marks[element]
                } else {
                    marks[element].inherit(marks[parent])
                };
                marks[element] = own;
                causes[element] = match self.index.classes[element] {
                    Class::BuiltIn | Class::Linked | Class::Fixed => Cause::Shown,
                    Class::Absent => Cause::Absent,
                    _ if own.is_excluded_itself() => Cause::Excluded,
                    _ if own.is_inaccessible() => Cause::Inaccessible,
                    _ if causes[parent] != Cause::Shown => Cause::Container,
                    Class::NeedsTag if has_include_list && !own.is_included() => Cause::NotIncluded,
                    _ => Cause::Shown,
                };
            }
        }
        self.verdicts.causes = causes;
        self.verdicts.marks = marks;
    }

    /// Shows the directives that the filter keeps, and notes what their uses name.
    pub(super) fn keep_directives(&mut self) {
        for name in &self.filter.kept_directives {
            let Some(directive) = self.schema.directive_named(name) else {
                continue;
            };
            if directive.origin() == Origin::BuiltIn || is_printed_as_standard(directive) {
                continue;
            }
            self.verdicts.kept.push(directive.id());
            if self.index.class(directive) == Class::Absent {
                self.verdicts.causes[directive.id().index()] = Cause::Shown;
                for argument in directive.members() {
                    self.verdicts.causes[argument.id().index()] = Cause::Shown;
                }
            }
        }
        if !self.verdicts.kept.is_empty() {
            self.note_kept_uses();
        }
    }

    fn note_kept_uses(&mut self) {
        let schema = self.schema;
        for applied in schema.applied_directives() {
            self.note_kept_use(applied, None);
        }
        for element in schema.elements() {
            // The printer writes no directives on the definition of a directive.
            if element.kind() == ElementKind::Directive {
                continue;
            }
            for applied in element.applied_directives() {
                self.note_kept_use(applied, Some(element.id()));
            }
        }
    }

    fn note_kept_use(&mut self, applied: AppliedDirective<'a>, holder: Option<ElementId>) {
        let Some(definition) = applied.definition() else {
            return;
        };
        if !self.verdicts.kept.contains(&definition.id()) {
            return;
        }
        for argument in applied.syntax().arguments() {
            let Some(ty) = definition
                .member(argument.name().text())
                .and_then(Element::named_type)
            else {
                continue;
            };
            named_in_value(argument.value(), ty, &mut |named, location| {
                self.kept_mentions
                    .entry(named.id())
                    .or_default()
                    .push(Mention { holder, location });
            });
        }
    }
}
