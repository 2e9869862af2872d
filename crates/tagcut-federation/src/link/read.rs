//! Reads the links off the `schema` definition and its extensions.

use smol_str::SmolStr;
use tagcut_diagnostics::{Diagnostic, Location, Suggester};
use tagcut_syntax::ast::{Definition, Directive, Value, ValueKind};
use tagcut_syntax::{Document, is_name};

use super::url::Url;
use super::{Import, ImportIndex, Link, Links, Spec, Version};
use crate::codes;
use crate::specification::{self, LATEST_MINOR};

impl Links {
    pub(crate) fn read(documents: &[&Document]) -> Self {
        let definitions = documents.iter().flat_map(|document| document.definitions());
        let on_schema = definitions.filter_map(|definition| match definition {
            Definition::Schema(schema) => Some(schema.directives()),
            _ => None,
        });
        let applied: Vec<_> = on_schema.flatten().collect();
        // The link specification links itself, under whatever name the schema gives it.
        let links_itself = |directive: &&Directive<'_>| {
            url_of(**directive)
                .is_some_and(|url| matches!(Url::parse(&url.value()).spec, Spec::Link | Spec::Core))
        };
        let directive = applied
            .iter()
            .find(links_itself)
            .map_or("link", |directive| directive.name().text());

        let mut links = Self {
            directive: directive.into(),
            ..Self::default()
        };
        let suggester = Suggester::new();
        for link in applied {
            if link.name().text() == directive {
                links.add(link, &suggester);
            }
        }
        if !links.is_empty() {
            links.add_implied_self_link();
        }
        links
    }

    fn add(&mut self, directive: Directive<'_>, suggester: &Suggester) {
        let Some(written) = url_of(directive) else {
            return;
        };
        let text = written.value();
        let url = Url::parse(&text);
        let alias = directive.argument("as").and_then(Value::as_string);
        let mut link = Link {
            spec: url.spec,
            name: url.name.into(),
            version: url.version,
            identity: url.identity.to_owned(),
            url: text.clone().into_owned(),
            is_well_formed: url.is_well_formed,
            prefix: alias.map_or(url.name.into(), |alias| alias.value().into()),
            imports: Vec::new(),
            location: directive.location(),
            url_location: written.location(),
            has_purpose: directive.argument("for").is_some(),
            is_for_security: directive
                .argument("for")
                .is_some_and(|purpose| purpose.text().trim_matches('"') == "SECURITY"),
        };
        if let Some(alias) = alias
            && !is_name(&link.prefix)
        {
            self.refuse(
                alias.location(),
                format!("`{}` cannot be a prefix", link.prefix),
                "give a GraphQL name",
            );
            link.prefix = link.name.clone();
        }
        for item in imported_items(directive) {
            if let Some(import) = self.import(item)
                && self.check_available(&link, &import, suggester)
            {
                link.imports.push(import);
            }
        }
        self.insert(link);
    }

    /// A subgraph may use `@link` without linking its specification, whose namespace is taken all
    /// the same.
    fn add_implied_self_link(&mut self) {
        if self.to(Spec::Link).or(self.to(Spec::Core)).is_some() {
            return;
        }
        self.imply(
            Spec::Link,
            "link",
            Version { major: 1, minor: 0 },
            self.links[0].url_location.clone(),
        );
    }

    /// Takes a namespace that the schema uses without linking it. `evidence` stands in for the
    /// link's place.
    pub(crate) fn imply(&mut self, spec: Spec, name: &str, version: Version, evidence: Location) {
        if self.by_prefix.contains_key(name) && spec.is_foreign() {
            return;
        }
        self.insert(Link {
            spec,
            name: name.into(),
            version,
            identity: String::new(),
            url: String::new(),
            is_well_formed: true,
            prefix: name.into(),
            imports: Vec::new(),
            location: evidence.clone(),
            url_location: evidence,
            has_purpose: false,
            is_for_security: false,
        });
    }

    fn insert(&mut self, link: Link) {
        let index = self.links.len();
        self.by_spec.entry(link.spec).or_insert(index);
        // A known specification keeps its namespace against a foreign one of the same name.
        let takes_prefix = !link.spec.is_foreign() || !self.by_prefix.contains_key(&link.prefix);
        if takes_prefix && !link.prefix.is_empty() {
            self.by_prefix.insert(link.prefix.clone(), index);
        }
        for (position, import) in link.imports.iter().enumerate() {
            let key = (import.bare_local().into(), import.is_directive());
            self.by_import.entry(key).or_insert(ImportIndex {
                link: index,
                import: position,
            });
        }
        self.links.push(link);
    }

    /// `"@key"`, `"FieldSet"` or `{name: "@key", as: "@id"}`
    fn import(&mut self, item: Value<'_>) -> Option<Import> {
        let Some(import) = parse_import(item) else {
            let help = r#"write "@directive", "Type", or { name: "@directive", as: "@other" }"#;
            self.refuse(item.location(), "this is not an import".to_owned(), help);
            return None;
        };
        let Import { name, local, .. } = &import;
        if name.starts_with('@') != local.starts_with('@') {
            let message = format!("`{name}` cannot be imported as `{local}`");
            self.refuse(
                item.location(),
                message,
                "both names need an `@`, or neither",
            );
            self.refused_imports.insert(import.bare_local().into());
            return None;
        }
        Some(import)
    }

    /// Whether the linked version has what is imported. Foreign specifications are taken at their
    /// word.
    fn check_available(&mut self, link: &Link, import: &Import, suggester: &Suggester) -> bool {
        let name = import.name.as_str();
        let minor = if link.version.major == 2 {
            link.version.minor
        } else {
            LATEST_MINOR
        };
        let known: Vec<_> = match link.spec {
            Spec::Federation => specification::entries(minor)
                .map(|entry| entry.name)
                .collect(),
            Spec::Tag | Spec::GrafbaseTag => vec!["@tag"],
            Spec::Inaccessible => vec!["@inaccessible"],
            _ => return true,
        };
        if known.contains(&name) {
            return true;
        }
        let near = suggester.nearest(name, known);
        // The schema probably uses the name that was meant.
        if let Some(meant) = near {
            self.refused_imports
                .insert(meant.trim_start_matches('@').into());
        }
        let help = match (specification::since(name), near) {
            (Some(since), _) if link.spec == Spec::Federation => {
                format!("link v2.{since} or later, which has it")
            }
            (_, Some(near)) => format!("did you mean `{near}`?"),
            _ => "remove it from the list".to_owned(),
        };
        self.refuse(
            import.location.clone(),
            format!("{} {} has no `{name}`", link.name, link.version),
            &help,
        );
        self.refused_imports.insert(import.bare_local().into());
        false
    }

    fn refuse(&mut self, location: Location, message: String, help: &str) {
        let diagnostic = Diagnostic::new(&codes::INVALID_LINK_DIRECTIVE_USAGE, message);
        self.malformed_imports
            .push(diagnostic.at(location, "").with_help(help));
    }
}

/// The items of the `import` argument. One item may stand for a list.
fn imported_items(directive: Directive<'_>) -> Vec<Value<'_>> {
    let Some(value) = directive.argument("import") else {
        return Vec::new();
    };
    match value.kind() {
        ValueKind::List(items) => items.collect(),
        ValueKind::Null => Vec::new(),
        _ => vec![value],
    }
}

fn parse_import(item: Value<'_>) -> Option<Import> {
    let mut name = item;
    let mut local = item;
    if let ValueKind::Object(fields) = item.kind() {
        let has_only_known_fields = fields
            .clone()
            .all(|field| matches!(field.name().text(), "name" | "as"));
        if !has_only_known_fields {
            return None;
        }
        name = fields.value_of("name")?;
        local = fields.value_of("as").unwrap_or(name);
    }
    Some(Import {
        name: importable_name(name)?,
        local: importable_name(local)?,
        location: item.location(),
    })
}

fn importable_name(value: Value<'_>) -> Option<SmolStr> {
    let name = SmolStr::from(value.as_string()?.value());
    is_name(name.strip_prefix('@').unwrap_or(&name)).then_some(name)
}

fn url_of(directive: Directive<'_>) -> Option<tagcut_syntax::ast::StringValue<'_>> {
    directive
        .argument("url")
        .or_else(|| directive.argument("feature"))?
        .as_string()
}
