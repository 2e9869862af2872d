//! Follows a name through constants, imports and exports to what it stands for.

use std::collections::HashSet;
use std::sync::Arc;

use crate::bindings::LONGEST_PATH;
use crate::module::{EXPORTS, Module, Reference, TOP_LEVEL, Template, Value};
use crate::tags::{Library, TAGS, is_default_tag};

/// Aliases can lead to ever more names, though no real program's do.
const MOST_STEPS: usize = 5_000;

/// The files that code can import.
pub trait Program {
    /// What a specifier means in a module. One file must always give one `Module`.
    fn import(&mut self, from: &Module, specifier: &str) -> Option<Imported>;
}

/// What an import leads to.
#[derive(Clone)]
pub enum Imported {
    /// More code.
    Module(Arc<Module>),
    /// A file of GraphQL, by its name.
    Graphql(String),
}

/// A program of one file.
pub(crate) struct Alone;

impl Program for Alone {
    fn import(&mut self, _: &Module, _: &str) -> Option<Imported> {
        None
    }
}

/// A template of some module.
#[derive(Clone)]
pub(crate) struct Place {
    pub module: Arc<Module>,
    pub start: usize,
}

/// What tells a place from every other.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Key {
    module: *const Module,
    start: usize,
}

impl Place {
    pub(crate) fn template(&self) -> &Template {
        &self.module.templates[&self.start]
    }

    pub(crate) fn key(&self) -> Key {
        Key {
            module: Arc::as_ptr(&self.module),
            start: self.start,
        }
    }
}

pub(crate) enum End {
    Literal(Place),
    Graphql(String),
}

/// What was met on the way from a name.
#[derive(Default)]
pub(crate) struct Trail {
    pub end: Option<End>,
    /// Whether it is known by the name of a tag anywhere.
    pub is_a_tag: bool,
    pub library: Option<Library>,
}

struct Follower<'f> {
    program: &'f mut dyn Program,
    pending: Vec<(Arc<Module>, Reference)>,
    trail: Trail,
}

/// `own_tags` count beside `gql` and `graphql`.
pub(crate) fn follow(
    module: &Arc<Module>,
    reference: &Reference,
    own_tags: &[String],
    program: &mut dyn Program,
) -> Trail {
    let mut follower = Follower {
        program,
        pending: vec![(module.clone(), reference.clone())],
        trail: Trail::default(),
    };
    let mut seen = HashSet::new();
    while let Some((module, reference)) = follower.pending.pop() {
        if follower.trail.end.is_some() || seen.len() > MOST_STEPS {
            break;
        }
        let is_too_long = reference.path.len() > 2 * LONGEST_PATH;
        if is_too_long || !seen.insert((Arc::as_ptr(&module), reference.clone())) {
            continue;
        }
        follower.trail.is_a_tag |= names_a_tag(&reference.path, own_tags);
        follower.step(&module, &reference, own_tags);
    }
    follower.trail
}

impl Follower<'_> {
    fn step(&mut self, module: &Arc<Module>, reference: &Reference, own_tags: &[String]) {
        match module.look_up(reference) {
            Some((&Value::Literal(start), [])) if module.templates.contains_key(&start) => {
                let module = module.clone();
                self.trail.end = Some(End::Literal(Place { module, start }));
            }
            Some((Value::Alias(other), rest)) => {
                let mut other = other.clone();
                other.path.extend_from_slice(rest);
                self.pending.push((module.clone(), other));
            }
            Some((Value::Import { specifier, path }, rest)) => {
                let path = [path, rest].concat();
                self.trail.is_a_tag |= names_a_tag(&path, own_tags);
                self.enter(module, specifier, &path);
            }
            Some(_) => {}
            None => {
                if let Some((first, path)) = reference.path.split_first()
                    && first == EXPORTS
                {
                    for specifier in module.passed_on.iter().rev() {
                        self.enter(module, specifier, path);
                    }
                }
            }
        }
    }

    fn enter(&mut self, from: &Module, specifier: &str, path: &[String]) {
        if let Some(library) = Library::of(specifier) {
            self.trail.is_a_tag |= is_default_tag(specifier, path);
            self.trail.library = Some(library);
            return;
        }
        match self.program.import(from, specifier) {
            Some(Imported::Module(module)) => {
                let path = [&[EXPORTS.to_owned()], path].concat();
                let offset = TOP_LEVEL;
                self.pending.push((module, Reference { path, offset }));
            }
            Some(Imported::Graphql(name)) => self.trail.end = Some(End::Graphql(name)),
            None => {}
        }
    }
}

/// Relay once had `graphql.experimental`.
fn names_a_tag(path: &[String], own_tags: &[String]) -> bool {
    let last = path.iter().rfind(|name| *name != "experimental");
    last.is_some_and(|name| TAGS.contains(&name.as_str()) || own_tags.contains(name))
        || own_tags.iter().any(|tag| tag.split('.').eq(path))
}
