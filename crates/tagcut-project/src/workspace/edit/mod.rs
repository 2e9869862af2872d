//! Plans `tagcut edit`: the new text of each file is loaded and checked before anything is written.

mod effects;
mod files;
mod patch;

use std::collections::HashSet;
use std::sync::Arc;

use tagcut::internal::{Obstacle, Pattern, Retagging, UNDECLARED_TAG, UNMATCHED_PATTERN};
use tagcut::schema::{Element, Origin};
use tagcut::syntax::Quoted;
use tagcut::{Diagnostic, Dialect, Filter, Policy, Source, TaggedSchema};
use tagcut_diagnostics::internal::{a_few, counted};

use super::Workspace;
use crate::codes;
use crate::config::Config;
use crate::failure::{Failure, Fallible, Outcome};
use crate::fetch::url_of;
use crate::input::Inputs;
use crate::remote::without_secrets;
pub use effects::Effect;
pub use files::EditedFile;
use files::{Editable, refusal_of};

/// Each field has the meaning of the argument of its name.
#[derive(Clone, Default)]
pub struct EditSettings {
    pub patterns: Vec<String>,
    pub add_tags: Vec<String>,
    pub remove_tags: Vec<String>,
}

pub struct EditPlan {
    pub matched: usize,
    /// For each tag to add, how many elements gain it.
    pub added: Vec<usize>,
    /// For each tag to remove, how many elements lose it.
    pub removed: Vec<usize>,
    /// Only those that change.
    pub files: Vec<EditedFile>,
    /// For each contract of the config.
    pub effects: Vec<Effect>,
    /// Whether these are the first tags of a plain schema that does not define `@tag`.
    pub lacks_definition: bool,
}

impl Workspace {
    pub fn plan_edit(&mut self, edit: &EditSettings) -> Outcome<EditPlan> {
        check_tags(edit)?;
        let mut patterns = Vec::new();
        for text in &edit.patterns {
            patterns.push(Pattern::parse(text)?);
        }
        if let Some(url) = self.settings.schema.iter().find_map(|path| url_of(path)) {
            return Err(files::refusal(&without_secrets(url), "it is a URL").into());
        }
        let before = self.load_to_edit()?;
        // The edited schema has its own warnings, at the places where they will be.
        self.findings = Default::default();
        let editable = Editable::of(self, &before)?;
        let elements = self.choose_elements(&before, edit, &patterns, &editable)?;

        let rank = |source: &Source| editable.rank(source);
        let mut retagging = Retagging::new(&before, &rank);
        let added = for_each_tag(&edit.add_tags, &elements, |element, tag| {
            if before.place_of_tag(element, tag).is_some() {
                return Ok(false);
            }
            retagging.add(element, tag).map(|()| true)
        })?;
        let removed = for_each_tag(&edit.remove_tags, &elements, |element, tag| {
            retagging.remove(element, tag)
        })?;
        let edits = retagging.finish().map_err(|why| refusal_of(None, why))?;
        let files = editable.apply(self, edits)?;

        let after = self.load_edited(&files)?;
        self.check_that_edit_holds(&after, edit, &elements)?;
        Ok(EditPlan {
            matched: elements.len(),
            effects: self.effects(&before, &after)?,
            lacks_definition: lacks_definition(&before) && after.tags().len() > 0,
            added,
            removed,
            files,
        })
    }

    /// An edit may be what mends a denied warning or an undeclared tag, so neither stops it.
    fn load_to_edit(&mut self) -> Outcome<TaggedSchema> {
        let strict = self.policy()?;
        let mut policy = Policy::new();
        for code in codes::tables().flat_map(|(_, codes)| codes) {
            if strict.allows(code) {
                policy = policy.clone().allow(code).unwrap_or(policy);
            }
        }
        let config = self.config.clone();
        self.config = Arc::new(Config {
            tags: None,
            ..Config::clone(&config)
        });
        let settings = self.settings.clone();
        let loaded = self.load_replacing(&settings.schema, &settings.subgraphs, policy);
        self.config = config;
        Ok(match &self.config.tags {
            Some(tags) => loaded?.with_declared_tags(Arc::new(tags.iter().cloned().collect())),
            None => loaded?,
        })
    }

    /// Each once, in the order of the schema.
    fn choose_elements<'s>(
        &mut self,
        schema: &'s TaggedSchema,
        edit: &EditSettings,
        patterns: &[Pattern],
        editable: &Editable,
    ) -> Outcome<Vec<Element<'s>>> {
        // A filter's guards know what to say of a pattern that matches nothing, or an undeclared
        // tag.
        let probe = Filter::new().hide(&edit.patterns).exclude(&edit.add_tags);
        let mut faults = schema.evaluate(&probe).filter_diagnostics();
        let wanted = [&UNMATCHED_PATTERN, &UNDECLARED_TAG];
        faults.retain(|fault| wanted.contains(&fault.code()));
        self.warn(&self.policy()?, faults)?;

        let mut elements = schema.elements_matching(patterns);
        // What a built-in prelude supplies is refused only if it is asked for by name.
        elements.retain(|element| {
            let is_supplied = element.origin() == Origin::Prelude
                && editable.rank(element.location().source()).is_none();
            !is_supplied || edit.patterns.contains(&element.to_string())
        });
        elements.sort_unstable_by_key(|element| element.id());
        elements.dedup();
        Ok(elements)
    }

    fn load_edited(&mut self, files: &[EditedFile]) -> Outcome<TaggedSchema> {
        let inputs = Inputs::new(Arc::new(files::overlay(&mut self.inputs, files)?));
        let mut edited = Self {
            answers: self.answers.clone(),
            piped_config: self.piped_config.clone(),
            ..Self::with_config(self.settings.clone(), Config::clone(&self.config), inputs)
        };
        let loaded = edited.load_to_edit();
        if matches!(loaded, Err(Failure::Rejected)) {
            let message = "nothing was written, since the edited schema would have these errors";
            self.findings
                .add([Diagnostic::new(&codes::EDIT_NOT_VALID, message)]);
        }
        self.findings.add(edited.findings.diagnostics().cloned());
        loaded
    }

    /// Composition drops a tag in some places, and spreads one from others.
    fn check_that_edit_holds(
        &mut self,
        after: &TaggedSchema,
        edit: &EditSettings,
        elements: &[Element<'_>],
    ) -> Outcome {
        let mut faults = Vec::new();
        for (tags, is_wanted) in [(&edit.add_tags, true), (&edit.remove_tags, false)] {
            for tag in tags {
                let mut missed = elements.to_vec();
                missed.retain(|element| {
                    let edited = after.element_at(&element.to_string());
                    edited.is_none_or(|it| after.place_of_tag(it, tag).is_some() != is_wanted)
                });
                let Some(first) = missed.first() else {
                    continue;
                };
                let state = if is_wanted { "lack" } else { "have" };
                let message = format!(
                    "nothing was written, since {} would still {state} the tag {}: {}",
                    counted(missed.len(), "element"),
                    Quoted(tag),
                    a_few(&missed)
                );
                let fault = Diagnostic::new(&codes::EDIT_NOT_VALID, message);
                faults.push(fault.at(first.location(), ""));
            }
        }
        self.warn(&Policy::new(), faults)
    }
}

/// Counts, for each tag, the elements that `change` has changed.
fn for_each_tag<'s>(
    tags: &[String],
    elements: &[Element<'s>],
    mut change: impl FnMut(Element<'s>, &str) -> Result<bool, Obstacle>,
) -> Fallible<Vec<usize>> {
    let mut counts = Vec::new();
    for tag in tags {
        let mut changed = HashSet::new();
        let mut followers = Vec::new();
        for &element in elements {
            match change(element, tag) {
                Ok(true) => _ = changed.insert(element.to_string()),
                Ok(false) => {}
                Err(Obstacle::OfAnInterface(field)) => followers.push((element, field)),
                Err(obstacle) => return Err(refusal_of(Some(element), obstacle)),
            }
        }
        counts.push(changed.len() + followers.len());
        // They change with the interface's field, and only with it.
        for (element, field) in followers {
            if !changed.contains(&field) {
                return Err(refusal_of(Some(element), Obstacle::OfAnInterface(field)));
            }
        }
    }
    Ok(counts)
}

fn check_tags(edit: &EditSettings) -> Outcome {
    let mut seen = HashSet::new();
    for tag in edit.add_tags.iter().chain(&edit.remove_tags) {
        if tag.trim().is_empty() {
            let help = "an unset variable or a stray comma gives this";
            return Err(Failure::usage("a tag is empty", help));
        }
        if tag.trim() != tag && edit.add_tags.contains(tag) {
            let message = format!("the tag {} has spaces around it", Quoted(tag));
            return Err(Failure::usage(
                message,
                "no filter would match it; leave them out",
            ));
        }
        if !seen.insert(tag) {
            let message = format!("the tag {} is given twice", Quoted(tag));
            return Err(Failure::usage(message, "either add it or remove it, once"));
        }
    }
    Ok(())
}

fn lacks_definition(schema: &TaggedSchema) -> bool {
    let definition = schema.directive_named("tag");
    schema.dialect() == Dialect::Plain
        && schema.tags().len() == 0
        && definition.is_none_or(|it| it.origin() != Origin::Schema)
}
