//! The `@join__*` directives, which tell a router what each subgraph has.

use tagcut_federation::internal::FieldSetFacts;
use tagcut_schema::{Element, ElementKind, TypeKind};
use tagcut_syntax::Quoted;

use super::Printer;
use crate::directives::context_name;
use crate::model::{Member, TypeId, Version, version_in};
use crate::service::Service;

impl<'a> Printer<'_, 'a> {
    /// Each on a line of its own.
    pub(super) fn type_joins(&mut self, id: TypeId) {
        let merged = self.merged;
        let ty = &merged.types[id];
        if !ty.mentions.is_empty() {
            for &version in &ty.versions {
                self.mention_joins(ty.kind, version);
            }
        }
        if merged.roots[0] == Some(id) {
            // Every subgraph has a query root, if only for federation's own fields.
            for graph in 0..merged.services.len() {
                self.type_join(graph, version_in(&ty.versions, graph));
            }
        } else {
            for &version in &ty.versions {
                self.type_join(version.graph, Some(version));
            }
        }
    }

    fn mention_joins(&mut self, kind: TypeKind, version: Version<'a>) {
        let merged = self.merged;
        let Some(own) = version.as_type() else {
            return;
        };
        let (directive, argument) = match kind {
            TypeKind::Union => ("unionMember", "member"),
            _ => ("implements", "interface"),
        };
        for mention in own.mentions() {
            if let Some(other) = merged.type_id(version.graph, mention.ty()) {
                self.open_join("\n  ", directive, version.graph);
                self.push(&[", ", argument, ": \"", merged.types[other].name, "\")"]);
            }
        }
    }

    fn type_join(&mut self, graph: usize, version: Option<Version<'a>>) {
        let service = &self.merged.services[graph];
        let own = version.and_then(Version::as_type);
        let keys = match own {
            Some(ty) => service.keys(ty),
            None => &[],
        };
        if keys.is_empty() {
            self.open_join("\n  ", "type", graph);
            self.out.push(')');
        }
        for key in keys {
            self.open_join("\n  ", "type", graph);
            self.string_argument("key", &key.fields.text);
            self.flag_argument("extension", key.is_on_extension);
            if let Some(resolvable) = key.resolvable {
                self.write(format_args!(", resolvable: {resolvable}"));
            }
            let is_interface_object = own.is_some_and(|ty| service.is_interface_object(*ty));
            self.flag_argument("isInterfaceObject", is_interface_object);
            self.out.push(')');
        }
    }

    pub(super) fn member_joins(&mut self, parent: TypeId, member: &Member<'a>) {
        if member.origin.element.kind() == ElementKind::EnumValue {
            for version in &member.versions {
                self.open_join(" ", "enumValue", version.graph);
                self.out.push(')');
            }
        } else if member.versions.is_empty() {
            // No subgraph has it on this type: interface objects resolve it.
            self.out.push_str(" @join__field");
        } else if !self.is_alike_everywhere(parent, member) {
            for &version in &member.versions {
                self.field_join(member, version);
            }
        }
    }

    /// A field without a `@join__field` is resolved in the same way by every subgraph that has its
    /// type.
    fn is_alike_everywhere(&self, parent: TypeId, field: &Member<'a>) -> bool {
        field.versions.len() == self.merged.graph_count(parent)
            && field.has_one_type
            && field.overrides.is_empty()
            && field
                .versions
                .iter()
                .all(|&version| is_plain(self.merged.service(version), version.element))
    }

    fn field_join(&mut self, field: &Member<'a>, version: Version<'a>) {
        let service = self.merged.service(version);
        let element = version.element;
        // A subgraph that has lost a field is listed only if its own field sets or interfaces need
        // it.
        if field.is_taken_from(version.graph) && !service.is_needed(element) {
            return;
        }
        self.open_join(" ", "field", version.graph);
        self.field_set_argument("requires", service.requires(element));
        self.field_set_argument("provides", service.provides(element));
        if !field.has_one_type
            && let Some(own) = element.type_ref()
        {
            let name = match self.merged.type_id(version.graph, own.named()) {
                Some(id) => self.merged.types[id].name,
                None => "",
            };
            self.out.push_str(", type: \"");
            // Writing to a `String` cannot fail.
            let _ = own.wrapping().write_around(name, &mut self.out);
            self.out.push('"');
        }
        self.flag_argument("external", service.is_external(element));
        if let Some(applied) = service.directive_on(element, "@override")
            && let Some(from) = applied.argument("from")
            && let Some(from) = from.as_string()
        {
            self.string_argument("override", &from.value());
        }
        let is_still_used = field.is_overridden_in(version.graph) && service.is_needed(element);
        self.flag_argument("usedOverridden", is_still_used);
        if let Some((label, _)) = field.label_in(version.graph) {
            self.string_argument("overrideLabel", label);
        }
        self.context_arguments(version);
        self.out.push(')');
    }

    fn context_arguments(&mut self, field: Version<'a>) {
        let service = self.merged.service(field);
        let mut arguments = Vec::new();
        for argument in field.element.members() {
            arguments.extend(context_argument(service, argument));
        }
        if !arguments.is_empty() {
            self.push(&[", contextArguments: [", &arguments.join(", "), "]"]);
        }
    }

    fn open_join(&mut self, separator: &str, directive: &str, graph: usize) {
        let merged = self.merged;
        self.push(&[
            separator,
            "@join__",
            directive,
            "(graph: ",
            &merged.services[graph].enum_value,
        ]);
    }

    fn field_set_argument(&mut self, name: &str, set: Option<&FieldSetFacts<'a>>) {
        if let Some(set) = set {
            self.string_argument(name, &set.text);
        }
    }

    fn string_argument(&mut self, name: &str, value: &str) {
        self.write(format_args!(", {name}: {}", Quoted(value)));
    }

    fn flag_argument(&mut self, name: &str, is_set: bool) {
        if is_set {
            self.push(&[", ", name, ": true"]);
        }
    }
}

/// Whether a subgraph resolves a field with nothing that a router must be told.
fn is_plain<'a>(service: &Service<'a>, field: Element<'a>) -> bool {
    !service.is_external(field)
        && service.requires(field).is_none()
        && service.provides(field).is_none()
        && field
            .members()
            .all(|argument| service.directive_on(argument, "@fromContext").is_none())
}

/// The `join__ContextArgument` for an argument with `@fromContext`.
fn context_argument<'a>(service: &Service<'a>, argument: Element<'a>) -> Option<String> {
    let from = service.context_of(argument)?;
    Some(format!(
        "{{context: {}, name: \"{}\", type: \"{}\", selection: {}}}",
        Quoted(&context_name(service, &from.context)),
        argument.name(),
        argument.type_ref()?,
        Quoted(&from.selections.first()?.text)
    ))
}
