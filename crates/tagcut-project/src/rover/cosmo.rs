//! The subgraphs of WunderGraph Cosmo's `graph.yaml`, which are a list.

use std::collections::HashSet;

use tagcut::Diagnostic;

use super::Reader;
use super::yaml::{Node, invalid};
use crate::codes;
use crate::config::{RoutingUrl, Schema, SubgraphEntry};
use crate::failure::Fallible;

impl Reader<'_, '_> {
    pub(super) fn cosmo_subgraphs(
        &mut self,
        root: Node<'_>,
        items: Vec<Node<'_>>,
    ) -> Fallible<Vec<SubgraphEntry>> {
        let keys = ["version", "subgraphs", "feature_flags"];
        let [_, _, flags] = self.known_keys(root, "`subgraphs:`", keys)?;
        if let Some(flags) = flags.filter(|it| it.items().is_none_or(|all| !all.is_empty())) {
            let message = "the subgraphs of `feature_flags` are not read";
            let warning = Diagnostic::new(&codes::IGNORED_CONFIG_KEY, message)
                .at(flags.location(), "")
                .with_help("`tagcut check --subgraph NAME=FILE` composes one in place of its base");
            self.warnings.push(warning);
        }
        let mut entries = Vec::new();
        let mut names = HashSet::new();
        for item in items {
            let entry = self.cosmo_subgraph(item)?;
            if !names.insert(entry.name.clone()) {
                let message = format!("`{}` is given twice", entry.name);
                return Err(invalid(message, entry.location).into());
            }
            entries.push(entry);
        }
        Ok(entries)
    }

    fn cosmo_subgraph(&mut self, item: Node<'_>) -> Fallible<SubgraphEntry> {
        let keys = [
            "name",
            "routing_url",
            "schema",
            "introspection",
            "grpc",
            "subscription",
        ];
        let [name, routing_url, schema, introspection, grpc, _] =
            self.known_keys(item, "`name`, `routing_url` and `schema`", keys)?;
        let Some(name_node) = name else {
            return Err(invalid("this subgraph has no `name`", item.location()).into());
        };
        let name = name_node.text("a name")?;
        let mut file = None;
        if let Some(grpc) = grpc {
            let keys = ["schema_file", "proto_file", "mapping_file"];
            [file, _, _] = self.known_keys(grpc, "`schema_file:`", keys)?;
        }
        if let Some(schema) = schema {
            [file] = self.known_keys(schema, "`file:`", ["file"])?;
        }
        let [url, headers, _] = match introspection {
            Some(node) => self.known_keys(node, "`url:`", ["url", "headers", "raw"])?,
            None => [None; 3],
        };
        // A subgraph with no schema is asked where the router reaches it.
        let found = match (file, url.or(routing_url)) {
            (Some(file), _) => self.file(name, file),
            (None, Some(url)) => self.server(name, url),
            (None, None) => Err(super::lacks_schema(name, name_node)),
        };
        Ok(SubgraphEntry {
            name: name.to_owned(),
            location: name_node.location(),
            url: RoutingUrl::Known(self.url(name, routing_url)?.unwrap_or_default()),
            schema: found.unwrap_or_else(Schema::Unusable),
            headers: self.headers(name, headers)?,
        })
    }
}
