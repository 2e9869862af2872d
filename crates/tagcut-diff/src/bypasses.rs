//! New ways to a type that only guarded fields led to. No guard has changed, and yet more clients
//! get its data.

use rustc_hash::FxHashMap;
use tagcut_diagnostics::Diagnostic;
use tagcut_schema::{Element, OperationKind, Type, TypeKind};

use crate::codes;
use crate::comparison::{Comparison, visible_counterpart};
use crate::guards::{Guard, Guards};
use crate::reach::Reach;

/// An object type has joined a union or an interface, or has become a root.
struct NewWay<'a> {
    /// `None` for a root.
    from: Option<Type<'a>>,
    to: Type<'a>,
}

/// There are too many sets of rights to try each. These are the ones at the edges.
enum Client<'g, 'a> {
    Anonymous,
    With(&'g Guard<'a>),
    WithAllBut(&'g Guard<'a>),
}

impl Client<'_, '_> {
    fn meets(&self, demanded: &[&Guard<'_>]) -> bool {
        match self {
            Self::Anonymous => demanded.is_empty(),
            Self::With(own) => demanded.iter().all(|guard| guard.follows_from(&[own])),
            Self::WithAllBut(lacking) => !lacking.follows_from(demanded),
        }
    }
}

impl<'a> Comparison<'a> {
    pub(crate) fn find_bypasses(&mut self, old: &Guards<'a>, new: &Guards<'a>) {
        let mut ways = self.new_ways();
        if ways.is_empty() {
            return;
        }
        // A type that nothing led to is newly exposed, which says more.
        let for_anyone = Reach::of(self.old, |_| true);
        ways.retain(|way| self.is_among(way.to, &for_anyone));

        let mut distinct = FxHashMap::default();
        for guard in old.all() {
            distinct.insert(guard.to_string(), guard);
        }
        let mut clients = vec![Client::Anonymous];
        for guard in distinct.into_values() {
            clients.extend([Client::With(guard), Client::WithAllBut(guard)]);
        }
        let mut bypasses = Vec::new();
        for client in &clients {
            if ways.is_empty() {
                break;
            }
            let could_use = |member: Element<'_>| client.meets(&old.demanded_by(member));
            let before = Reach::of(self.old, could_use);
            // A member that is new or less guarded has a finding of its own.
            let after = Reach::of(self.new, |member| {
                visible_counterpart(member, self.old_view).is_some_and(could_use)
                    && client.meets(&new.demanded_by(member))
            });
            for way in std::mem::take(&mut ways) {
                let is_open = way.from.is_none_or(|from| after.has(from))
                    && client.meets(&new.demanded_by(*way.to));
                let was_reached = self.is_among(way.to, &before);
                let was_public = was_reached && matches!(client, Client::Anonymous);
                if is_open && !was_reached {
                    bypasses.push(way);
                } else if !was_public {
                    ways.push(way);
                }
            }
        }
        bypasses.sort_by_key(|way| (way.to.id(), way.from.map(|from| from.id())));
        for way in &bypasses {
            self.report_bypass(way);
        }
    }

    fn new_ways(&self) -> Vec<NewWay<'a>> {
        let (old, new) = (self.old_view, self.new_view);
        let mut ways = Vec::new();
        for &kind in OperationKind::ALL {
            let old_name = old.root(kind).map(|root| root.name());
            if let Some(to) = new.root(kind).filter(|root| Some(root.name()) != old_name) {
                ways.push(NewWay { from: None, to });
            }
        }
        for ty in new.types() {
            let is_abstract = matches!(ty.kind(), TypeKind::Union | TypeKind::Interface);
            let Some(was) = old.type_named(ty.name()).filter(|_| is_abstract) else {
                continue;
            };
            for to in new.possible_types(ty) {
                if old
                    .type_named(to.name())
                    .is_some_and(|it| !it.is_subtype_of(was))
                {
                    ways.push(NewWay { from: Some(ty), to });
                }
            }
        }
        ways
    }

    fn is_among(&self, ty: Type<'a>, of_the_old: &Reach<'a>) -> bool {
        let was = self.old_view.type_named(ty.name());
        was.is_some_and(|was| of_the_old.has(was))
    }

    fn report_bypass(&mut self, NewWay { from, to }: &NewWay<'a>) {
        let how = match from {
            Some(from) => format!("as a possible type of `{from}`"),
            None => "as a root".to_owned(),
        };
        let message = format!("access to `{to}` is loosened: it can now be reached {how}");
        let diagnostic = Diagnostic::new(&codes::ACCESS_LOOSENED, message)
            .at(
                self.place_of(**to),
                "guards kept some clients from this before",
            )
            .with_help(format!(
                "guard `{to}` itself, so that every way to it is guarded"
            ));
        self.record(**to, diagnostic);
    }
}
