//! `@cacheTag` stands on a root field or an entity, and its format names that field's arguments or that entity's keys.

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Span};
use tagcut_schema::{Element, OperationKind, Type, TypeKind};
use tagcut_syntax::ast::StringValue;
use tagcut_syntax::{Document, is_name};

use crate::subgraph::codes;
use crate::subgraph::model::{MOST_FAULTS, Step, Subgraph, parent_of};

/// Per entity, each path of fields that some key selects. `None` if one of its keys could not be resolved.
type KeyPaths<'a> = FxHashMap<Type<'a>, Option<FxHashSet<Vec<Element<'a>>>>>;

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let key_paths = key_paths(subgraph);
    let is_root = |ty| {
        OperationKind::ALL
            .iter()
            .any(|&kind| subgraph.schema.root(kind) == Some(ty))
    };
    for it in subgraph.uses.of("@cacheTag") {
        let (is_well_placed, noun) = match (it.element.as_field(), it.element.as_type()) {
            (Some(field), _) => (is_root(parent_of(field)), "a root field"),
            (_, Some(ty)) if ty.kind() == TypeKind::Object => {
                (subgraph.keys.can_resolve(ty), "a resolvable entity")
            }
            _ => continue,
        };
        if !is_well_placed {
            let message = format!(
                "`{}` cannot have a cache tag, since it is not {noun}",
                it.element
            );
            let diagnostic =
                Diagnostic::new(&codes::CACHE_TAG_MISPLACED, message).at(it.applied.location(), "");
            diagnostics.push(diagnostic.with_help(
                "the router caches only root fields, and types with a resolvable `@key`",
            ));
        } else if let Some(format) = it.string("format") {
            Format {
                subgraph,
                key_paths: &key_paths,
                owner: it.element,
            }
            .check(format, diagnostics);
        }
    }
}

fn key_paths<'a>(subgraph: &Subgraph<'a>) -> KeyPaths<'a> {
    let mut paths = KeyPaths::default();
    for key in subgraph
        .keys
        .all()
        .iter()
        .filter(|key| subgraph.uses.on(key.ty, "@cacheTag").is_some())
    {
        let of_entity = paths
            .entry(key.ty)
            .or_insert_with(|| Some(FxHashSet::default()));
        of_entity.take_if(|_| key.shape.is_none());
        let Some(of_entity) = of_entity else { continue };
        let mut around = Vec::new();
        for selected in &key.fields.resolution.selected {
            around.truncate(selected.depth);
            around.push(selected.field().map(Element::from));
            if matches!(selected.step, Step::Field(_)) {
                of_entity.insert(around.iter().flatten().copied().collect());
            }
        }
    }
    paths
}

struct Format<'s, 'a> {
    subgraph: &'s Subgraph<'a>,
    key_paths: &'s KeyPaths<'a>,
    owner: Element<'a>,
}

impl<'a> Format<'_, 'a> {
    fn check(&self, format: StringValue<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let text = format.content();
        let faults = text.match_indices('{').filter_map(|(start, _)| {
            let rest = &text[start + 1..];
            let length = rest.find(['{', '}']).unwrap_or(rest.len());
            let is_closed = rest[length..].starts_with('}');
            let fault = if is_closed {
                self.check_variable(rest[..length].trim()).err()?
            } else {
                invalid("this `{` is not closed".to_owned()).with_help("end the variable with `}`")
            };
            Some((
                fault,
                Span::new(
                    start as u32,
                    (start + 1 + length + usize::from(is_closed)) as u32,
                ),
            ))
        });
        // An empty field set at the end of the string, to find places in it.
        let places = std::cell::LazyCell::new(|| Document::parse_field_set(format, text.len()));
        diagnostics.extend(
            faults
                .take(MOST_FAULTS)
                .map(|(fault, span)| fault.at(places.location(span), "")),
        );
    }

    #[expect(
        clippy::result_large_err,
        reason = "a fault is rare, and is reported at once"
    )]
    fn check_variable(&self, variable: &str) -> Result<(), Diagnostic> {
        let (owner, entity) = (self.owner, self.owner.as_type());
        let (prefix, example) = if entity.is_some() {
            ("$key.", "an entity")
        } else {
            ("$args.", "a root field")
        };
        let Some(names) = variable
            .strip_prefix(prefix)
            .filter(|path| path.split('.').all(is_name))
        else {
            return Err(
                invalid(format!("`{variable}` is not a variable of `{owner}`"))
                    .with_help(format!("on {example}, write `{{{prefix}name}}`")),
            );
        };
        let (mut container, mut path) = (owner, Vec::new());
        for name in names.split('.') {
            let Some(member) = container
                .member(name)
                .filter(|member| member.type_ref().is_some())
            else {
                let noun = if container.as_field().is_some() {
                    "argument"
                } else {
                    "field"
                };
                let near = self
                    .subgraph
                    .suggester
                    .nearest(name, container.members().map(Element::name));
                let fault =
                    invalid(format!("`{container}` has no {noun} `{name}`")).with_suggestion(near);
                return if container.is_complete() {
                    Err(fault)
                } else {
                    Ok(())
                };
            };
            if member.type_ref().is_some_and(|ty| ty.is_list()) {
                return Err(not_a_leaf(member));
            }
            let Some(ty) = member.named_type() else {
                return Ok(());
            };
            path.push(member);
            container = *ty;
        }
        let Some(&last) = path.last() else {
            return Ok(());
        };
        if entity
            .and_then(|ty| self.key_paths.get(&ty)?.as_ref())
            .is_some_and(|paths| !paths.contains(&path))
        {
            return Err(invalid(format!("`{names}` is in no key of `{owner}`"))
                .with_related(last.location(), "")
                .with_help("the router knows only an entity's key fields when it makes the tag"));
        }
        let is_leaf = last
            .named_type()
            .is_some_and(|ty| matches!(ty.kind(), TypeKind::Scalar | TypeKind::Enum));
        if is_leaf {
            Ok(())
        } else {
            Err(not_a_leaf(last))
        }
    }
}

fn not_a_leaf(member: Element<'_>) -> Diagnostic {
    let location = member
        .type_syntax()
        .map_or_else(|| member.location(), |ty| ty.location());
    invalid(format!("`{member}` cannot be written into a cache tag"))
        .with_related(location, "its type")
        .with_help("a variable must be a scalar or an enum")
}

fn invalid(message: String) -> Diagnostic {
    Diagnostic::new(&codes::CACHE_TAG_INVALID_FORMAT, message)
}
