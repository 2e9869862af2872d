//! The edits that would resolve a conflict, in the filter's own terms: patterns or tags.

use tagcut_federation::Role;
use tagcut_schema::{Element, ElementKind, Origin, Type, TypeKind};
use tagcut_syntax::Quoted;

use crate::engine::{Cause, Conflict, ConflictKind};
use crate::{Evaluation, Reason, ReasonKind};

impl Evaluation {
    /// `root` is the last step of why the hidden element is hidden. To show what was hidden on purpose comes last.
    pub(super) fn edits(&self, conflict: &Conflict, root: &Reason<'_>) -> Option<String> {
        let hidden = self.schema.element(conflict.hidden);
        let repair = conflict
            .repair
            .map(|id| self.schema.element(id))
            .filter(|it| it.kind() != ElementKind::Directive);
        let hide = repair.and_then(|element| self.edit_to_hide(element, root));
        let optional =
            (conflict.kind == ConflictKind::Required).then(|| format!("make `{hidden}` optional"));
        let show = self.edit_to_show(hidden, root);
        let edits = match root.kind() {
            ReasonKind::NotIncluded | ReasonKind::Unreachable => [show, hide, optional],
            _ => [hide.or_else(|| self.edit_around(conflict)), optional, show],
        };
        edits
            .into_iter()
            .flatten()
            .reduce(|a, b| format!("{a}, or {b}"))
    }

    /// For a conflict that hiding more cannot resolve.
    fn edit_around(&self, conflict: &Conflict) -> Option<String> {
        let hidden = self.schema.element(conflict.hidden);
        match conflict.visible.map(|id| self.schema.element(id)) {
            Some(visible) => Some(format!(
                "change `{visible}` so that it does not need `{hidden}`"
            )),
            None if self.verdicts.cause(hidden) == Cause::Emptied => {
                Some(format!("give `{hidden}` a field for this audience"))
            }
            None => Some(format!("hide the fields of `{hidden}` one by one")),
        }
    }

    pub(crate) fn edit_to_hide(&self, element: Element<'_>, root: &Reason<'_>) -> Option<String> {
        let tag = root.tag().or(self.filter.excluded_tags().next());
        let included = self.schema.index().tags.find(element, |name| {
            self.filter.included_tags().any(|tag| tag == name)
        });
        let has_patterns = self.filter.shows_by_name() || !self.filter.hidden.is_empty();
        match (root.kind(), tag, included) {
            (ReasonKind::Excluded, Some(tag), _) => Some(self.edit_to_tag(element, "", tag)),
            _ if has_patterns => Some(format!("hide `{element}` with a pattern")),
            (ReasonKind::Inaccessible, ..) => Some(format!(
                "add `@{}` to `{element}`{}",
                root.mark(),
                self.schema.where_to_add(element, Role::Inaccessible)
            )),
            (ReasonKind::NotIncluded, _, Some((_, included))) => {
                Some(self.edit_to_untag(element, &included))
            }
            (_, Some(tag), _) => Some(self.edit_to_tag(element, "", tag)),
            _ => None,
        }
    }

    fn edit_to_show(&self, hidden: Element<'_>, root: &Reason<'_>) -> Option<String> {
        let element = root.element();
        match root.kind() {
            ReasonKind::Excluded => Some(self.edit_to_untag(element, root.tag()?)),
            ReasonKind::HiddenByPattern => {
                Some(format!("change the pattern `{}`", root.pattern()?))
            }
            ReasonKind::Inaccessible => Some(format!(
                "remove `@{}` from `{element}`{}",
                root.mark(),
                self.schema.where_to_remove(element, None)
            )),
            ReasonKind::NotIncluded => self.edit_to_include(if element.definition() == hidden {
                hidden
            } else {
                element
            }),
            ReasonKind::Unreachable => Some("leave out `--hide-unreachable`".to_owned()),
            _ => None,
        }
    }

    fn edit_to_include(&self, element: Element<'_>) -> Option<String> {
        let with_fields = element
            .as_type()
            .filter(|ty| matches!(ty.kind(), TypeKind::Object | TypeKind::Interface));
        if !self.filter.shows_by_name() {
            let alternative = if with_fields.is_some() {
                " or one of its fields"
            } else {
                ""
            };
            return Some(self.edit_to_tag(element, alternative, self.filter.included.first()?));
        }
        Some(
            match with_fields.and_then(|ty| self.pattern_for_some_fields(ty)) {
                Some(pattern) => {
                    format!(
                        "show the fields of `{element}` that you want, with a pattern such as `{pattern}`"
                    )
                }
                None => format!("show `{element}` with a pattern"),
            },
        )
    }

    /// A few fields that would bring no conflict of their own.
    fn pattern_for_some_fields(&self, ty: Type<'_>) -> Option<String> {
        const FAMILIAR: [&str; 5] = ["id", "name", "title", "nodes", "totalCount"];
        let is_plain = |field: &Element<'_>| {
            let mut types = field
                .members()
                .chain([*field])
                .filter_map(Element::named_type);
            field.name() == "nodes" || types.all(|ty| ty.origin() == Origin::BuiltIn)
        };
        let mut fields: Vec<_> = ty
            .members()
            .filter(|&field| self.verdicts.cause(field) == Cause::NotIncluded)
            .collect();
        fields.sort_by_key(|field| {
            (
                !is_plain(field),
                !FAMILIAR.contains(&field.name()),
                field.is_deprecated(),
            )
        });
        match fields[..] {
            [first, second, ..] if is_plain(&second) => {
                Some(format!("{ty}.{{{},{}}}", first.name(), second.name()))
            }
            _ => fields.first().map(ToString::to_string),
        }
    }

    /// `alternative` says what else could get the tag.
    fn edit_to_tag(&self, element: Element<'_>, alternative: &str, tag: &str) -> String {
        format!(
            "tag `{element}`{alternative} with {}{}",
            Quoted(tag),
            self.schema.where_to_add(element, Role::Tag)
        )
    }

    fn edit_to_untag(&self, element: Element<'_>, tag: &str) -> String {
        format!(
            "remove {} from `{element}`{}",
            Quoted(tag),
            self.schema.where_to_remove(element, Some(tag))
        )
    }
}
