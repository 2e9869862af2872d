//! Checks the values of a config, and ties each to its place in the file.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tagcut::internal::Pattern;
use tagcut::{Diagnostic, Filter, Location, Policy, Source, Span};
use tagcut_diagnostics::Suggester;
use toml::Spanned;

use super::file::{ConfigFile, ContractTable, DialectName, Experiment, List, SubgraphTable};
use super::{Config, Form, NamedContract, Schema, SubgraphEntry, WrittenPattern};
use super::{Header, RoutingUrl};
use crate::codes;
use crate::failure::Fallible;
use crate::policy::{Verdict, apply_verdict};
use crate::secrets::{blanked, blanked_after_headers};

pub(super) fn config(path: PathBuf, source: &Source) -> Fallible<Config> {
    // TOML has no lone carriage returns, but schemas may, and one editor saves both.
    let text = source.text().replace("\r\n", "\n").replace('\r', "\n");
    let source = Source::new(source.name(), text);
    let file: ConfigFile = toml::from_str(source.text())
        .map_err(|error| ConfigText(blanked_after_headers(&source)).malformed(&error))?;
    let headers = file.subgraphs.values().flat_map(|table| &table.headers);
    let secrets: Vec<_> = headers.map(Spanned::span).collect();
    ConfigText(blanked(&source, &secrets)).config(path, file)
}

struct ConfigText(Source);

impl ConfigText {
    fn config(&self, path: PathBuf, file: ConfigFile) -> Fallible<Config> {
        let policy = self.policy(Policy::new(), &file.allow, &file.deny)?;
        if let Some(schema) = file.schema.first()
            && !file.subgraphs.is_empty()
        {
            let message = "`schema` and `[subgraphs]` cannot both give the schema";
            let help = "remove `schema`, since the subgraphs are composed into one";
            return Err(self.invalid(message, schema.span()).with_help(help).into());
        }
        let schema = self.strings(&file.schema, "path")?;
        let mut subgraphs = Vec::new();
        for (name, table) in file.subgraphs {
            subgraphs.push(self.subgraph(name, table)?);
        }
        let mut tables: Vec<_> = file.contracts.into_iter().collect();
        tables.sort_by_key(|(name, _)| name.span().start);
        let mut contracts = Vec::new();
        for (name, table) in tables {
            contracts.push(Arc::new(self.contract(name, &table, &policy)?));
        }
        for route in &file.serve.routes {
            let is_defined = |name: &str| contracts.iter().any(|named| named.name == name);
            if let Some(fault) = file.serve.fault_of(route, &is_defined) {
                return Err(self.invalid(fault, route.span()).into());
            }
        }
        Ok(Config {
            serve: file.serve,
            folder: path.parent().map(Path::to_owned).unwrap_or_default(),
            path: Some(path),
            schema,
            subgraphs,
            supergraph: file
                .supergraph
                .map(|path| self.string(&path, "path"))
                .transpose()?,
            prelude: self.strings(&file.prelude, "path")?,
            tags: file
                .tags
                .map(|tags| self.strings(&tags, "tag"))
                .transpose()?,
            document_tags: self.strings(&file.document_tags, "tag")?,
            dialect: file.dialect.and_then(DialectName::dialect),
            has_tagged_types: file.experimental.contains(&Experiment::TaggedTypes),
            strict: file.strict,
            merge: file.merge,
            contracts,
            policy,
        })
    }

    fn subgraph(&self, name: Spanned<String>, table: SubgraphTable) -> Fallible<SubgraphEntry> {
        let Some(first) = table.schema.first() else {
            let message = format!("the subgraph `{}` has no `schema`", name.get_ref());
            let help = "add `schema = [\"…\"]` with its files, folders or globs";
            return Err(self.invalid(message, name.span()).with_help(help).into());
        };
        let schema = Schema::Files(
            self.strings(&table.schema, "path")?,
            self.location(first.span()),
        );
        let location = self.location(name.span());
        let url = match table.url {
            Some(url) => RoutingUrl::Written(url.get_ref().clone(), self.location(url.span())),
            None => RoutingUrl::Written(String::new(), location.clone()),
        };
        let headers = match &table.headers {
            Some(headers) => self.headers(headers, &location)?,
            None => Vec::new(),
        };
        Ok(SubgraphEntry {
            location,
            name: name.into_inner(),
            url,
            schema,
            headers,
        })
    }

    fn headers(&self, table: &Spanned<toml::Value>, subgraph: &Location) -> Fallible<Vec<Header>> {
        let malformed = || {
            let message = "expected `headers` such as { Authorization = \"Bearer ${env.TOKEN}\" }";
            Diagnostic::new(&codes::INVALID_CONFIG, message).at(subgraph.clone(), "")
        };
        let mut headers = Vec::new();
        for (name, value) in table.get_ref().as_table().ok_or_else(malformed)? {
            headers.push(Header {
                name: name.clone(),
                value: value.as_str().ok_or_else(malformed)?.to_owned(),
                location: subgraph.clone(),
            });
        }
        Ok(headers)
    }

    fn contract(
        &self,
        name: Spanned<String>,
        table: &ContractTable,
        policy: &Policy,
    ) -> Fallible<NamedContract> {
        let filter = self
            .with_patterns(self.tags(table)?, table)?
            .unreachable(table.hide_unreachable.0)
            .cascade(table.cascade)
            .include_referenced(table.include_referenced)
            .keep_directives(self.strings::<String>(&table.keep_directive, "name")?);
        let mut outputs = Vec::new();
        for (form, path) in [
            (Form::Api, &table.api),
            (Form::Supergraph, &table.supergraph),
            (Form::Introspection, &table.introspection),
        ] {
            if let Some(path) = path {
                outputs.push((form, self.string(path, "path")?));
            }
        }
        Ok(NamedContract {
            location: self.location(name.span()),
            name: name.into_inner(),
            filter,
            policy: self.policy(policy.clone(), &table.allow, &table.deny)?,
            lower_tagged: table.lower_tagged,
            outputs,
            operations: self.strings(&table.operations, "path")?,
            show_used: self.strings(items_of(&table.show_used), "path")?,
            accept: self.patterns(&table.accept)?,
            accept_exposed: self.patterns(&table.accept_exposed)?,
            accept_when: table.accept_when.clone(),
        })
    }

    fn tags(&self, table: &ContractTable) -> Fallible<Filter> {
        let mut filter = Filter::new().exclude(self.strings::<String>(&table.exclude, "tag")?);
        if let Some(list) = &table.include {
            filter = filter.include(self.strings::<String>(list.get_ref(), "tag")?);
            filter = filter.with_include_list_at(self.location(list.span()));
        }
        for tag in items_of(&table.include).iter().chain(&table.exclude) {
            filter = filter.with_tag_at(tag.get_ref(), self.location(tag.span()));
        }
        Ok(filter)
    }

    fn with_patterns(&self, mut filter: Filter, table: &ContractTable) -> Fallible<Filter> {
        for pattern in items_of(&table.show).iter().chain(&table.hide) {
            filter = filter.with_pattern_at(pattern.get_ref(), self.pattern(pattern)?.location);
        }
        if let Some(list) = &table.show {
            filter = filter.show(list.get_ref().iter().map(Spanned::get_ref));
        }
        for list in [&table.show, &table.show_used].into_iter().flatten() {
            if list.get_ref().is_empty() {
                filter = filter.with_include_list_at(self.location(list.span()));
            }
        }
        Ok(filter.hide(table.hide.iter().map(Spanned::get_ref)))
    }

    fn patterns(&self, list: &List) -> Fallible<Vec<WrittenPattern>> {
        list.iter().map(|text| self.pattern(text)).collect()
    }

    fn pattern(&self, text: &Spanned<String>) -> Fallible<WrittenPattern> {
        let location = self.location(text.span());
        match Pattern::parse(text.get_ref()) {
            Ok(pattern) => Ok(WrittenPattern { pattern, location }),
            Err(fault) => Err(fault.at(location, "").into()),
        }
    }

    fn policy(&self, mut policy: Policy, allow: &List, deny: &List) -> Fallible<Policy> {
        for (verdict, names) in [(Verdict::Allow, allow), (Verdict::Deny, deny)] {
            for name in names {
                let applied =
                    apply_verdict(policy, verdict, name.get_ref(), &codes::INVALID_CONFIG);
                policy = applied.map_err(|fault| fault.at(self.location(name.span()), ""))?;
            }
        }
        Ok(policy)
    }

    fn strings<T: From<String>>(&self, list: &[Spanned<String>], noun: &str) -> Fallible<Vec<T>> {
        list.iter().map(|text| self.string(text, noun)).collect()
    }

    fn string<T: From<String>>(&self, text: &Spanned<String>, noun: &str) -> Fallible<T> {
        if text.get_ref().trim().is_empty() {
            return Err(self
                .invalid(format!("this {noun} is empty"), text.span())
                .into());
        }
        Ok(text.get_ref().clone().into())
    }

    /// Serde's words, in those of TOML and with a near name.
    fn malformed(&self, error: &toml::de::Error) -> Diagnostic {
        let span = error.span().unwrap_or_default();
        let about_a_key = error.message().strip_prefix("unknown field ");
        let Some((key, expected)) = about_a_key.and_then(|it| it.split_once(", expected ")) else {
            let message = error
                .message()
                .replace("a sequence", "a list such as [\"…\"]");
            return self.invalid(message, span);
        };
        let known_keys = expected.split('`').skip(1).step_by(2);
        let near = Suggester::new().nearest(key.trim_matches('`'), known_keys);
        self.invalid(format!("unknown key {key}"), span)
            .with_suggestion(near)
            .with_help(format!("expected {expected}"))
    }

    fn invalid(&self, message: impl Into<String>, span: Range<usize>) -> Diagnostic {
        Diagnostic::new(&codes::INVALID_CONFIG, message).at(self.location(span), "")
    }

    fn location(&self, span: Range<usize>) -> Location {
        self.0
            .location(Span::new(span.start as u32, span.end as u32))
    }
}

fn items_of(list: &Option<Spanned<List>>) -> &[Spanned<String>] {
    match list {
        Some(list) => list.get_ref(),
        None => &[],
    }
}
