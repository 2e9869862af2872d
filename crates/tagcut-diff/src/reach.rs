//! Which types an operation can get to. A contract may list others, of which no data can be had.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_contract::Contract;
use tagcut_contract::internal::Dialect;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, OperationKind, Origin, Type, TypeKind, View};

use crate::access::OldGuards;
use crate::codes;
use crate::comparison::Comparison;

/// How a type is first reached.
#[derive(Clone, Copy)]
enum Way<'a> {
    Root(OperationKind),
    /// A router can ask a subgraph for it by its key.
    Entity,
    /// It is the type of this field, argument or input field.
    Member(Element<'a>),
    /// A value of this union or interface can be one.
    Abstract(Type<'a>),
}

/// The types that an operation can get or send.
pub struct Reach<'a> {
    ways: FxHashMap<Type<'a>, Way<'a>>,
    /// Nearest to the roots first.
    order: Vec<Type<'a>>,
}

impl<'a> Reach<'a> {
    /// Walks a contract through the members that `may_use` accepts.
    pub fn of(contract: &'a Contract, may_use: impl Fn(Element<'a>) -> bool) -> Self {
        Self::with_entities_of(contract, contract, may_use)
    }

    fn with_entities_of(
        keyed: &Contract,
        contract: &'a Contract,
        may_use: impl Fn(Element<'a>) -> bool,
    ) -> Self {
        let view = View::from(contract.api());
        let mut reach = Self {
            ways: FxHashMap::default(),
            order: Vec::new(),
        };
        for &kind in OperationKind::ALL {
            if let Some(root) = view.root(kind) {
                reach.add(root, Way::Root(kind));
            }
        }
        for entity in entities(keyed) {
            if let Some(own) = view.type_named(entity.name()) {
                reach.add(own, Way::Entity);
            }
        }
        for directive in view.directives() {
            reach.follow_members(*directive, view, &may_use);
        }
        let mut visited = 0;
        while let Some(&ty) = reach.order.get(visited) {
            visited += 1;
            reach.follow_members(*ty, view, &may_use);
            if matches!(ty.kind(), TypeKind::Union | TypeKind::Interface) {
                for object in view.possible_types(ty) {
                    reach.add(object, Way::Abstract(ty));
                }
            }
        }
        reach
    }

    /// Whether an operation can get to a type.
    pub fn has(&self, ty: Type<'a>) -> bool {
        self.ways.contains_key(&ty)
    }

    fn follow_members(
        &mut self,
        parent: Element<'a>,
        view: View<'a>,
        may_use: &impl Fn(Element<'a>) -> bool,
    ) {
        for member in view.members(parent).filter(|&member| may_use(member)) {
            if let Some(ty) = member.named_type() {
                self.add(ty, Way::Member(member));
            }
            self.follow_members(member, view, may_use);
        }
    }

    fn add(&mut self, ty: Type<'a>, way: Way<'a>) {
        if !self.has(ty) {
            self.ways.insert(ty, way);
            self.order.push(ty);
        }
    }
}

fn entities(contract: &Contract) -> Vec<Type<'_>> {
    let schema = contract.schema();
    if schema.dialect() != Dialect::Subgraph {
        return Vec::new();
    }
    let has_key = |ty: &Type<'_>| {
        let mut names = ty.applied_directives().map(|applied| applied.name());
        names.any(|name| schema.federation().standard_name(name) == "key")
    };
    View::from(contract.api()).types().filter(has_key).collect()
}

impl<'a> Comparison<'a> {
    /// Exposes the types that the old contract only listed.
    pub(crate) fn compare_reach(&mut self) {
        // A subgraph's printed preview no longer says which of its types have keys.
        let schema = self.old.schema();
        let has_lost_keys = !matches!(self.old_guards, OldGuards::Own)
            && schema.dialect() == Dialect::Plain
            && schema.unasked().is_none();
        let keyed = if has_lost_keys { self.new } else { self.old };
        let before = Reach::with_entities_of(keyed, self.old, |_| true);
        let mut only_listed = FxHashSet::default();
        for ty in self.old_view.types() {
            if ty.origin() != Origin::BuiltIn && !before.has(ty) {
                only_listed.insert(ty.name());
            }
        }
        if only_listed.is_empty() {
            return;
        }
        let after = Reach::of(self.new, |member| !self.may_have_been_there(member));
        for &ty in &after.order {
            if only_listed.contains(ty.name()) {
                self.reached(ty, after.ways[&ty]);
            }
        }
    }

    fn reached(&mut self, ty: Type<'a>, way: Way<'a>) {
        let (through, how) = match way {
            Way::Root(kind) => (None, format!("as the {kind} root")),
            Way::Entity => (None, "as an entity".to_owned()),
            Way::Member(member) => (Some(member), format!("through `{member}`")),
            Way::Abstract(other) => (Some(*other), format!("as a possible type of `{other}`")),
        };
        let message = format!("the type `{ty}` can now be reached, {how}");
        let mut diagnostic = Diagnostic::new(&codes::NEWLY_EXPOSED, message)
            .at(self.place_of(*ty), "no operation could reach this before");
        if let Some(through) = through {
            diagnostic = diagnostic.with_related(self.place_of(through), "");
        }
        self.record(*ty, diagnostic);
    }
}
