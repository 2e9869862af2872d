//! Why one subgraph cannot help with a field, and what would change that.

use tagcut_diagnostics::{Diagnostic, Location};
use tagcut_federation::internal::KeyFacts;
use tagcut_satisfiability::internal::{ContextSelection, Obstacle, ResolverId, SelectionId, Step};
use tagcut_schema::Element;
use tagcut_syntax::Quoted;

use super::build::Routes;
use crate::service::Service;

/// Labels the resolver's field, and adds to `fixes`. `start` is a subgraph that the router is at.
pub(super) fn explain<'a>(
    routes: &Routes<'_, 'a>,
    diagnostic: Diagnostic,
    resolver: ResolverId,
    obstacle: &Obstacle,
    start: &Service<'a>,
    fixes: &mut Vec<String>,
) -> Diagnostic {
    let version = routes.resolvers[resolver];
    let explainer = Explainer {
        routes,
        service: routes.merged.service(version),
        field: version.element,
        start,
    };
    let explanation = match obstacle {
        Obstacle::Label => explainer.label(),
        Obstacle::NoKey => explainer.no_key(),
        Obstacle::Keys(missing) => explainer.keys(missing),
        Obstacle::OtherInterfaceObject => explainer.other_interface_object(),
        Obstacle::Requires(path) => explainer.requires(resolver, *path),
        Obstacle::Circle(members) => explainer.circle(members),
        Obstacle::NoKeyToReturn => explainer.no_key_to_return(),
        Obstacle::Context(wanted) => explainer.context(*wanted),
    };
    fixes.push(explanation.fix);
    let label = format!("resolves it, but {}", explanation.reason);
    let mut diagnostic = routes.merged.at_names(diagnostic, [version], &label);
    for (location, label) in explanation.related {
        diagnostic = diagnostic.with_related(location, label);
    }
    diagnostic
}

struct Explanation {
    reason: String,
    fix: String,
    related: Vec<(Location, String)>,
}

impl Explanation {
    fn new(reason: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            reason: reason.into(),
            fix: fix.into(),
            related: Vec::new(),
        }
    }

    fn point_at(&mut self, location: Location, label: impl Into<String>) {
        self.related.push((location, label.into()));
    }
}

struct Explainer<'e, 'm, 'a> {
    routes: &'e Routes<'m, 'a>,
    /// The subgraph that cannot help, and its version of the field.
    service: &'a Service<'a>,
    field: Element<'a>,
    /// A subgraph that the router is at.
    start: &'e Service<'a>,
}

impl<'a> Explainer<'_, '_, 'a> {
    fn label(&self) -> Explanation {
        let from = self.start.quoted();
        let fix = format!("make the other subgraph of the `@override` reachable from {from}");
        Explanation::new("not with this value of the label", fix)
    }

    fn no_key(&self) -> Explanation {
        let ty = self.field.definition();
        let name = self.service.quoted();
        let unresolvable = self.written_keys().first();
        let fix = if unresolvable.is_some() {
            format!("remove `resolvable: false` from the key of `{ty}` in {name}")
        } else if let Some(key) = key_of(self.start, ty.name()) {
            format!("give `{ty}` a `@key(fields: {})` in {name}", Quoted(key))
        } else {
            let from = self.start.quoted();
            format!("give `{ty}` a `@key` in {name}, with fields that {from} has too")
        };
        let mut explanation = Explanation::new(format!("`{ty}` has no resolvable key there"), fix);
        if let Some(key) = unresolvable {
            explanation.point_at(key.fields.applied.location(), "this is not resolvable");
        }
        explanation
    }

    fn keys(&self, missing: &[(SelectionId, usize)]) -> Explanation {
        let ty = self.field.definition();
        let lacking: Vec<_> = missing
            .iter()
            .map(|&(key, path)| path_text(self.routes, key, path))
            .collect();
        let from = self.start.quoted();
        let mut fix = format!("let {from} resolve `{}` of `{ty}`", lacking[0]);
        if let Some(key) = key_of(self.start, ty.name()) {
            let name = self.service.quoted();
            fix += &format!(", or give it a `@key(fields: {})` in {name}", Quoted(key));
        }
        let mut explanation = Explanation::new("no key leads there", fix);
        let keys = self.written_keys().iter();
        let resolvable = keys.filter(|key| key.resolvable != Some(false));
        for (key, lacking) in resolvable.zip(&lacking) {
            let label = format!("the router cannot get `{lacking}` for this");
            explanation.point_at(key.fields.location(), label);
        }
        explanation
    }

    fn other_interface_object(&self) -> Explanation {
        let name = self.service.quoted();
        Explanation::new(
            "a router enters a subgraph through one interface object only",
            format!("move one of the interface objects of {name} to another subgraph"),
        )
    }

    fn requires(&self, resolver: ResolverId, path: usize) -> Explanation {
        let selection = self.routes.graph.resolvers[resolver].requires;
        let lacking = path_text(self.routes, selection.unwrap_or_default(), path);
        let fix = format!(
            "make `{lacking}` reachable from {}: its subgraph needs a resolvable key, and no \
             labelled `@override`",
            self.service.quoted()
        );
        let mut explanation = Explanation::new("it requires what cannot be had", fix);
        if let Some(set) = self.service.requires(self.field) {
            explanation.point_at(set.location(), format!("the router cannot get `{lacking}`"));
        }
        explanation
    }

    fn circle(&self, members: &[ResolverId]) -> Explanation {
        let routes = self.routes;
        let mut names = Vec::new();
        for &member in members.iter().chain(members.first()) {
            names.push(format!("`{}`", routes.resolvers[member].element));
        }
        let reason = format!("it is in a circle: {}", names.join(" requires "));
        let mut explanation = Explanation::new(reason, "remove one `@requires` of the circle");
        for &member in members {
            let member = routes.resolvers[member];
            if let Some(set) = routes.merged.service(member).requires(member.element) {
                explanation.point_at(set.location(), "part of the circle");
            }
        }
        explanation
    }

    fn no_key_to_return(&self) -> Explanation {
        let ty = self.field.definition();
        let name = self.service.quoted();
        Explanation::new(
            "the router cannot come back with the required fields",
            format!("give `{ty}` a `@key` in {name} whose fields that subgraph resolves itself"),
        )
    }

    fn context(&self, wanted: ContextSelection) -> Explanation {
        let context = &self.routes.contexts[wanted.context].name;
        let fix = format!(
            "lead to `{}` only through a type with `@context(name: {})` whose selected field can \
             be had",
            self.field.definition(),
            Quoted(context)
        );
        Explanation::new(format!("nothing on this path gives `${context}`"), fix)
    }

    /// The keys of the field's type, resolvable or not.
    fn written_keys(&self) -> &'a [KeyFacts<'a>] {
        match self.field.definition().as_type() {
            Some(ty) => self.service.keys(ty),
            None => &[],
        }
    }
}

fn key_of<'s>(service: &'s Service<'_>, ty: &str) -> Option<&'s str> {
    let key = service.keys(service.schema.type_named(ty)?).first()?;
    Some(&key.fields.text)
}

/// A path of a field set, such as `owner { id }`.
fn path_text(routes: &Routes<'_, '_>, selection: SelectionId, path: usize) -> String {
    let Some(steps) = routes.graph.selections[selection].paths.get(path) else {
        return String::new();
    };
    let mut names = Vec::new();
    for &step in steps {
        names.push(match step {
            Step::Field(name) => name.to_owned(),
            Step::Typename => "__typename".to_owned(),
            Step::On(ty) => format!("... on {}", routes.merged.types[ty].name),
        });
    }
    names.join(" { ") + &" }".repeat(names.len().saturating_sub(1))
}
