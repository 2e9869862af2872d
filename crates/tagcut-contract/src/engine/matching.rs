//! Steps 1 and 2: tags are inherited, then matched against the filter.

use tagcut_schema::{AppliedDirective, ElementId, ElementKind, Origin};

use super::{Cause, Engine};
use crate::index::{Class, Mention, is_printed_as_standard, named_in_value};
use crate::names::{Chosen, add_needs};

/// What the filter makes of an element's tags.
#[derive(Clone, Copy, Default)]
pub(crate) struct Marks(u8);

impl Marks {
    const INCLUDED: u8 = 1;
    const EXCLUDED: u8 = 1 << 1;
    /// The two above, as a container has them.
    const INHERITED: u8 = 2;
    const INACCESSIBLE: u8 = 1 << 4;

    pub(crate) fn is_included_itself(self) -> bool {
        self.0 & Self::INCLUDED != 0
    }

    pub(crate) fn is_included(self) -> bool {
        self.0 & (Self::INCLUDED | Self::INCLUDED << Self::INHERITED) != 0
    }

    pub(crate) fn is_excluded_itself(self) -> bool {
        self.0 & Self::EXCLUDED != 0
    }

    pub(crate) fn is_excluded(self) -> bool {
        self.0 & (Self::EXCLUDED | Self::EXCLUDED << Self::INHERITED) != 0
    }

    pub(crate) fn is_inaccessible(self) -> bool {
        self.0 & Self::INACCESSIBLE != 0
    }

    fn inherit(self, container: Self) -> Self {
        let flowing =
            (container.0 | container.0 >> Self::INHERITED) & (Self::INCLUDED | Self::EXCLUDED);
        Self(self.0 | flowing << Self::INHERITED)
    }
}

fn mark<'e>(marks: &mut [Marks], elements: impl IntoIterator<Item = &'e ElementId>, bit: u8) {
    elements
        .into_iter()
        .for_each(|id| marks[id.index()].0 |= bit);
}

impl<'a> Engine<'a> {
    /// What the tags, patterns and operations say of each element itself.
    fn own_marks(&mut self) -> Vec<Marks> {
        let (tags, filter) = (&self.index.tags, self.filter);
        let mut chosen = Chosen::by_patterns(self.schema, self.index, filter);
        let mut marks = vec![Marks::default(); self.index.classes.len()];
        let included = filter.included.iter().flat_map(|tag| tags.carriers(tag));
        let excluded = filter.excluded.iter().flat_map(|tag| tags.carriers(tag));
        mark(
            &mut marks,
            included.chain(chosen.shown.keys()),
            Marks::INCLUDED,
        );
        mark(
            &mut marks,
            excluded.chain(chosen.hidden.keys()),
            Marks::EXCLUDED,
        );
        mark(&mut marks, &tags.inaccessible, Marks::INACCESSIBLE);
        if let Some(uses) = &filter.used {
            add_needs(self.schema, self.index, &marks, uses, &mut chosen);
            mark(&mut marks, chosen.shown.keys(), Marks::INCLUDED);
        }
        self.verdicts.chosen = chosen;
        marks
    }

    pub(super) fn match_tags(&mut self) {
        let (nesting, mut marks) = (&self.index.nesting, self.own_marks());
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
        (self.verdicts.causes, self.verdicts.marks) = (causes, marks);
    }

    /// Shows the directives that the filter keeps, and notes what their uses name.
    pub(super) fn keep_directives(&mut self) {
        let schema = self.schema;
        let named = self
            .filter
            .kept_directives
            .iter()
            .filter_map(|name| schema.directive_named(name));
        for directive in
            named.filter(|&it| it.origin() != Origin::BuiltIn && !is_printed_as_standard(it))
        {
            self.verdicts.kept.push(directive.id());
            if self.index.class(directive) == Class::Absent {
                directive
                    .members()
                    .chain([*directive])
                    .for_each(|it| self.verdicts.causes[it.id().index()] = Cause::Shown);
            }
        }
        if self.verdicts.kept.is_empty() {
            return;
        }
        schema
            .applied_directives()
            .for_each(|applied| self.note_kept_use(applied, None));
        for element in schema
            .elements()
            .filter(|element| element.kind() != ElementKind::Directive)
        {
            element
                .applied_directives()
                .for_each(|applied| self.note_kept_use(applied, Some(element.id())));
        }
    }

    fn note_kept_use(&mut self, applied: AppliedDirective<'a>, holder: Option<ElementId>) {
        let Some(definition) = applied
            .definition()
            .filter(|it| self.verdicts.kept.contains(&it.id()))
        else {
            return;
        };
        for argument in applied.syntax().arguments() {
            let Some(ty) = definition
                .member(argument.name().text())
                .and_then(|it| it.named_type())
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
