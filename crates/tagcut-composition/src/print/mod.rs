//! Writes the supergraph, and notes where a subgraph has each piece of it.

mod joins;
mod origins;
mod preamble;

use std::fmt::{Display, Write};

use tagcut_contract::TaggedSchema;
use tagcut_diagnostics::Source;
use tagcut_schema::{OperationKind, TypeKind};
use tagcut_syntax::ast::StringValue;

use crate::directives::{Carried, Kind};
use crate::model::{DirectiveDefinition, Member, Merged, Reference, TypeId};
use crate::values::write_value;
use origins::{Origin, Origins};

pub(crate) fn supergraph(merged: &Merged<'_>, subgraphs: Vec<TaggedSchema>) -> Source {
    let sources = merged
        .services
        .iter()
        .flat_map(|service| service.schema.documents().skip(1).take(1));
    let size: usize = sources
        .map(|(document, _)| document.source().text().len())
        .sum();
    let mut printer = Printer {
        merged,
        out: String::with_capacity(2 * size + 4096),
        origins: Origins::new(subgraphs),
    };
    printer.schema_definition();
    preamble::write_definitions(&mut printer.out, merged);
    merged
        .directives
        .iter()
        .for_each(|directive| printer.directive_definition(directive));
    (0..merged.types.len())
        .filter(|&id| !merged.types[id].versions.is_empty())
        .for_each(|id| printer.type_definition(id));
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
        for (link, kind) in preamble::links(merged) {
            self.out.push_str("\n  ");
            match kind.and_then(|kind| merged.names.first_use(kind)) {
                Some(applied) => self.piece(applied.location(), |out| out.push_str(&link)),
                None => self.out.push_str(&link),
            }
        }
        self.directives(&merged.annotations.directives, "\n  ");
        self.out.push_str("\n{\n");
        for (kind, _) in OperationKind::ALL
            .iter()
            .zip(merged.roots)
            .filter(|(_, root)| root.is_some())
        {
            self.push(&["  ", kind.keyword(), ": ", kind.default_root_name(), "\n"]);
        }
        self.out.push_str("}\n");
    }

    fn directive_definition(&mut self, directive: &DirectiveDefinition<'a>) {
        self.out.push('\n');
        self.description(directive.description, "");
        self.out.push_str("directive @");
        self.piece(directive.origin.element.location(), |out| {
            out.push_str(directive.name)
        });
        self.arguments(&directive.arguments, "");
        let locations: Vec<_> = directive
            .locations
            .iter()
            .map(|location| location.keyword())
            .collect();
        self.push(&[
            if directive.is_repeatable {
                " repeatable on "
            } else {
                " on "
            },
            &locations.join(" | "),
            "\n",
        ]);
    }

    fn type_definition(&mut self, id: TypeId) {
        let ty = &self.merged.types[id];
        self.out.push('\n');
        self.description(ty.annotations.description, "");
        self.push(&[ty.kind.keyword(), " "]);
        // A subgraph that has fields of its own is more likely the owner than one that has only a key.
        let fullest = ty
            .versions
            .iter()
            .rev()
            .max_by_key(|version| version.element.members().len());
        fullest
            .into_iter()
            .for_each(|&version| self.piece(Origin::name(version), |out| out.push_str(ty.name)));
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
        let written = merged.types[id].versions.iter().flat_map(|version| {
            let mentions = version.as_type().into_iter().flat_map(|own| own.mentions());
            mentions.map(|mention| (merged.type_id(version.graph, mention.ty()), mention))
        });
        // The merged mentions are in the order in which they are first written.
        let mut unprinted = merged.types[id].mentions.iter().enumerate().peekable();
        for (other, mention) in written {
            if let Some((position, &other)) = unprinted.next_if(|&(_, &next)| Some(next) == other) {
                self.out
                    .push_str(if position == 0 { opening } else { separator });
                self.piece(mention.location(), |out| {
                    out.push_str(merged.types[other].name)
                });
            }
        }
    }

    /// All but its description and directives.
    fn member(&mut self, member: &Member<'a>, indentation: &str) {
        self.piece(Origin::name(member.origin), |out| out.push_str(member.name));
        self.arguments(&member.arguments, indentation);
        if let Some(Reference {
            ty,
            wrapping,
            written,
        }) = member.ty
        {
            let name = self.merged.types[ty].name;
            self.out.push_str(": ");
            // Writing to a `String` cannot fail.
            self.piece(Origin::ty(written), |out| {
                _ = wrapping.write_around(name, out)
            });
        }
        if let Some((element, default)) = member
            .default
            .and_then(|element| Some((element, element.default_value()?)))
        {
            self.out.push_str(" = ");
            self.piece(default.location(), |out| {
                write_value(out, default, element.named_type())
            });
        }
    }

    fn arguments(&mut self, arguments: &[Member<'a>], indentation: &str) {
        if arguments.is_empty() {
            return;
        }
        let inner = arguments
            .iter()
            .any(|it| it.annotations.description.is_some())
            .then(|| format!("{indentation}  "));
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
        self.push(&if inner.is_some() {
            ["\n", indentation, ")"]
        } else {
            ["", "", ")"]
        });
    }

    fn directives(&mut self, directives: &[Carried<'a>], separator: &str) {
        for (position, carried) in directives.iter().enumerate() {
            if carried.kind == Kind::CacheTag {
                self.cache_tag(directives, position, separator);
                continue;
            }
            let name = self.merged.names.of(carried.kind).unwrap_or_default();
            let [open, close] = if carried.arguments.is_empty() {
                [""; 2]
            } else {
                ["(", ")"]
            };
            self.out.push_str(separator);
            self.piece(carried.applied.location(), |out| {
                out.extend(["@", name, open, &carried.arguments, close])
            });
        }
    }

    /// The first of those that are the same is printed, with all their subgraphs.
    fn cache_tag(&mut self, directives: &[Carried<'a>], position: usize, separator: &str) {
        let own = &directives[position];
        let is_same =
            |other: &&Carried<'a>| other.kind == own.kind && other.arguments == own.arguments;
        if !directives[..position].iter().any(|other| is_same(&other)) {
            let mut graphs: Vec<_> = directives
                .iter()
                .filter(is_same)
                .map(|it| self.merged.services[it.graph].enum_value.as_str())
                .collect();
            graphs.dedup();
            let (graphs, arguments) = (graphs.join(", "), &own.arguments);
            self.write(format_args!(
                "{separator}@join__directive(graphs: [{graphs}], name: \"federation__cacheTag\", args: {{{arguments}}})"
            ));
        }
    }

    /// As it is written, but for its line endings. The indentation of a block does not change its value.
    fn description(&mut self, description: Option<StringValue<'a>>, indentation: &str) {
        let Some(description) = description else {
            return;
        };
        self.out.push_str(indentation);
        self.piece(description.location(), |out| match description.text() {
            text if text.contains('\r') => {
                out.push_str(&text.replace("\r\n", "\n").replace('\r', "\n"))
            }
            text => out.push_str(text),
        });
        self.out.push('\n');
    }

    fn piece(&mut self, origin: impl Into<Origin>, write: impl FnOnce(&mut String)) {
        let start = self.out.len();
        write(&mut self.out);
        self.origins.add(start, self.out.len(), origin.into());
    }

    fn push(&mut self, parts: &[&str]) {
        parts.iter().for_each(|part| self.out.push_str(part));
    }

    fn write(&mut self, text: impl Display) {
        // Writing to a `String` cannot fail.
        let _ = write!(self.out, "{text}");
    }
}
