//! Writes the supergraph, and notes where a subgraph has each piece of it.

mod join_definitions;
mod joins;
mod origins;
mod preamble;
mod prefixes;

use std::fmt::{Display, Write};

use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::Source;
use tagcut_schema::{OperationKind, TypeKind};
use tagcut_syntax::ast::StringValue;

use crate::directives::{Carried, Kind};
use crate::model::{DirectiveDefinition, Member, Merged, TypeId};
use crate::values::write_value;
use origins::{Origin, Origins};

pub(crate) fn supergraph(merged: &Merged<'_>, subgraphs: Vec<TaggedSchema>) -> Source {
    // An estimate, from each subgraph's first document after the built-in one.
    let mut size = 0;
    for service in merged.services {
        if let Some((document, _)) = service.schema.documents().nth(1) {
            size += document.source().text().len();
        }
    }
    let mut printer = Printer {
        merged,
        out: String::with_capacity(2 * size + 4096),
        origins: Origins::new(subgraphs),
    };
    printer.schema_definition();
    preamble::write_definitions(&mut printer.out, merged);
    for directive in &merged.directives {
        printer.directive_definition(directive);
    }
    for (id, ty) in merged.types.iter().enumerate() {
        let is_built_in = ty.versions.is_empty();
        if !is_built_in {
            printer.type_definition(id);
        }
    }
    let Printer { out, origins, .. } = printer;
    Source::derived("<supergraph>", out, move |text, span| {
        origins.find(text, span)
    })
}

struct Printer<'m, 'a> {
    merged: &'m Merged<'a>,
    out: String,
    origins: Origins,
}

impl<'a> Printer<'_, 'a> {
    fn schema_definition(&mut self) {
        let merged = self.merged;
        self.description(merged.annotations.description, "");
        self.out.push_str("schema");
        for link in preamble::links(merged) {
            self.out.push_str("\n  ");
            match link.first_use {
                Some(applied) => self.piece(applied.location(), &link.text),
                None => self.out.push_str(&link.text),
            }
        }
        self.directives(&merged.annotations.directives, "\n  ");
        self.out.push_str("\n{\n");
        for (kind, root) in OperationKind::ALL.iter().zip(merged.roots) {
            if root.is_some() {
                self.push(&["  ", kind.keyword(), ": ", kind.default_root_name(), "\n"]);
            }
        }
        self.out.push_str("}\n");
    }

    fn directive_definition(&mut self, directive: &DirectiveDefinition<'a>) {
        self.out.push('\n');
        self.description(directive.description, "");
        self.out.push_str("directive @");
        self.piece(directive.origin.element.location(), directive.name);
        self.arguments(&directive.arguments, "");
        let locations: Vec<_> = directive
            .locations
            .iter()
            .map(|location| location.keyword())
            .collect();
        if directive.is_repeatable {
            self.out.push_str(" repeatable");
        }
        self.push(&[" on ", &locations.join(" | "), "\n"]);
    }

    fn type_definition(&mut self, id: TypeId) {
        let ty = &self.merged.types[id];
        self.out.push('\n');
        self.description(ty.annotations.description, "");
        self.push(&[ty.kind.keyword(), " "]);
        // A subgraph that has fields of its own is more likely the owner than one that has only a
        // key.
        let fullest = ty
            .versions
            .iter()
            .rev()
            .max_by_key(|version| version.element.members().len());
        if let Some(&version) = fullest {
            self.piece(Origin::name(version), ty.name);
        }
        if ty.kind != TypeKind::Union {
            self.mentions(id, " implements ", " & ");
        }
        self.type_joins(id);
        self.directives(&ty.annotations.directives, "\n  ");
        if ty.kind == TypeKind::Union {
            self.mentions(id, "\n = ", " | ");
        } else if !ty.members.is_empty() {
            self.out.push_str("\n{\n");
            for member in &ty.members {
                self.description(member.annotations.description, "  ");
                self.out.push_str("  ");
                self.member(member, "  ");
                self.member_joins(id, member);
                self.directives(&member.annotations.directives, " ");
                self.out.push('\n');
            }
            self.out.push('}');
        }
        self.out.push('\n');
    }

    fn mentions(&mut self, id: TypeId, opening: &str, separator: &str) {
        let merged = self.merged;
        if merged.types[id].mentions.is_empty() {
            return;
        }
        // The merged mentions are in the order in which they are first written.
        let mut printed = 0;
        for version in &merged.types[id].versions {
            let Some(own) = version.as_type() else {
                continue;
            };
            for mention in own.mentions() {
                let Some(&next) = merged.types[id].mentions.get(printed) else {
                    return;
                };
                if merged.type_id(version.graph, mention.ty()) == Some(next) {
                    self.out
                        .push_str(if printed == 0 { opening } else { separator });
                    self.piece(mention.location(), merged.types[next].name);
                    printed += 1;
                }
            }
        }
    }

    /// All but its description and directives.
    fn member(&mut self, member: &Member<'a>, indentation: &str) {
        self.piece(Origin::name(member.origin), member.name);
        self.arguments(&member.arguments, indentation);
        if let Some(reference) = member.ty {
            let name = self.merged.types[reference.ty].name;
            self.out.push_str(": ");
            let start = self.out.len();
            // Writing to a `String` cannot fail.
            let _ = reference.wrapping.write_around(name, &mut self.out);
            self.end_piece(start, Origin::ty(reference.written));
        }
        if let Some(element) = member.default
            && let Some(default) = element.default_value()
        {
            self.out.push_str(" = ");
            let start = self.out.len();
            write_value(&mut self.out, default, element.named_type());
            self.end_piece(start, default.location());
        }
    }

    fn arguments(&mut self, arguments: &[Member<'a>], indentation: &str) {
        if arguments.is_empty() {
            return;
        }
        // With a description among them, each goes on a line of its own.
        let mut descriptions = arguments.iter().filter_map(|it| it.annotations.description);
        let is_described = descriptions.any(|description| !description.value().is_empty());
        let inner = if is_described {
            Some(format!("{indentation}  "))
        } else {
            None
        };
        self.out.push('(');
        for (position, argument) in arguments.iter().enumerate() {
            match &inner {
                Some(inner) => {
                    self.out.push('\n');
                    self.description(argument.annotations.description, inner);
                    self.out.push_str(inner);
                }
                None => self.out.push_str(if position == 0 { "" } else { ", " }),
            }
            self.member(argument, "");
            self.directives(&argument.annotations.directives, " ");
        }
        if is_described {
            self.push(&["\n", indentation]);
        }
        self.out.push(')');
    }

    fn directives(&mut self, directives: &[Carried<'a>], separator: &str) {
        for (position, carried) in directives.iter().enumerate() {
            if carried.kind == Kind::CacheTag {
                self.cache_tag(directives, position, separator);
                continue;
            }
            let name = self.merged.names.of(carried.kind).unwrap_or_default();
            self.out.push_str(separator);
            let start = self.out.len();
            self.push(&["@", name]);
            if !carried.arguments.is_empty() {
                self.push(&["(", &carried.arguments, ")"]);
            }
            self.end_piece(start, carried.applied.location());
        }
    }

    /// The first of those that are the same is printed, with all their subgraphs.
    fn cache_tag(&mut self, directives: &[Carried<'a>], position: usize, separator: &str) {
        let own = &directives[position];
        let mut graphs = Vec::new();
        for (other_position, other) in directives.iter().enumerate() {
            if other.kind != own.kind || other.arguments != own.arguments {
                continue;
            }
            if other_position < position {
                return;
            }
            graphs.push(self.merged.services[other.graph].enum_value.as_str());
        }
        graphs.dedup();
        self.write(format_args!(
            "{separator}@join__directive(graphs: [{}], name: \"federation__cacheTag\", \
             args: {{{}}})",
            graphs.join(", "),
            own.arguments
        ));
    }

    /// As it is written, but for its line endings. The indentation of a block does not change its
    /// value.
    fn description(&mut self, description: Option<StringValue<'a>>, indentation: &str) {
        let Some(description) = description else {
            return;
        };
        self.out.push_str(indentation);
        let text = description.text();
        if text.contains('\r') {
            let text = text.replace("\r\n", "\n").replace('\r', "\n");
            self.piece(description.location(), &text);
        } else {
            self.piece(description.location(), text);
        }
        self.out.push('\n');
    }

    /// Writes text that a subgraph has at `origin`.
    fn piece(&mut self, origin: impl Into<Origin>, text: &str) {
        let start = self.out.len();
        self.out.push_str(text);
        self.end_piece(start, origin);
    }

    /// Notes the origin of what has been written since `start`.
    fn end_piece(&mut self, start: usize, origin: impl Into<Origin>) {
        self.origins.add(start, self.out.len(), origin.into());
    }

    fn push(&mut self, parts: &[&str]) {
        for part in parts {
            self.out.push_str(part);
        }
    }

    fn write(&mut self, text: impl Display) {
        // Writing to a `String` cannot fail.
        let _ = write!(self.out, "{text}");
    }
}
