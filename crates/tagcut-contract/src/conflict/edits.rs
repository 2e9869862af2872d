//! The edits that would resolve a conflict, in the filter's own terms: patterns or tags.

use tagcut_federation::Role;
use tagcut_schema::{Element, ElementKind, Origin, Type, TypeKind};
use tagcut_syntax::Quoted;

use crate::engine::{Cause, Conflict, ConflictKind};
use crate::{Evaluation, Reason, ReasonKind};

impl Evaluation {
    /// `root` is the last step of why the hidden element is hidden. To show what was hidden on
    /// purpose comes last.
    pub(super) fn edits(&self, conflict: &Conflict, root: &Reason<'_>) -> Option<String> {
        let hidden = self.schema.element(conflict.hidden);
        let mut hide = None;
        if let Some(repair) = conflict.repair {
            let repair = self.schema.element(repair);
            // No tag hides a directive.
            if repair.kind() != ElementKind::Directive {
                hide = self.edit_to_hide(repair, root);
            }
        }
        let optional = match conflict.kind {
            ConflictKind::Required => Some(format!("make `{hidden}` optional")),
            _ => None,
        };
        let show = self.edit_to_show(hidden, root);
        let edits = match root.kind() {
            ReasonKind::NotIncluded | ReasonKind::Unreachable => [show, hide, optional],
            _ if hide.is_none() => [Some(self.edit_around(conflict)), optional, show],
            _ => [hide, optional, show],
        };
        let mut edits = edits.into_iter().flatten();
        let mut text = edits.next()?;
        for edit in edits {
            text += ", or ";
            text += &edit;
        }
        Some(text)
    }

    /// For a conflict that hiding more cannot resolve.
    fn edit_around(&self, conflict: &Conflict) -> String {
        let hidden = self.schema.element(conflict.hidden);
        if let Some(visible) = conflict.visible {
            let visible = self.schema.element(visible);
            format!("change `{visible}` so that it does not need `{hidden}`")
        } else if self.verdicts.cause(hidden) == Cause::Emptied {
            format!("give `{hidden}` a field for this audience")
        } else {
            format!("hide the fields of `{hidden}` one by one")
        }
    }

    pub(crate) fn edit_to_hide(&self, element: Element<'_>, root: &Reason<'_>) -> Option<String> {
        let tag = root.tag().or(self.filter.excluded_tags().next());
        let included = self
            .schema
            .index()
            .tags
            .find(element, &self.filter.included);
        let has_patterns = self.filter.shows_by_name() || !self.filter.hidden.is_empty();
        match (root.kind(), tag, included) {
            (ReasonKind::Excluded, Some(tag), _) => Some(self.edit_to_tag(element, "", tag)),
            _ if has_patterns => Some(format!("hide `{element}` with a pattern")),
            (ReasonKind::Inaccessible, ..) => Some(format!(
                "add `@{}` to `{element}`{}",
                root.mark(),
                self.schema.where_to_add(element, Role::Inaccessible)
            )),
            (ReasonKind::NotIncluded, _, Some(included)) => {
                Some(self.edit_to_untag(element, &included.name))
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
            ReasonKind::NotIncluded if element.definition() == hidden => {
                self.edit_to_include(hidden)
            }
            ReasonKind::NotIncluded => self.edit_to_include(element),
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
        if let Some(ty) = with_fields
            && let Some(pattern) = self.pattern_for_some_fields(ty)
        {
            return Some(format!(
                "show the fields of `{element}` that you want, with a pattern such as `{pattern}`"
            ));
        }
        Some(format!("show `{element}` with a pattern"))
    }

    /// A few fields that would bring no conflict of their own.
    fn pattern_for_some_fields(&self, ty: Type<'_>) -> Option<String> {
        const FAMILIAR: [&str; 5] = ["id", "name", "title", "nodes", "totalCount"];

        let mut fields: Vec<_> = ty
            .members()
            .filter(|&field| self.verdicts.cause(field) == Cause::NotIncluded)
            .collect();
        fields.sort_by_key(|field| {
            (
                !is_plain(*field),
                !FAMILIAR.contains(&field.name()),
                field.is_deprecated(),
            )
        });
        match fields[..] {
            [first, second, ..] if is_plain(second) => {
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

/// Whether a field and its arguments have only built-in types. A connection's `nodes` passes too.
fn is_plain(field: Element<'_>) -> bool {
    let mut types = field
        .members()
        .chain([field])
        .filter_map(Element::named_type);
    field.name() == "nodes" || types.all(|ty| ty.origin() == Origin::BuiltIn)
}
