//! Adds and removes the tags of many elements at once, in the sources that people wrote.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Edit, Location, Source, Span};
use tagcut_federation::Role;
use tagcut_schema::{Element, Origin};
use tagcut_syntax::ast::{Directive, TakesDirectives, TypeDefinition};
use tagcut_syntax::{Edits, Quoted};

use crate::TaggedSchema;
use crate::names::{Pattern, Search};
use crate::provenance::{Written, type_declarations};

/// The edits so far, for one schema.
pub struct Retagging<'a> {
    schema: &'a TaggedSchema,
    /// `None` for a source that cannot be edited. Of several copies, the lowest gets a new tag.
    rank: &'a dyn Fn(&Source) -> Option<u8>,
    /// By the name of the source, since two subgraphs may share a file.
    sources: FxHashMap<String, Changes<'a>>,
    /// What each part calls `@tag`.
    directives: FxHashMap<Option<&'a str>, String>,
    /// What a part that has no name for it is to call it. It is found when first needed.
    common_name: Option<&'a str>,
}

struct Changes<'a> {
    source: Source,
    insertions: Vec<(u32, String)>,
    removals: Vec<Directive<'a>>,
    /// Those that lose a directive, and so may be left with nothing.
    extensions: Vec<TypeDefinition<'a>>,
}

pub struct SourceEdits {
    pub source: Source,
    pub edits: Vec<Edit>,
}

/// Why an element's tags cannot be changed.
pub enum Obstacle {
    /// It is written only in a source that cannot be edited.
    In(Source),
    /// Every copy is `@external`.
    External,
    /// It is a copy of the field with this coordinate, which a subgraph gives to a whole interface.
    OfAnInterface(String),
    /// It is a directive, or the schema has no `@tag` and can be given none.
    TakesNoTag,
}

impl TaggedSchema {
    /// What a pattern matches, as it would in a filter. An element may come more than once.
    #[doc(hidden)]
    pub fn elements_matching(&self, patterns: &[Pattern]) -> Vec<Element<'_>> {
        let search = Search::new(self, self.index());
        let mut elements = Vec::new();
        for pattern in patterns {
            elements.extend(search.find(pattern).by_reading.into_iter().flatten());
        }
        elements
    }

    /// Where an element has a tag itself, if it does.
    #[doc(hidden)]
    pub fn place_of_tag(&self, element: Element<'_>, tag: &str) -> Option<Location> {
        let found = self.index().tags.find(self.element(element), &[tag])?;
        Some(found.applied.location().original())
    }
}

impl<'a> Retagging<'a> {
    pub fn new(schema: &'a TaggedSchema, rank: &'a dyn Fn(&Source) -> Option<u8>) -> Self {
        Self {
            schema,
            rank,
            sources: FxHashMap::default(),
            directives: FxHashMap::default(),
            common_name: None,
        }
    }

    /// Tags one copy, since the tags of all copies count. A definition goes before an extension.
    pub fn add(&mut self, element: Element<'a>, tag: &str) -> Result<(), Obstacle> {
        let mut obstacle = Obstacle::External;
        let mut candidates = Vec::new();
        for version in self.schema.written(element) {
            let location = version.element.location();
            if let Some(field) = field_of_interface(version, element) {
                obstacle = Obstacle::OfAnInterface(field);
            } else if !version.is_external() {
                match (self.rank)(location.source()) {
                    Some(rank) => candidates.push(((rank, is_extension(version)), version)),
                    None => obstacle = Obstacle::In(location.source().clone()),
                }
            }
        }
        let best = candidates.into_iter().min_by_key(|(order, _)| *order);
        let (_, version) = best.ok_or(obstacle)?;
        let offset = end_of_directives(version.element).ok_or(Obstacle::TakesNoTag)?;
        let text = format!(" {}(name: {})", self.directive_of(version)?, Quoted(tag));
        let changes = self.changes(version.element.location().source())?;
        changes.insertions.push((offset, text));
        Ok(())
    }

    /// Takes a tag off every copy, and says whether one had it.
    pub fn remove(&mut self, element: Element<'a>, tag: &str) -> Result<bool, Obstacle> {
        let mut had_it = false;
        for version in self.schema.written(element) {
            for found in version
                .schema
                .index()
                .tags
                .find_all(version.element, &[tag])
            {
                if let Some(field) = field_of_interface(version, element) {
                    return Err(Obstacle::OfAnInterface(field));
                }
                let location = found.applied.location();
                let changes = self.changes(location.source())?;
                changes.removals.push(found.applied.syntax());
                let declarations = version.element.as_type().into_iter();
                for node in declarations.flat_map(type_declarations) {
                    let mut directives = node.directives();
                    if node.is_extension() && directives.any(|it| it.location() == location) {
                        changes.extensions.push(node);
                    }
                }
                had_it = true;
            }
        }
        Ok(had_it)
    }

    /// The edits of each source, which do not overlap.
    pub fn finish(self) -> Result<Vec<SourceEdits>, Obstacle> {
        let mut all = Vec::new();
        for changes in self.sources.into_values() {
            let source = changes.source.clone();
            match changes.into_edits() {
                Some(edits) => all.push(SourceEdits { source, edits }),
                None => return Err(Obstacle::In(source)),
            }
        }
        all.sort_by(|left, right| left.source.name().cmp(right.source.name()));
        Ok(all)
    }

    /// With its `@`.
    fn directive_of(&mut self, version: Written<'a>) -> Result<String, Obstacle> {
        if let Some(name) = self.directives.get(&version.part) {
            return Ok(name.clone());
        }
        let schema = version.schema;
        let name = match name_in_use(schema).or_else(|| name_outside_namespace(schema)) {
            Some(name) => format!("@{name}"),
            None => self.import_tag(schema)?,
        };
        self.directives.insert(version.part, name.clone());
        Ok(name)
    }

    /// Subgraphs compose only if they all have one name for `@tag`, so the import follows the
    /// others.
    fn import_tag(&mut self, schema: &TaggedSchema) -> Result<String, Obstacle> {
        let parts = self.schema.written_schemas();
        let common = *self.common_name.get_or_insert_with(|| {
            let in_use = parts.iter().find_map(|part| name_in_use(part));
            let imported = || parts.iter().find_map(|part| name_outside_namespace(part));
            in_use.or_else(imported).unwrap_or("tag")
        });
        if definitions_of_tag(schema).any(|it| it.name() == common) {
            return Ok(format!("@{common}"));
        }
        let mut imports = Vec::new();
        let federation = schema.federation();
        let name = federation.supply_by_edit(schema, "@tag", &mut imports);
        let mut name = name.ok_or(Obstacle::TakesNoTag)?;
        for import in imports {
            let mut text = import.text().to_owned();
            if common != "tag" {
                name = format!("@{common}");
                text = text.replace("\"@tag\"", &format!("{{ name: \"@tag\", as: \"{name}\" }}"));
            }
            let location = import.location();
            let changes = self.changes(location.source())?;
            changes.insertions.push((location.span().start(), text));
        }
        Ok(name)
    }

    fn changes(&mut self, source: &Source) -> Result<&mut Changes<'a>, Obstacle> {
        if (self.rank)(source).is_none() {
            return Err(Obstacle::In(source.clone()));
        }
        let entry = self.sources.entry(source.name().to_owned());
        Ok(entry.or_insert_with(|| Changes {
            source: source.clone(),
            insertions: Vec::new(),
            removals: Vec::new(),
            extensions: Vec::new(),
        }))
    }
}

impl Changes<'_> {
    fn into_edits(self) -> Option<Vec<Edit>> {
        let mut edits = Edits::new();
        let mut inserted = FxHashSet::default();
        let mut offsets = FxHashSet::default();
        for (offset, text) in &self.insertions {
            if inserted.insert((offset, text)) {
                edits.insert(*offset, text.as_str());
                offsets.insert(*offset);
            }
        }
        let mut removed: FxHashSet<_> = self.removals.iter().map(|it| it.span()).collect();
        // An extension that adds nothing is a syntax error, so it goes with its last tag.
        for node in self.extensions {
            let end = end_of(node);
            let has_only_directives = node.interfaces().len() == 0 && end == node.span().end();
            let keeps_none = node.directives().all(|it| removed.contains(&it.span()));
            if has_only_directives && keeps_none && !offsets.contains(&end) {
                for directive in node.directives() {
                    removed.remove(&directive.span());
                }
                let text = self.source.text();
                edits.replace(with_its_line(text, node.span()), comments_in(node, text));
            }
        }
        for directive in self.removals {
            if removed.contains(&directive.span()) {
                edits.remove_directive(directive);
            }
        }
        edits.into_edits(&self.source)
    }
}

/// Each with its line break.
fn comments_in(node: TypeDefinition<'_>, text: &str) -> String {
    let mut comments = String::new();
    for token in node
        .tokens()
        .filter(|it| it.kind() == tagcut_syntax::TokenKind::Comment)
    {
        let range = token.span().range();
        let line_break = if text[range.end..].starts_with("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        comments.extend([&text[range], line_break]);
    }
    comments
}

/// The span and its line break, if nothing else is on its line.
fn with_its_line(text: &str, span: Span) -> Span {
    let before = text[..span.range().start].trim_end_matches([' ', '\t']);
    let after = text[span.range().end..].trim_start_matches([' ', '\t']);
    let mut line_breaks = ["\r\n", "\n", "\r"].into_iter();
    match line_breaks.find_map(|line_break| after.strip_prefix(line_break)) {
        Some(rest) if before.is_empty() || before.ends_with(['\n', '\r']) => {
            Span::new(before.len() as u32, (text.len() - rest.len()) as u32)
        }
        _ => span,
    }
}

fn definitions_of_tag(schema: &TaggedSchema) -> impl Iterator<Item = tagcut_schema::Directive<'_>> {
    let federation = schema.federation();
    let definitions = schema.directives();
    definitions.filter(|it| federation.role_of_definition(*it) == Role::Tag)
}

/// The name that a schema already writes for `@tag`.
fn name_in_use(schema: &TaggedSchema) -> Option<&str> {
    let definitions: Vec<_> = definitions_of_tag(schema).collect();
    let mut uses = schema.elements().flat_map(Element::applied_directives);
    let used = uses.find_map(|it| it.definition().filter(|it| definitions.contains(it)));
    used.map(|it| it.name())
}

fn name_outside_namespace(schema: &TaggedSchema) -> Option<&str> {
    let mut names = definitions_of_tag(schema).map(|it| it.name());
    names.find(|name| !name.contains("__"))
}

fn end_of_directives(element: Element<'_>) -> Option<u32> {
    if element.origin() == Origin::BuiltIn {
        None
    } else if let Some(ty) = element.as_type() {
        Some(end_of(ty.syntax()))
    } else if let Some(field) = element.as_field() {
        Some(end_of(field.syntax()))
    } else if let Some(input) = element.as_input_value() {
        Some(end_of(input.syntax()))
    } else {
        Some(end_of(element.as_enum_value()?.syntax()))
    }
}

/// Where another directive would go.
fn end_of(node: impl TakesDirectives) -> u32 {
    node.end_of_directives()
}

fn is_extension(version: Written<'_>) -> bool {
    let owner = version.element.definition().as_type();
    owner.is_some_and(|ty| ty.syntax().is_extension())
}

/// The coordinate of a version that an interface object has for all the objects of its interface.
fn field_of_interface(version: Written<'_>, element: Element<'_>) -> Option<String> {
    let owner = version.element.definition().as_type()?;
    let is_for_another = owner.name() != element.definition().name()
        && version.schema.federation().is_interface_object(owner);
    is_for_another.then(|| version.element.to_string())
}
