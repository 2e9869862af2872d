//! Tells whose each document is, from its tag and from the configs in the folders above it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::slice;
use std::sync::Arc;

use serde_json::Value;
use tagcut::operations::internal::{Client, ClientDocument, Compiler, CompilersSchema};
use tagcut::syntax::Document;
use tagcut::{Diagnostic, Source};
use tagcut_embedded::codes::UNPARSED_CODE;
use tagcut_embedded::internal::{Library, Linked};

use super::tool_config::{RELAY_CONFIGS, strings_of};
use super::{Inputs, Reading};

const HOUDINI_CONFIGS: [&str; 3] = [
    "houdini.config.js",
    "houdini.config.mjs",
    "houdini.config.ts",
];

/// Where Apollo Kotlin has a client's additions to the schema.
const KOTLIN_EXTENSIONS: &str = "extra.graphqls";

/// The clients of one set of documents. All paths here are identities.
#[derive(Default)]
pub(super) struct Compilers {
    /// The type definitions among the documents, which a client may resolve by itself.
    pub definitions: Vec<Document>,
    /// Relay's resolvers, as definitions.
    pub resolvers: Vec<Document>,
    /// The definitions with `@typePolicy`, by the folder of the operations that they are for.
    pub policies: HashMap<PathBuf, Vec<Source>>,
    /// The files that contracts are written to.
    pub outputs: Vec<PathBuf>,
    pub warnings: Vec<Diagnostic>,
    /// By each folder that has been looked at.
    relay: HashMap<PathBuf, Arc<[RelayProject]>>,
    mobile: HashMap<PathBuf, Option<Arc<Client>>>,
    houdini: HashMap<PathBuf, Option<Arc<Client>>>,
    without_config: HashMap<Compiler, Arc<Client>>,
}

struct RelayProject {
    sources: PathBuf,
    client: Arc<Client>,
}

impl Compilers {
    /// The client of a file of GraphQL.
    pub(super) fn of_file(
        &mut self,
        inputs: &mut Inputs,
        file: &Path,
        document: &ClientDocument,
    ) -> Arc<Client> {
        let folder = file.parent().unwrap_or(file);
        if let Some(client) = self
            .mobile_above(inputs, folder)
            .or_else(|| self.houdini_above(inputs, folder))
        {
            return client;
        }
        if document.has_relays_syntax() {
            return self
                .relay_for(inputs, file)
                .unwrap_or_else(|| self.bare(Compiler::Relay));
        }
        self.bare(Compiler::None)
    }

    /// The client of a literal. `is_among_relays` says whether its file has Relay's syntax
    /// anywhere.
    pub(super) fn of_code(
        &mut self,
        inputs: &mut Inputs,
        file: &Path,
        linked: &Linked,
        is_among_relays: bool,
    ) -> Arc<Client> {
        let folder = file.parent().unwrap_or(file);
        let (configured, otherwise) = match linked.library {
            Some(Library::Relay) => (self.relay_for(inputs, file), Compiler::Relay),
            Some(Library::Houdini) => (self.houdini_above(inputs, folder), Compiler::Houdini),
            None if linked.has_relays_form && is_among_relays => {
                (self.relay_for(inputs, file), Compiler::Relay)
            }
            None if linked.has_relays_form => (self.relay_for(inputs, file), Compiler::None),
            Some(Library::Other) | None => (None, Compiler::None),
        };
        configured.unwrap_or_else(|| self.bare(otherwise))
    }

    fn bare(&mut self, compiler: Compiler) -> Arc<Client> {
        let client = self.without_config.entry(compiler).or_insert_with(|| {
            let mut client = Client::new(compiler, CompilersSchema::Whole);
            for definitions in self.definitions.iter().chain(&self.resolvers) {
                client.extend(definitions);
            }
            Arc::new(client)
        });
        client.clone()
    }

    fn relay_for(&mut self, inputs: &mut Inputs, file: &Path) -> Option<Arc<Client>> {
        let projects = self.relay_above(inputs, file.parent()?);
        let around = projects.iter().filter(|it| file.starts_with(&it.sources));
        Some(
            around
                .max_by_key(|it| it.sources.iter().count())?
                .client
                .clone(),
        )
    }

    fn relay_above(&mut self, inputs: &mut Inputs, folder: &Path) -> Arc<[RelayProject]> {
        if let Some(known) = self.relay.get(folder) {
            return known.clone();
        }
        let own = self
            .read_config(inputs, folder, &RELAY_CONFIGS)
            .or_else(|| inputs.read_package_key(&inputs.relative(folder), "relay"));
        let projects = match (own, folder.parent()) {
            (Some(config), _) => self.relay_projects(inputs, folder, &config).into(),
            (None, Some(parent)) => self.relay_above(inputs, parent),
            (None, None) => Arc::default(),
        };
        self.relay.insert(folder.to_owned(), Arc::clone(&projects));
        projects
    }

    fn relay_projects(
        &mut self,
        inputs: &mut Inputs,
        folder: &Path,
        config: &Value,
    ) -> Vec<RelayProject> {
        let Some(sources) = config["sources"].as_object() else {
            return vec![RelayProject {
                sources: inputs
                    .files
                    .identity(&folder.join(config["src"].as_str().unwrap_or("."))),
                client: self.relay_client(inputs, folder, config),
            }];
        };
        let root = folder.join(config["root"].as_str().unwrap_or("."));
        let mut clients = HashMap::new();
        let mut projects = Vec::new();
        for (path, names) in sources {
            let name = strings_of(names).first().copied().unwrap_or_default();
            let client = clients
                .entry(name)
                .or_insert_with(|| self.relay_client(inputs, &root, &config["projects"][name]));
            projects.push(RelayProject {
                sources: inputs.files.identity(&root.join(path)),
                client: Arc::clone(client),
            });
        }
        projects
    }

    fn relay_client(&mut self, inputs: &mut Inputs, folder: &Path, project: &Value) -> Arc<Client> {
        let mut client = Client::new(
            Compiler::Relay,
            self.schema_at(inputs, folder, &project["schema"]),
        );
        let names = &project["schemaConfig"];
        if let Some(id) = names["nodeInterfaceIdField"].as_str() {
            client.rename("id", id);
        }
        for (usual, name) in names["connectionInterface"]
            .as_object()
            .into_iter()
            .flatten()
        {
            client.rename(usual, name.as_str().unwrap_or(usual));
        }
        for path in strings_of(&project["schemaExtensions"]) {
            let path = inputs.relative(&inputs.files.identity(&folder.join(path)));
            // A folder of extensions may well be empty.
            let sources = inputs.read_schema(
                Path::new(""),
                slice::from_ref(&path),
                &mut Reading::default(),
            );
            for source in sources.into_iter().flatten() {
                client.extend(&Document::parse_schema(source));
            }
        }
        for resolvers in &self.resolvers {
            client.extend(resolvers);
        }
        Arc::new(client)
    }

    fn houdini_above(&mut self, inputs: &mut Inputs, folder: &Path) -> Option<Arc<Client>> {
        if let Some(known) = self.houdini.get(folder) {
            return known.clone();
        }
        let client = match self.read_config(inputs, folder, &HOUDINI_CONFIGS) {
            Some(config) => Some(self.houdini_client(inputs, folder, &config)),
            None => folder
                .parent()
                .and_then(|it| self.houdini_above(inputs, it)),
        };
        self.houdini.insert(folder.to_owned(), client.clone());
        client
    }

    fn houdini_client(&self, inputs: &Inputs, folder: &Path, config: &Value) -> Arc<Client> {
        let mut client = Client::new(
            Compiler::Houdini,
            self.schema_at(inputs, folder, &config["schemaPath"]),
        );
        let owned = |keys| strings_of(keys).into_iter().map(str::to_owned).collect();
        if config["defaultKeys"].is_array() {
            client.set_keys(None, owned(&config["defaultKeys"]));
        }
        for (ty, settings) in config["types"].as_object().into_iter().flatten() {
            if settings["keys"].is_array() {
                client.set_keys(Some(ty), owned(&settings["keys"]));
            }
        }
        Arc::new(client)
    }

    fn mobile_above(&mut self, inputs: &mut Inputs, folder: &Path) -> Option<Arc<Client>> {
        if let Some(known) = self.mobile.get(folder) {
            return known.clone();
        }
        let mut policies = self.policies.remove(folder).unwrap_or_default();
        // A glob for `.graphql` files does not find it.
        let usual = inputs.relative(&folder.join(KOTLIN_EXTENSIONS));
        if inputs.files.is_file(&usual) {
            policies.extend(inputs.read_file(&usual));
        }
        let client = if policies.is_empty() {
            folder.parent().and_then(|it| self.mobile_above(inputs, it))
        } else {
            let mut client = Client::new(Compiler::ApolloMobile, CompilersSchema::Whole);
            for source in policies {
                client.extend(&Document::parse_schema(source));
            }
            Some(Arc::new(client))
        };
        self.mobile.insert(folder.to_owned(), client.clone());
        client
    }

    /// The first of some files in a folder. One that cannot be understood still tells the client.
    fn read_config(&mut self, inputs: &mut Inputs, folder: &Path, names: &[&str]) -> Option<Value> {
        let name = names
            .iter()
            .find(|name| inputs.files.is_file(&folder.join(name)))?;
        let path = inputs.relative(&folder.join(name));
        let config = inputs.read_tool_config(&path);
        if config.is_none() {
            let name = inputs.files.name_of(&path);
            let message =
                format!("`{name}` cannot be read as a plain table, so its settings do not count");
            let help = "write its settings as one object, which the file exports";
            self.warnings
                .push(Diagnostic::new(&UNPARSED_CODE, message).with_help(help));
        }
        Some(config.unwrap_or_default())
    }

    fn schema_at(&self, inputs: &Inputs, folder: &Path, path: &Value) -> CompilersSchema {
        let Some(path) = path.as_str() else {
            return CompilersSchema::Whole;
        };
        let identity = inputs.files.identity(&folder.join(path));
        if self.outputs.contains(&identity) {
            return CompilersSchema::Contract;
        }
        match inputs.glance_at(&identity) {
            Some(source) if !tagcut::internal::is_json(&source) => CompilersSchema::Copy(source),
            _ => CompilersSchema::Whole,
        }
    }
}
