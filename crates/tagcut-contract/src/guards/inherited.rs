//! An included tag is on the whole type, so it may show members that its author has never seen.

use rustc_hash::FxHashSet;
use tagcut_diagnostics::internal::a_few;
use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_schema::{Element, Type};
use tagcut_syntax::Quoted;

use crate::index::TagUse;
use crate::provenance::{Declaration, type_declarations};
use crate::{Evaluation, Filter, TaggedSchema, codes};

pub(super) fn check(evaluation: &Evaluation, diagnostics: &mut Vec<Diagnostic>) {
    for ty in evaluation.schema.types() {
        if ty.extensions().len() > 0
            && let Some(tags) = IncludedTags::on(&evaluation.schema, ty, &evaluation.filter)
        {
            let shown = evaluation.shown_by_their_type(ty, &tags.meant_members().collect());
            diagnostics.extend(tags.by_extension(ty, &shown));
        }
    }
}

/// The included tags on one type of a written schema. There is at least one.
pub struct IncludedTags<'a> {
    ty: Type<'a>,
    uses: Vec<TagUse<'a>>,
}

impl<'a> IncludedTags<'a> {
    pub fn on(schema: &'a TaggedSchema, ty: Type<'a>, filter: &Filter) -> Option<Self> {
        // Most types have no directive, and most subgraphs then need no index.
        ty.applied_directives().next()?;
        let uses: Vec<_> = schema
            .index()
            .tags
            .find_all(*ty, &filter.included)
            .collect();
        (!uses.is_empty()).then_some(Self { ty, uses })
    }

    /// Of the first.
    pub fn name(&self) -> &str {
        &self.uses[0].name
    }

    /// Of the first.
    pub fn location(&self) -> Location {
        self.uses[0].applied.location()
    }

    /// The members that their author had in view: all if one is on the definition, or else those of
    /// their extensions.
    pub fn meant_members(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        // The directives of a type come in the order of its declarations.
        let mut places = self
            .uses
            .iter()
            .map(|tag| tag.applied.location())
            .peekable();
        let mut meant = Vec::new();
        let mut definition_count = 0;
        let mut is_on_definition = false;
        for declaration in type_declarations(self.ty) {
            let whole = declaration.location();
            let mut is_tagged = false;
            while places.next_if(|tag| is_inside(tag, &whole)).is_some() {
                is_tagged = true;
            }
            if is_tagged {
                meant.push(declaration);
            }
            if !declaration.is_extension() {
                definition_count += 1;
                is_on_definition = is_tagged;
            }
        }
        // Where modules repeat a definition, none of them is the whole type's.
        if is_on_definition && definition_count == 1 {
            meant = type_declarations(self.ty).collect();
        }
        let members = meant
            .into_iter()
            .flat_map(|it| Declaration::Type(it).members());
        members.map(|member| member.name().text())
    }

    /// The warning, if they show some members that were not meant.
    pub fn by_extension(&self, ty: Type<'_>, shown: &[Element<'_>]) -> Option<Diagnostic> {
        let elsewhere = shown.first()?.location();
        let tag = Quoted(self.name());
        let message = format!(
            "the tag {tag} on a part of `{ty}` also shows {}",
            a_few(shown)
        );
        let help = "tag that part's own members instead, or the type's definition to show it all";
        let diagnostic = Diagnostic::new(&codes::INCLUDED_BY_EXTENSION, message)
            .at(self.location(), "this is on the whole type")
            .with_related(elsewhere, "defined elsewhere, and shown");
        Some(diagnostic.with_help(help))
    }
}

impl Evaluation {
    /// The members that are shown only by their type's tag, and are not among those meant.
    #[doc(hidden)]
    pub fn shown_by_their_type<'a>(
        &self,
        ty: Type<'a>,
        meant: &FxHashSet<&str>,
    ) -> Vec<Element<'a>> {
        let mut members = Vec::new();
        if !self.verdicts.marks(ty).is_included_itself() {
            return members;
        }
        for member in ty.members() {
            let is_only_inherited =
                self.shows(member) && !self.verdicts.marks(member).is_included_itself();
            if is_only_inherited && !meant.contains(member.name()) {
                members.push(member);
            }
        }
        members
    }
}

fn is_inside(inner: &Location, outer: &Location) -> bool {
    inner.source() == outer.source() && outer.span().range().contains(&inner.span().range().start)
}
