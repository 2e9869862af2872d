//! The `@join__*` directives, which tell a router what each subgraph has.

use tagcut_schema::{ElementKind, TypeKind};
use tagcut_syntax::Quoted;
use tagcut_syntax::ast::Value;

use super::Printer;
use crate::directives::context_name;
use crate::model::{Member, TypeId, Version};

impl<'a> Printer<'_, 'a> {
    /// Each on a line of its own.
    pub(super) fn type_joins(&mut self, id: TypeId) {
        let merged = self.merged;
        let ty = &merged.types[id];
        let (directive, argument) = if ty.kind == TypeKind::Union {
            ("unionMember", "member")
        } else {
            ("implements", "interface")
        };
        for &version in ty.versions.iter().filter(|_| !ty.mentions.is_empty()) {
            let mentions = version.as_type().into_iter().flat_map(|own| own.mentions());
            for other in mentions.filter_map(|mention| merged.type_id(version.graph, mention.ty()))
            {
                self.open_join("\n  ", directive, version.graph);
                self.push(&[", ", argument, ": \"", merged.types[other].name, "\")"]);
            }
        }
        if merged.roots[0] == Some(id) {
            for graph in 0..merged.services.len() {
                self.type_join(graph, crate::model::version_in(&ty.versions, graph));
            }
        } else {
            ty.versions
                .iter()
                .for_each(|&version| self.type_join(version.graph, Some(version)));
        }
    }

    fn type_join(&mut self, graph: usize, version: Option<Version<'a>>) {
        let service = &self.merged.services[graph];
        let keys = version
            .and_then(Version::as_type)
            .map_or(&[][..], |ty| service.keys(ty));
        if keys.is_empty() {
            self.open_join("\n  ", "type", graph);
            self.out.push(')');
        }
        for key in keys {
            self.open_join("\n  ", "type", graph);
            self.string_argument("key", Some(&key.fields.text));
            self.flag_argument("extension", key.is_on_extension);
            key.resolvable
                .into_iter()
                .for_each(|resolvable| self.write(format_args!(", resolvable: {resolvable}")));
            self.flag_argument(
                "isInterfaceObject",
                version.is_some_and(|it| service.is_interface_object(it.element)),
            );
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
            self.out.push_str(" @join__field");
        } else if !self.is_alike_everywhere(parent, member) {
            member
                .versions
                .iter()
                .for_each(|&version| self.field_join(member, version));
        }
    }

    /// A field without a `@join__field` is resolved in the same way by every subgraph that has its type.
    fn is_alike_everywhere(&self, parent: TypeId, field: &Member<'a>) -> bool {
        let is_plain = |version: &Version<'a>| {
            let (service, element) = (self.merged.service(*version), version.element);
            !service.is_external(element)
                && service.requires(element).is_none()
                && service.provides(element).is_none()
                && element
                    .members()
                    .all(|argument| service.directive_on(argument, "@fromContext").is_none())
        };
        field.versions.len() == self.merged.graph_count(parent)
            && field.has_one_type
            && field.overrides.is_empty()
            && field.versions.iter().all(is_plain)
    }

    fn field_join(&mut self, field: &Member<'a>, version: Version<'a>) {
        let (service, element) = (self.merged.service(version), version.element);
        let (is_overridden, label) = (
            field.is_overridden_in(version.graph),
            field.label_in(version.graph),
        );
        if is_overridden && label.is_none() && !service.is_needed(element) {
            return;
        }
        self.open_join(" ", "field", version.graph);
        self.string_argument(
            "requires",
            service.requires(element).map(|set| set.text.as_str()),
        );
        self.string_argument(
            "provides",
            service.provides(element).map(|set| set.text.as_str()),
        );
        if let Some(own) = element.type_ref().filter(|_| !field.has_one_type) {
            let name = self
                .merged
                .type_id(version.graph, own.named())
                .map_or("", |id| self.merged.types[id].name);
            self.out.push_str(", type: \"");
            // Writing to a `String` cannot fail.
            let _ = own.wrapping().write_around(name, &mut self.out);
            self.out.push('"');
        }
        self.flag_argument("external", service.is_external(element));
        let from = service
            .directive_on(element, "@override")
            .and_then(|applied| applied.argument("from"));
        self.string_argument(
            "override",
            from.and_then(Value::as_string)
                .map(|from| from.value())
                .as_deref(),
        );
        self.flag_argument(
            "usedOverridden",
            is_overridden && service.is_needed(element),
        );
        self.string_argument("overrideLabel", label.map(|(label, _)| label));
        self.context_arguments(version);
        self.out.push(')');
    }

    fn context_arguments(&mut self, field: Version<'a>) {
        let service = self.merged.service(field);
        let arguments = field.element.members().filter_map(|argument| {
            let from = service.context_of(argument)?;
            let (context, selection) = (
                context_name(service, &from.context),
                &from.selections.first()?.text,
            );
            let (name, ty) = (argument.name(), argument.type_ref()?);
            Some(format!(
                "{{context: {}, name: \"{name}\", type: \"{ty}\", selection: {}}}",
                Quoted(&context),
                Quoted(selection)
            ))
        });
        let arguments: Vec<_> = arguments.collect();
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

    fn string_argument(&mut self, name: &str, value: Option<&str>) {
        value
            .into_iter()
            .for_each(|value| self.write(format_args!(", {name}: {}", Quoted(value))));
    }

    fn flag_argument(&mut self, name: &str, is_set: bool) {
        if is_set {
            self.push(&[", ", name, ": true"]);
        }
    }
}
