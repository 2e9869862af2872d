use std::fmt;

use tagcut_schema::{ElementKind, Origin, Type, TypeKind};
use tagcut_syntax::Quoted;

use super::reason::{Reason, ReasonKind};
use crate::engine::ConflictKind;

impl std::fmt::Display for ReasonKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

impl ReasonKind {
    /// A stable `SCREAMING_SNAKE` name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Excluded => "EXCLUDED",
            Self::Inaccessible => "INACCESSIBLE",
            Self::NotIncluded => "NOT_INCLUDED",
            Self::InHiddenParent => "IN_HIDDEN_PARENT",
            Self::Emptied => "EMPTIED",
            Self::NotImplemented => "NOT_IMPLEMENTED",
            Self::Unreachable => "UNREACHABLE",
            Self::Cascaded => "CASCADED",
            Self::NotInApi => "NOT_IN_API",
            Self::Included => "INCLUDED",
            Self::InIncludedParent => "IN_INCLUDED_PARENT",
            Self::HasVisibleMember => "HAS_VISIBLE_MEMBER",
            Self::Referenced => "REFERENCED",
            Self::NotExcluded => "NOT_EXCLUDED",
            Self::Exempt => "EXEMPT",
            Self::HiddenByPattern => "HIDDEN_BY_PATTERN",
            Self::ShownByPattern => "SHOWN_BY_PATTERN",
            Self::Used => "USED",
            Self::Needed => "NEEDED",
        }
    }
}

impl fmt::Display for Reason<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = self.element;
        let next = match self.next {
            Some(next) => format!("`{next}`"),
            None => String::new(),
        };
        let tag = Quoted(self.tag().unwrap_or_default());
        let subgraph = match self.subgraph() {
            Some(name) => format!(" in the subgraph {}", Quoted(name)),
            None => String::new(),
        };
        let pattern = self.pattern().unwrap_or_default();
        let noun = self.member_noun();
        match self.kind {
            ReasonKind::Excluded => write!(f, "`{element}` has the excluded tag {tag}{subgraph}"),
            ReasonKind::HiddenByPattern => {
                write!(f, "`{element}` is hidden by the pattern `{pattern}`")
            }
            ReasonKind::Inaccessible => write!(f, "`{element}` is `@{}`{subgraph}", self.mark()),
            ReasonKind::NotIncluded => self.not_included(f),
            ReasonKind::InHiddenParent => {
                write!(f, "`{element}` is part of {next}, which is hidden")
            }
            ReasonKind::Emptied => {
                write!(f, "every {noun} of `{element}` is hidden, such as {next}")
            }
            ReasonKind::NotImplemented => write!(
                f,
                "`{element}` is hidden on every object type, such as {next}"
            ),
            ReasonKind::Unreachable => self.unreachable(&next, f),
            ReasonKind::Cascaded => self.cascaded(&next, f),
            ReasonKind::NotInApi => self.not_in_api(f),
            ReasonKind::Included => write!(f, "`{element}` has the included tag {tag}{subgraph}"),
            ReasonKind::ShownByPattern => {
                write!(f, "`{element}` is shown by the pattern `{pattern}`")
            }
            ReasonKind::Used => write!(f, "an operation uses `{element}`"),
            ReasonKind::Needed if self.next.is_none() => {
                let ty = element.definition();
                write!(f, "`{element}` keeps `{ty}` from being empty")
            }
            ReasonKind::Needed => write!(f, "{next} needs `{element}`"),
            ReasonKind::InIncludedParent if self.evaluation.filter.shows_by_name() => {
                write!(f, "`{element}` is shown with {next}")
            }
            ReasonKind::InIncludedParent => write!(f, "`{element}` inherits the tags of {next}"),
            ReasonKind::HasVisibleMember => write!(f, "`{element}` has the visible {noun} {next}"),
            ReasonKind::Referenced if self.next.is_none() => {
                write!(f, "`{}` was referred to", element.definition())
            }
            ReasonKind::Referenced => write!(f, "{next} refers to `{}`", element.definition()),
            ReasonKind::NotExcluded => self.not_excluded(f),
            ReasonKind::Exempt if element.origin() == Origin::BuiltIn => {
                write!(f, "`{element}` is built in")
            }
            ReasonKind::Exempt => write!(f, "`{element}` needs no tag"),
        }
    }
}

impl Reason<'_> {
    /// What the directive that makes an element inaccessible is known as.
    pub(crate) fn mark(&self) -> &str {
        match self.directive {
            Some(directive) if directive.name().ends_with("internal") => directive.name(),
            _ => "inaccessible",
        }
    }

    fn member_noun(&self) -> &'static str {
        match self.element.as_type().map(Type::kind) {
            Some(TypeKind::Union | TypeKind::Tagged) => "member",
            Some(TypeKind::Enum) => "value",
            Some(_) => "field",
            None => "argument",
        }
    }

    fn not_included(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = self.element;
        let filter = &self.evaluation.filter;
        if filter.shows_by_name() {
            let mut means = Vec::new();
            if !filter.included.is_empty() {
                means.push("included tag");
            }
            if !filter.shown.is_empty() {
                means.push("pattern");
            }
            if filter.used.is_some() {
                means.push("operation");
            }
            return write!(f, "no {} shows `{element}`", means.join(" or "));
        }
        if let [only] = &filter.included[..] {
            return write!(f, "`{element}` lacks the included tag {}", Quoted(only));
        }
        let tags: Vec<_> = filter
            .included_tags()
            .map(|tag| Quoted(tag).to_string())
            .collect();
        let tags = tags.join(", ");
        write!(f, "`{element}` has none of the included tags {tags}")
    }

    fn not_excluded(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = self.element;
        if self.evaluation.filter.hidden.is_empty() {
            write!(
                f,
                "`{element}` has no excluded tag, and there is no include list"
            )
        } else {
            write!(f, "nothing hides `{element}`, and there is no include list")
        }
    }

    fn unreachable(&self, hidden: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = self.element;
        if self.next.is_none() {
            write!(f, "nothing leads to `{element}` from a root")
        } else {
            write!(
                f,
                "`{element}` is unreachable without {hidden}, which is hidden"
            )
        }
    }

    fn cascaded(&self, hidden: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let element = self.element;
        let resolved = self.evaluation.verdicts.resolved.get(&element.id());
        match resolved.map(|conflict| conflict.kind) {
            Some(ConflictKind::Referenced) => write!(f, "`{element}` has the hidden type {hidden}"),
            Some(ConflictKind::Mentioned) => write!(
                f,
                "a value given with `{element}` names the hidden {hidden}"
            ),
            Some(ConflictKind::Uninhabitable) => {
                write!(
                    f,
                    "`{element}` has no finite value without the hidden {hidden}"
                )
            }
            Some(ConflictKind::Implemented) => {
                write!(f, "`{element}` is implemented by the hidden {hidden}")
            }
            Some(ConflictKind::RequiredByImplementer) => {
                write!(
                    f,
                    "an implementer of `{element}` requires the hidden {hidden}"
                )
            }
            _ => write!(f, "`{element}` requires the hidden {hidden}"),
        }
    }

    fn not_in_api(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let definition = self.element.definition();
        match (definition.kind(), self.element.kind()) {
            _ if !self.evaluation.schema.contains(definition) => {
                write!(f, "`{}` is of another schema", self.element)
            }
            (ElementKind::Directive, _) => write!(
                f,
                "`{definition}` is a directive for servers, not for clients"
            ),
            (_, ElementKind::Type) => {
                write!(
                    f,
                    "`{definition}` comes from a link or prelude, and nothing visible needs it"
                )
            }
            _ => write!(
                f,
                "`{}` belongs to federation or to another subgraph",
                self.element
            ),
        }
    }
}

impl fmt::Debug for Reason<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.kind)
    }
}
