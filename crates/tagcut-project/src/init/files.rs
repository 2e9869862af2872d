//! What a file says about itself, before anyone knows which schema it belongs to.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use tagcut::syntax::Document;
use tagcut::syntax::ast::{Definition, Directives, TypeDefinition};
use tagcut::{Diagnostic, Location, Source};

/// Folders of what is tested or shown, rather than served.
const TESTING: [&str; 5] = ["test", "tests", "__tests__", "fixtures", "examples"];
/// Folders of what is built or copied. A service or a module can have such a name too.
const BUILT: [&str; 7] = [
    "dist",
    "build",
    "target",
    "out",
    "vendor",
    "__generated__",
    "generated",
];
/// The last is Grafbase's.
const MARKS: [&str; 6] = [
    "tag",
    "inaccessible",
    "authenticated",
    "requiresScopes",
    "policy",
    "internal",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Empty,
    Plain,
    Subgraph,
    Supergraph,
    Introspection,
    RoverConfig,
    /// It is reported once it is named, and may hold anything.
    Unreadable,
}

pub(super) struct SchemaFile {
    pub path: PathBuf,
    pub kind: Kind,
    pub size: usize,
    pub has_root: bool,
    coordinates: Vec<String>,
    marks: Vec<Mark>,
    /// Where each of the marks is.
    places: Vec<Location>,
}

#[derive(PartialEq, Eq, Hash)]
struct Mark {
    coordinate: String,
    /// Without white space.
    text: String,
}

impl SchemaFile {
    pub(super) fn new(path: PathBuf, kind: Kind) -> Self {
        Self {
            path,
            kind,
            size: 0,
            has_root: false,
            coordinates: Vec::new(),
            marks: Vec::new(),
            places: Vec::new(),
        }
    }

    /// `None` for a file of operations.
    pub(super) fn of_sdl(path: PathBuf, source: &Source) -> Option<Self> {
        Self::with_aliases(path, source, &aliases(source.text()))
    }

    /// `aliases` are the names that marks may have besides their own.
    fn with_aliases(path: PathBuf, source: &Source, aliases: &[&str]) -> Option<Self> {
        // It may be a service whose download has failed.
        if source.text().trim().is_empty() {
            return Some(Self::new(path, Kind::Empty));
        }
        // Read as a schema, a selected field named `type` would start a definition.
        let as_operations = Document::parse_operations(source.clone());
        if !as_operations.diagnostics().iter().any(Diagnostic::is_error) {
            return None;
        }
        let document = Document::parse_schema(source.clone());
        document.definitions().next()?;

        let text = source.text();
        let kind = if text.contains("join__Graph") {
            Kind::Supergraph
        } else if text.contains("specs.apollo.dev/federation") || text.contains("@key(") {
            Kind::Subgraph
        } else {
            Kind::Plain
        };
        let mut file = Self {
            size: text.len(),
            ..Self::new(path, kind)
        };
        for definition in document.definitions() {
            if let Definition::Type(ty) = definition {
                file.has_root |= ty.name().text() == "Query" && !ty.is_extension();
                file.add_type(ty, aliases);
            } else if let Definition::Schema(schema) = definition {
                file.add("schema".to_owned(), schema.directives(), aliases);
            } else if let Definition::Directive(directive) = definition {
                for argument in directive.arguments() {
                    let coordinate = format!("@{}({}:)", directive.name(), argument.name());
                    file.add(coordinate, argument.directives(), aliases);
                }
            }
        }
        Some(file)
    }

    /// The first folder of its path whose name makes it unlikely to be served.
    pub(super) fn unlikely_folder(&self) -> Option<&Path> {
        let folders = self.path.ancestors().skip(1);
        folders
            .filter(|folder| TESTING.iter().chain(&BUILT).any(|it| folder.ends_with(it)))
            .last()
    }

    fn is_for_testing(&self) -> bool {
        self.path
            .iter()
            .any(|part| TESTING.iter().any(|name| part == *name))
    }

    fn add_type(&mut self, ty: TypeDefinition<'_>, aliases: &[&str]) {
        let name = ty.name().text();
        self.add(name.to_owned(), ty.directives(), aliases);
        for field in ty.fields() {
            self.add(
                format!("{name}.{}", field.name()),
                field.directives(),
                aliases,
            );
            for argument in field.arguments() {
                let coordinate = format!("{name}.{}({}:)", field.name(), argument.name());
                self.add(coordinate, argument.directives(), aliases);
            }
        }
        for field in ty.input_fields() {
            self.add(
                format!("{name}.{}", field.name()),
                field.directives(),
                aliases,
            );
        }
        for value in ty.enum_values() {
            self.add(
                format!("{name}.{}", value.name()),
                value.directives(),
                aliases,
            );
        }
    }

    fn add(&mut self, coordinate: String, directives: Directives<'_>, aliases: &[&str]) {
        for directive in directives {
            let name = directive.name().text();
            let unprefixed = name.rsplit("__").next().unwrap_or(name);
            if MARKS.contains(&unprefixed) || aliases.contains(&name) {
                let text = directive.text().split_whitespace().collect();
                self.marks.push(Mark {
                    coordinate: coordinate.clone(),
                    text,
                });
                self.places.push(directive.location());
            }
        }
        self.coordinates.push(coordinate);
    }
}

/// Every name that a link gives with `as:`. Counting one too many only keeps a file in.
fn aliases(text: &str) -> Vec<&str> {
    let values = text
        .split("as:")
        .skip(1)
        .filter_map(|rest| rest.trim_start().strip_prefix('"'));
    values
        .filter_map(|value| value.trim_start_matches('@').split('"').next())
        .collect()
}

/// Those of `others` that have a mark which `taken` lack.
pub(super) fn with_other_marks<'f>(
    others: &[&'f SchemaFile],
    taken: &[&SchemaFile],
) -> Vec<&'f SchemaFile> {
    let marks: HashSet<_> = taken.iter().flat_map(|file| &file.marks).collect();
    let coordinates: HashSet<_> = taken.iter().flat_map(|file| &file.coordinates).collect();
    let mut found = Vec::new();
    for &file in others {
        // A supergraph is made from other files, and a fixture is mostly about another schema.
        let is_lost = |mark: &Mark| {
            !marks.contains(mark)
                && (!file.is_for_testing() || coordinates.contains(&mark.coordinate))
        };
        if file.kind != Kind::Supergraph && file.marks.iter().any(is_lost) {
            found.push(file);
        }
    }
    found
}

/// For each of `left_out`, the first mark that `taken` lack.
pub(crate) fn lost_marks(left_out: &[Source], taken: &[Source]) -> Vec<Location> {
    // A link in one file renames the marks of all.
    let aliases: Vec<_> = taken
        .iter()
        .chain(left_out)
        .flat_map(|it| aliases(it.text()))
        .collect();
    let read = |source: &Source| SchemaFile::with_aliases(source.name().into(), source, &aliases);
    let kept: HashSet<_> = taken
        .iter()
        .filter_map(read)
        .flat_map(|file| file.marks)
        .collect();
    let mut lost = Vec::new();
    for file in left_out.iter().filter_map(read) {
        // A supergraph is made from other files, and has their marks in its own words.
        if file.kind != Kind::Supergraph
            && let Some(position) = file.marks.iter().position(|mark| !kept.contains(mark))
        {
            lost.push(file.places[position].clone());
        }
    }
    lost
}
