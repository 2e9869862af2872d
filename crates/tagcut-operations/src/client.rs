//! What is known of the client that a document belongs to: its compiler, and what it resolves by
//! itself.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::Source;
use tagcut_schema::{Element, Type};
use tagcut_syntax::Document;
use tagcut_syntax::ast::{self, Definition, TypeDefinition};

/// What adds to a document before it is sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Compiler {
    /// The document is sent as it is written.
    #[default]
    None,
    /// `relay-compiler`
    Relay,
    /// Houdini's generator.
    Houdini,
    /// That of Apollo Kotlin or Apollo iOS.
    ApolloMobile,
}

/// The schema that a compiler is given. It adds no `id` that this lacks.
#[derive(Debug, Default)]
pub enum CompilersSchema {
    /// As far as anyone knows, all of the server's.
    #[default]
    Whole,
    /// A contract that tagcut writes.
    Contract,
    /// A file of SDL.
    Copy(Source),
}

/// One client's settings.
#[derive(Debug, Default)]
pub struct Client {
    pub(crate) compiler: Compiler,
    schema: CompilersSchema,
    /// The coordinates of the types and fields in a copy of the schema.
    copied: OnceLock<FxHashSet<String>>,
    /// What the server calls `id`, `pageInfo` and the like.
    names: FxHashMap<String, String>,
    /// The fields that identify an object, by type.
    keys: FxHashMap<String, Vec<String>>,
    default_keys: Vec<String>,
    local_types: FxHashSet<String>,
    local_directives: FxHashSet<String>,
    /// By type, and then by name.
    local_fields: FxHashMap<String, FxHashMap<String, LocalField>>,
}

/// A field that a client adds to a type.
#[derive(Debug)]
pub(crate) struct LocalField {
    pub result: String,
    /// If not, its type may be a copy of the server's, and the field one that the server has lost.
    pub is_an_extension: bool,
    pub is_a_resolver: bool,
    /// What a resolver reads, which is sent wherever the resolver is selected.
    pub root_fragment: Option<String>,
}

impl Client {
    /// A client that has no settings of its own.
    pub fn new(compiler: Compiler, schema: CompilersSchema) -> Self {
        let mut client = Self {
            compiler,
            schema,
            ..Self::default()
        };
        if compiler == Compiler::Houdini {
            client.default_keys.push("id".to_owned());
        }
        client
    }

    /// Says what the server calls a field that Relay knows as `usual`.
    pub fn rename(&mut self, usual: &str, name: &str) {
        self.names.insert(usual.to_owned(), name.to_owned());
    }

    /// Sets the fields that identify an object of one type, or else of any other.
    pub fn set_keys(&mut self, ty: Option<&str>, keys: Vec<String>) {
        match ty {
            Some(ty) => _ = self.keys.insert(ty.to_owned(), keys),
            None => self.default_keys = keys,
        }
    }

    /// Reads the client's own type definitions. Where the server has the same, the server's count.
    pub fn extend(&mut self, definitions: &Document) {
        for definition in definitions.definitions() {
            match definition {
                Definition::Type(ty) => self.extend_type(ty),
                Definition::Directive(it) => {
                    self.local_directives.insert(it.name().text().to_owned());
                }
                _ => {}
            }
        }
    }

    fn extend_type(&mut self, ty: TypeDefinition<'_>) {
        let name = ty.name().text();
        for directive in ty.directives() {
            if is_type_policy(directive.name().text())
                && let Some(keys) = directive.argument("keyFields")
            {
                self.set_keys(Some(name), key_fields(keys));
            }
        }
        if !ty.is_extension() {
            self.local_types.insert(name.to_owned());
        }
        for field in ty.fields() {
            let resolver = field
                .directives()
                .find(|it| it.name().text() == "relay_resolver");
            let fragment = resolver.and_then(|it| it.argument("fragment_name")?.as_string());
            let local = LocalField {
                result: field.ty().name().text().to_owned(),
                is_an_extension: ty.is_extension(),
                is_a_resolver: resolver.is_some(),
                root_fragment: fragment.map(|it| it.value().into_owned()),
            };
            let fields = self.local_fields.entry(name.to_owned()).or_default();
            fields.insert(field.name().text().to_owned(), local);
        }
    }

    pub(crate) fn name_of<'n>(&'n self, usual: &'n str) -> &'n str {
        self.names.get(usual).map_or(usual, String::as_str)
    }

    pub(crate) fn defines_type(&self, name: &str) -> bool {
        self.local_types.contains(name)
    }

    pub(crate) fn defines_directive(&self, name: &str) -> bool {
        self.compiler == Compiler::Relay && self.local_directives.contains(name)
    }

    /// Only Relay leaves out a field for being its own. Other clients need `@client` on it.
    pub(crate) fn local_field(&self, ty: &str, name: &str) -> Option<&LocalField> {
        let field = self.local_fields.get(ty)?.get(name);
        field.filter(|_| self.compiler == Compiler::Relay)
    }

    /// The keys that are set for a type or for an interface of it, or else the default ones.
    pub(crate) fn keys_of(&self, ty: Type<'_>) -> &[String] {
        let mut own_and_inherited = [ty].into_iter().chain(ty.interfaces());
        own_and_inherited
            .find_map(|it| self.keys.get(it.name()))
            .unwrap_or(&self.default_keys)
    }

    /// Whether the compiler sees a type or field that the contract hides.
    pub(crate) fn sees_hidden(&self, element: Element<'_>) -> bool {
        match &self.schema {
            CompilersSchema::Whole => true,
            CompilersSchema::Contract => false,
            CompilersSchema::Copy(source) => self
                .copied
                .get_or_init(|| coordinates(source))
                .contains(&element.to_string()),
        }
    }
}

/// A link may give it a prefix, as in `kotlin_labs__typePolicy`.
pub(crate) fn is_type_policy(directive: &str) -> bool {
    directive.rsplit("__").next() == Some("typePolicy")
}

/// The names in `keyFields: "isbn edition"`.
pub(crate) fn key_fields(value: ast::Value<'_>) -> Vec<String> {
    let Some(string) = value.as_string() else {
        return Vec::new();
    };
    let keys = Document::parse_field_set(string, 0);
    let mut names = Vec::new();
    for selection in keys.field_set() {
        if let ast::Selection::Field(field) = selection {
            names.push(field.name().text().to_owned());
        }
    }
    names
}

fn coordinates(schema: &Source) -> FxHashSet<String> {
    let mut coordinates = FxHashSet::default();
    for definition in Document::parse_schema(schema.clone()).definitions() {
        if let Definition::Type(ty) = definition {
            coordinates.insert(ty.name().text().to_owned());
            coordinates.extend(ty.fields().map(|it| format!("{}.{}", ty.name(), it.name())));
        }
    }
    coordinates
}
