//! `@cacheTag` stands on a root field or an entity, and its format names that field's arguments or
//! that entity's keys.

use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};
use tagcut_diagnostics::{Diagnostic, Span};
use tagcut_schema::{Element, Type, TypeKind};
use tagcut_syntax::ast::StringValue;
use tagcut_syntax::{Document, is_name};

use crate::subgraph::codes;
use crate::subgraph::model::{MOST_FAULTS, Step, Subgraph, is_root, parent_of};

/// Per entity, each path of fields that some key selects. `None` if one of its keys could not be
/// resolved.
type KeyPaths<'a> = FxHashMap<Type<'a>, Option<FxHashSet<Vec<Element<'a>>>>>;

pub(super) fn check(subgraph: &Subgraph<'_>, diagnostics: &mut Vec<Diagnostic>) {
    let key_paths = key_paths(subgraph);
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
            let checker = FormatChecker {
                subgraph,
                key_paths: &key_paths,
                owner: it.element,
            };
            checker.check(format, diagnostics);
        }
    }
}

fn key_paths<'a>(subgraph: &Subgraph<'a>) -> KeyPaths<'a> {
    let mut paths = KeyPaths::default();
    for key in subgraph.keys.all() {
        if subgraph.uses.on(key.ty, "@cacheTag").is_none() {
            continue;
        }
        let of_entity = paths
            .entry(key.ty)
            .or_insert_with(|| Some(FxHashSet::default()));
        if key.shape.is_none() {
            *of_entity = None;
        }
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

struct FormatChecker<'s, 'a> {
    subgraph: &'s Subgraph<'a>,
    key_paths: &'s KeyPaths<'a>,
    owner: Element<'a>,
}

impl<'a> FormatChecker<'_, 'a> {
    fn check(&self, format: StringValue<'_>, diagnostics: &mut Vec<Diagnostic>) {
        let text = format.content();
        // An empty field set at the end of the string, to find places in it.
        let places = LazyCell::new(|| Document::parse_field_set(format, text.len()));
        let mut reported = 0;
        for (start, _) in text.match_indices('{') {
            let rest = &text[start + 1..];
            let length = rest.find(['{', '}']).unwrap_or(rest.len());
            let is_closed = rest[length..].starts_with('}');
            let fault = if is_closed {
                self.check_variable(rest[..length].trim())
            } else {
                let fault = invalid("this `{` is not closed".to_owned());
                Some(fault.with_help("end the variable with `}`"))
            };
            let Some(fault) = fault else { continue };
            let end = start + 1 + length + usize::from(is_closed);
            let span = Span::new(start as u32, end as u32);
            diagnostics.push(fault.at(places.location(span), ""));
            reported += 1;
            if reported == MOST_FAULTS {
                break;
            }
        }
    }

    fn check_variable(&self, variable: &str) -> Option<Diagnostic> {
        let (prefix, example) = match self.owner.as_type() {
            Some(_) => ("$key.", "an entity"),
            None => ("$args.", "a root field"),
        };
        match variable.strip_prefix(prefix) {
            Some(names) if names.split('.').all(is_name) => self.check_path(names),
            _ => {
                let fault = invalid(format!(
                    "`{variable}` is not a variable of `{}`",
                    self.owner
                ));
                Some(fault.with_help(format!("on {example}, write `{{{prefix}name}}`")))
            }
        }
    }

    /// The names, with dots between them, must lead from the owner to a leaf.
    fn check_path(&self, names: &str) -> Option<Diagnostic> {
        let owner = self.owner;
        let mut container = owner;
        let mut path = Vec::new();
        for name in names.split('.') {
            let member = container.member(name);
            let Some(member) = member.filter(|member| member.type_ref().is_some()) else {
                return self.unknown_member(container, name);
            };
            if member.type_ref().is_some_and(|ty| ty.is_list()) {
                return Some(not_a_leaf(member));
            }
            container = *member.named_type()?;
            path.push(member);
        }
        let last = *path.last()?;
        let key_paths = owner
            .as_type()
            .and_then(|ty| self.key_paths.get(&ty)?.as_ref());
        if key_paths.is_some_and(|paths| !paths.contains(&path)) {
            let fault = invalid(format!("`{names}` is in no key of `{owner}`"))
                .with_related(last.location(), "")
                .with_help("the router knows only an entity's key fields when it makes the tag");
            return Some(fault);
        }
        let is_leaf = last
            .named_type()
            .is_some_and(|ty| matches!(ty.kind(), TypeKind::Scalar | TypeKind::Enum));
        if is_leaf {
            None
        } else {
            Some(not_a_leaf(last))
        }
    }

    fn unknown_member(&self, container: Element<'a>, name: &str) -> Option<Diagnostic> {
        let noun = match container.as_field() {
            Some(_) => "argument",
            None => "field",
        };
        let members = container.members().map(Element::name);
        let near = self.subgraph.suggester.nearest(name, members);
        // A syntax error may have taken the member.
        if !container.is_complete() {
            return None;
        }
        Some(invalid(format!("`{container}` has no {noun} `{name}`")).with_suggestion(near))
    }
}

fn not_a_leaf(member: Element<'_>) -> Diagnostic {
    let location = match member.type_syntax() {
        Some(ty) => ty.location(),
        None => member.location(),
    };
    invalid(format!("`{member}` cannot be written into a cache tag"))
        .with_related(location, "its type")
        .with_help("a variable must be a scalar or an enum")
}

fn invalid(message: String) -> Diagnostic {
    Diagnostic::new(&codes::CACHE_TAG_INVALID_FORMAT, message)
}
