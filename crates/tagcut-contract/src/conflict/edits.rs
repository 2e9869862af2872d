//! The edits that would resolve a conflict, in the filter's own terms: patterns or tags.

use tagcut_diagnostics::internal::{Help, Setting};
use tagcut_diagnostics::{Diagnostic, Fix};
use tagcut_schema::{Element, ElementKind, Origin, Type, TypeKind};
use tagcut_syntax::Quoted;

use crate::engine::{Cause, Conflict, ConflictKind};
use crate::marking::Marking;
use crate::{Evaluation, Reason, ReasonKind};

/// Something that the user can do, in words, and as edits where tagcut can make them.
pub(crate) struct Step {
    help: Help,
    fix: Option<Fix>,
}

impl From<String> for Step {
    fn from(words: String) -> Self {
        Self {
            help: words.into(),
            fix: None,
        }
    }
}

/// Adds one line of help with all the alternatives.
pub(crate) fn with_steps(
    mut diagnostic: Diagnostic,
    opening: &str,
    steps: Vec<Step>,
) -> Diagnostic {
    let mut line = None::<Help>;
    for Step { help, fix } in steps {
        line = Some(match line {
            Some(line) => line.text(", or ").then(help),
            None => Help::from(opening).then(help),
        });
        diagnostic = diagnostic.with_fix(fix);
    }
    match line {
        Some(line) => diagnostic.with_advice(line),
        None => diagnostic,
    }
}

impl Evaluation {
    /// `root` is the last step of why the hidden element is hidden. To show what was hidden on
    /// purpose comes last.
    pub(super) fn steps(&self, conflict: &Conflict, root: &Reason<'_>) -> Vec<Step> {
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
            ConflictKind::Required => Some(format!("make `{hidden}` optional").into()),
            _ => None,
        };
        let show = self.edit_to_show(hidden, root);
        let edits = match root.kind() {
            ReasonKind::NotIncluded | ReasonKind::Unreachable => [show, hide, optional],
            _ if hide.is_none() => [Some(self.edit_around(conflict).into()), optional, show],
            _ => [hide, optional, show],
        };
        edits.into_iter().flatten().collect()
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

    pub(crate) fn edit_to_hide(&self, element: Element<'_>, root: &Reason<'_>) -> Option<Step> {
        let tag = root.tag().or(self.filter.excluded_tags().next());
        let included = self
            .schema
            .index()
            .tags
            .find(element, &self.filter.included);
        let has_patterns = self.filter.shows_by_name() || !self.filter.hidden.is_empty();
        match (root.kind(), tag, included) {
            (ReasonKind::Excluded, Some(tag), _) => Some(self.edit_to_tag(element, "", tag)),
            _ if has_patterns => Some(format!("hide `{element}` with a pattern").into()),
            (ReasonKind::Inaccessible, ..) => {
                let words = format!("add `@{}` to `{element}`", root.mark());
                Some(self.step_to_add(element, Marking::Inaccessible, words))
            }
            (ReasonKind::NotIncluded, _, Some(included)) => {
                Some(self.edit_to_untag(element, &included.name))
            }
            (_, Some(tag), _) => Some(self.edit_to_tag(element, "", tag)),
            _ => None,
        }
    }

    fn edit_to_show(&self, hidden: Element<'_>, root: &Reason<'_>) -> Option<Step> {
        let element = root.element();
        match root.kind() {
            ReasonKind::Excluded => Some(self.edit_to_untag(element, root.tag()?)),
            ReasonKind::HiddenByPattern => {
                Some(format!("change the pattern `{}`", root.pattern()?).into())
            }
            ReasonKind::Inaccessible => {
                let words = format!("remove `@{}` from `{element}`", root.mark());
                Some(self.step_to_remove(element, Marking::Inaccessible, words))
            }
            ReasonKind::NotIncluded if element.definition() == hidden => {
                self.edit_to_include(hidden)
            }
            ReasonKind::NotIncluded => self.edit_to_include(element),
            ReasonKind::Unreachable => Some(Step {
                help: Help::from("leave out ").name(Setting::HideUnreachable),
                fix: None,
            }),
            _ => None,
        }
    }

    fn edit_to_include(&self, element: Element<'_>) -> Option<Step> {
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
                "show the fields of `{element}` that you want, with a pattern such as `{pattern}`").into());
        }
        Some(format!("show `{element}` with a pattern").into())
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
    fn edit_to_tag(&self, element: Element<'_>, alternative: &str, tag: &str) -> Step {
        let words = format!("tag `{element}`{alternative} with {}", Quoted(tag));
        self.step_to_add(element, Marking::Tag(tag), words)
    }

    fn edit_to_untag(&self, element: Element<'_>, tag: &str) -> Step {
        let words = format!("remove {} from `{element}`", Quoted(tag));
        self.step_to_remove(element, Marking::Tag(tag), words)
    }

    fn step_to_add(&self, element: Element<'_>, marking: Marking<'_>, words: String) -> Step {
        let mut fix = self
            .schema
            .edits_to_add(element, marking)
            .map(|edits| Fix::new(&words, edits));
        if self.is_included(marking) {
            fix = fix.map(Fix::showing_more);
        }
        Step {
            help: (words + &self.schema.where_to_add(element, marking)).into(),
            fix,
        }
    }

    fn step_to_remove(&self, element: Element<'_>, marking: Marking<'_>, words: String) -> Step {
        let mut fix = self
            .schema
            .edits_to_remove(element, marking)
            .map(|edits| Fix::new(&words, edits));
        if !self.is_included(marking) {
            fix = fix.map(Fix::showing_more);
        }
        Step {
            help: (words + &self.schema.where_to_remove(element, marking)).into(),
            fix,
        }
    }

    fn is_included(&self, marking: Marking<'_>) -> bool {
        self.filter
            .included_tags()
            .any(|tag| marking == Marking::Tag(tag))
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
