//! The rules of `docs/contracts.md`, done step by step and round by round with no care for speed.

use std::collections::{BTreeSet, HashSet};

use tagcut::schema::{Element, ElementKind, OperationKind, Origin, Type, TypeKind};
use tagcut::{TaggedSchema, Unreachable};
use tagcut_syntax::ast::{Value, ValueKind};

use crate::generate::Case;

/// The coordinates of what is visible, and whether conflicts are left.
pub(crate) fn evaluate(
    schema: &TaggedSchema,
    case: &Case,
    cascade: bool,
) -> (BTreeSet<String>, bool) {
    let elements = schema
        .elements()
        .filter(|element| element.origin() == Origin::Schema)
        .collect();
    let mut model = Model {
        schema,
        case,
        elements,
        hidden: HashSet::new(),
    };
    let has_list = !case.included.is_empty();
    model.hide(|_, it| {
        is_marked_hidden(it, case) || (has_list && needs_tag(it) && !inherits(it, &case.included))
    });
    model.hide(|model, it| {
        let is_bare_field =
            it.kind() == ElementKind::Field && !it.members().any(|argument| model.shows(argument));
        has_list && is_bare_field && !inherits(it, &case.included)
    });
    model.mask();
    if has_list && case.include_referenced {
        model.include_referenced();
    }
    model.hide_unreachable();
    while cascade && !model.repairs().is_empty() {
        model.hidden.extend(model.repairs());
        model.mask();
        model.hide_unreachable();
    }
    let has_conflicts = !model.repairs().is_empty()
        || !schema
            .root(OperationKind::Query)
            .is_some_and(|it| model.shows(*it));
    (
        model
            .elements
            .iter()
            .filter(|&&it| model.shows(it))
            .map(Element::to_string)
            .collect(),
        has_conflicts,
    )
}

pub(crate) fn is_marked_hidden(element: Element<'_>, case: &Case) -> bool {
    inherits(element, &case.excluded) || element.applied_directive("inaccessible").is_some()
}

fn carries(element: Element<'_>, tags: &[&str]) -> bool {
    let mut names = element
        .applied_directives()
        .filter_map(|applied| applied.argument("name")?.as_string());
    names.any(|name| tags.contains(&&*name.value()))
}

fn inherits(element: Element<'_>, tags: &[&str]) -> bool {
    carries(element, tags)
        || element
            .parent()
            .is_some_and(|parent| inherits(parent, tags))
}

fn needs_tag(element: Element<'_>) -> bool {
    matches!(
        element.kind(),
        ElementKind::Argument | ElementKind::InputField | ElementKind::EnumValue
    ) || element
        .as_type()
        .is_some_and(|ty| matches!(ty.kind(), TypeKind::Union | TypeKind::Scalar))
}

struct Model<'a> {
    schema: &'a TaggedSchema,
    case: &'a Case,
    elements: Vec<Element<'a>>,
    hidden: HashSet<Element<'a>>,
}

impl<'a> Model<'a> {
    fn shows(&self, element: Element<'a>) -> bool {
        !self.hidden.contains(&element) && element.parent().is_none_or(|parent| self.shows(parent))
    }

    fn visible(&self) -> impl Iterator<Item = Element<'a>> {
        self.elements
            .iter()
            .copied()
            .filter(|&element| self.shows(element))
    }

    fn hide(&mut self, rule: impl Fn(&Self, Element<'a>) -> bool) {
        let found: Vec<_> = self
            .elements
            .iter()
            .copied()
            .filter(|&element| rule(self, element))
            .collect();
        self.hidden.extend(found);
    }

    /// Steps 3, 5 and 6.
    fn mask(&mut self) {
        self.hide(|model, field| {
            let interface = field
                .parent()
                .and_then(Element::as_type)
                .filter(|ty| ty.kind() == TypeKind::Interface);
            let own: Vec<_> = interface
                .into_iter()
                .flat_map(Type::possible_types)
                .filter_map(|it| it.member(field.name()))
                .collect();
            !own.is_empty() && own.iter().all(|&it| !model.shows(it))
        });
        self.hide(|model, it| {
            it.as_type().is_some()
                && it.members().len() > 0
                && it.members().all(|it| model.hidden.contains(&it))
        });
        self.hide(|model, it| {
            it.as_type().is_some_and(|ty| {
                ty.kind() == TypeKind::Union && ty.possible_types().all(|it| !model.shows(*it))
            })
        });
    }

    fn include_referenced(&mut self) {
        let case = self.case;
        let can_return = |ty: &Type<'a>| {
            ty.is_input()
                && !is_marked_hidden(**ty, case)
                && !ty
                    .members()
                    .chain([**ty])
                    .any(|it| carries(it, &case.included))
                && (ty.kind() == TypeKind::Scalar
                    || ty.members().any(|it| !is_marked_hidden(it, case)))
        };
        loop {
            let Some(ty) = self
                .visible()
                .filter_map(Element::named_type)
                .filter(can_return)
                .find(|ty| !self.shows(**ty))
            else {
                return;
            };
            for element in ty.members().chain([*ty]) {
                if !is_marked_hidden(element, case) {
                    self.hidden.remove(&element);
                }
            }
        }
    }

    fn hide_unreachable(&mut self) {
        if self.case.unreachable == Unreachable::Keep {
            return;
        }
        let roots = OperationKind::ALL
            .iter()
            .filter_map(|&kind| self.schema.root(kind))
            .map(Element::from);
        let starts = self.visible().filter(|it| {
            it.parent().is_none()
                && (it.as_directive().is_some() || carries(*it, &self.case.included))
        });
        let (mut stack, mut reached): (Vec<_>, _) = (roots.chain(starts).collect(), HashSet::new());
        while let Some(element) = stack.pop() {
            if !self.shows(element) || !reached.insert(element) {
                continue;
            }
            stack.extend(element.members());
            let mut types = Vec::from_iter(element.named_type());
            types.extend(
                element
                    .named_type()
                    .filter(|ty| self.shows(**ty))
                    .into_iter()
                    .flat_map(Type::possible_types),
            );
            if let Some(ty) = element.as_type() {
                types.extend(ty.mentions().map(|mention| mention.ty()));
                types.extend(
                    ty.mentioned_by()
                        .filter(|it| !self.case.is_strict() && it.kind() != TypeKind::Interface),
                );
            }
            stack.extend(types.into_iter().map(Element::from));
        }
        self.hide(|_, it| it.as_type().is_some() && !reached.contains(&it));
    }

    /// What one round of the cascade hides.
    fn repairs(&self) -> Vec<Element<'a>> {
        let direct = self.visible().filter(|&it| {
            it.named_type().is_some_and(|ty| !self.shows(*ty))
                || it
                    .default_value()
                    .zip(it.named_type())
                    .is_some_and(|(value, ty)| self.names_hidden(value, ty))
                || it
                    .members()
                    .any(|member| member.is_required() && !self.shows(member))
                || it
                    .as_type()
                    .is_some_and(|ty| ty.is_one_of() && !self.has_value(ty, 4))
        });
        let direct: Vec<_> = direct.collect();
        if direct.is_empty() {
            self.visible()
                .flat_map(|field| self.interface_repairs(field))
                .collect()
        } else {
            direct
        }
    }

    fn interface_repairs(&self, field: Element<'a>) -> Vec<Element<'a>> {
        let interface = field
            .parent()
            .and_then(Element::as_type)
            .filter(|ty| ty.kind() == TypeKind::Interface);
        let implementers = interface
            .into_iter()
            .flat_map(Type::mentioned_by)
            .filter(|it| self.shows(**it));
        let mut repairs = Vec::new();
        for own in implementers.filter_map(|it| it.member(field.name())) {
            repairs.extend((!self.shows(own)).then_some(field));
            for (argument, own) in field
                .members()
                .filter_map(|it| Some((it, own.member(it.name())?)))
            {
                repairs.extend((self.shows(argument) && !self.shows(own)).then_some(argument));
                repairs.extend(
                    (!self.shows(argument) && self.shows(own) && own.is_required())
                        .then_some(field),
                );
            }
        }
        repairs
    }

    fn names_hidden(&self, value: Value<'a>, ty: Type<'a>) -> bool {
        let is_hidden = |name: &str| ty.member(name).is_some_and(|member| !self.shows(member));
        match value.kind() {
            ValueKind::Enum(name) => is_hidden(name),
            ValueKind::Object(mut fields) => fields.any(|field| is_hidden(field.name().text())),
            _ => false,
        }
    }

    /// Generated input types require no other input type, so only `@oneOf` ones can lack a value.
    fn has_value(&self, ty: Type<'a>, depth: usize) -> bool {
        let is_way_out = |it: tagcut::schema::TypeRef<'a>| {
            it.is_list() || !self.shows(*it.named()) || self.has_value(it.named(), depth - 1)
        };
        !ty.is_one_of()
            || (depth > 0
                && ty
                    .input_fields()
                    .filter(|it| self.shows(**it))
                    .any(|it| is_way_out(it.ty())))
    }
}
