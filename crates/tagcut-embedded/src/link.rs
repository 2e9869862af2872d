//! Makes documents of the marked literals, with the constants that they interpolate.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;

use crate::extraction::Embedded;
use crate::follow::{Alone, End, Key, Place, Program, follow};
use crate::literal::{Literal, first_significant_line, looks_like_graphql, takes_a_definition};
use crate::module::{Mark, Module, Part, Reference};
use crate::plain::{Unchecked, operations_in_text};
use crate::tags::Library;

/// Constants can double a text at each level, so past these limits one counts as unknown.
const DEEPEST_CONSTANT: usize = 16;
const MOST_CONSTANTS: usize = 1_000;
const LONGEST_TEXT: usize = 256 << 10;

/// What some modules hold.
#[derive(Default)]
pub struct Linking {
    /// Those of the modules, and those that they interpolate from any other.
    pub documents: Vec<Linked>,
    /// The strings that are operations, and that nothing marks.
    pub unchecked: Vec<Unchecked>,
}

/// A document, and how the code uses it.
pub struct Linked {
    /// Its text and place.
    pub embedded: Embedded,
    /// The documents that it is sent with.
    pub links: Vec<Link>,
    /// Where its tag is imported from, if that is a known package.
    pub library: Option<Library>,
    /// Whether it is written as Relay's compiler looks for it: graphql`…`.
    pub has_relays_form: bool,
}

/// A document that another interpolates.
pub struct Link {
    /// The name of its file.
    pub file: String,
    /// Where it starts, unless it is the whole file.
    pub start: Option<u32>,
}

struct Linker<'l> {
    program: &'l mut dyn Program,
    own_tags: &'l [String],
    /// The templates that are documents, and that are yet to be put together.
    pending: VecDeque<Place>,
    taken: HashSet<Key>,
    /// The templates whose text is part of a document.
    spliced: HashSet<Key>,
    /// Whether a template is whole definitions. Many documents may interpolate one.
    whole: HashMap<Key, bool>,
}

/// One document while it is put together.
#[derive(Default)]
struct Draft {
    literal: Literal,
    links: Vec<Link>,
    constants: usize,
}

/// Finds the documents of `modules`. `own_tags` mark them too, beside `gql` and `graphql`.
pub fn link(modules: &[Arc<Module>], own_tags: &[String], program: &mut dyn Program) -> Linking {
    let mut linker = Linker {
        program,
        own_tags,
        pending: VecDeque::new(),
        taken: HashSet::new(),
        spliced: HashSet::new(),
        whole: HashMap::new(),
    };
    for place in places(modules) {
        if linker.is_marked(&place) {
            linker.take(place);
        }
    }
    let mut documents = Vec::new();
    while let Some(place) = linker.pending.pop_front() {
        if let Some(document) = linker.document(&place) {
            documents.push((place, document));
        }
    }

    let mut linking = Linking::default();
    for (place, document) in documents {
        // A list of fields may be marked too, for the sake of an editor's colours.
        let is_only_a_part = linker.spliced.contains(&place.key())
            && !looks_like_graphql(document.embedded.source.text());
        if !is_only_a_part {
            linking.documents.push(document);
        }
    }
    for place in places(modules) {
        let is_read = linker.taken.contains(&place.key()) || linker.spliced.contains(&place.key());
        if !is_read {
            let location = place.module.location(&place.template().range);
            let text = own_text(&place).finish(location, None).source;
            linking
                .unchecked
                .extend(operations_in_text(&text).into_iter().take(1));
        }
    }
    linking
}

fn places(modules: &[Arc<Module>]) -> impl Iterator<Item = Place> {
    modules.iter().flat_map(|module| {
        module.templates.keys().map(|&start| Place {
            module: module.clone(),
            start,
        })
    })
}

/// The text of a template, with every interpolation blank.
fn own_text(place: &Place) -> Literal {
    let module = &place.module;
    let mut literal = Literal::default();
    for part in &place.template().parts {
        match part {
            Part::Text(range) => literal.push(&module.file, range.clone()),
            Part::Verbatim(range) => literal.push_verbatim(&module.file, range.clone()),
            Part::Interpolation { range, .. } => literal.push_blank(module.location(range)),
        }
    }
    literal
}

impl Linker<'_> {
    fn take(&mut self, place: Place) {
        if self.taken.insert(place.key()) {
            self.pending.push_back(place);
        }
    }

    fn is_marked(&mut self, place: &Place) -> bool {
        let tag = match &place.template().mark {
            Mark::None => return false,
            Mark::Declared => return true,
            Mark::Tag(tag) | Mark::Call(tag) => tag,
        };
        if follow(&place.module, tag, self.own_tags, &mut Alone).is_a_tag {
            return true;
        }
        // Another file may have renamed the tag, but most tags are not worth reading one for.
        looks_like_graphql(own_text(place).text())
            && follow(&place.module, tag, self.own_tags, self.program).is_a_tag
    }

    fn document(&mut self, place: &Place) -> Option<Linked> {
        let template = place.template();
        let mut draft = Draft::default();
        self.splice(place, &mut draft, 0);
        for companion in &template.companions {
            if let Some(end) = self.end_of(&place.module, companion) {
                draft.links.extend(self.link_to(&end));
            }
        }
        let text = draft.literal.text();
        first_significant_line(text)?;
        let mut library = None;
        let mut has_relays_form = false;
        match &template.mark {
            // Functions of these names take URLs and the like too.
            Mark::Call(_) if !looks_like_graphql(text) => return None,
            Mark::Call(tag) => library = follow(&place.module, tag, &[], &mut Alone).library,
            Mark::Tag(tag) => {
                has_relays_form = tag.path.iter().any(|name| name == "graphql");
                library = follow(&place.module, tag, &[], self.program).library;
            }
            Mark::None | Mark::Declared => {}
        }
        let location = place.module.location(&template.range);
        Some(Linked {
            embedded: draft.literal.finish(location, None),
            links: draft.links,
            library,
            has_relays_form,
        })
    }

    /// Adds the text of a template to a document.
    fn splice(&mut self, place: &Place, draft: &mut Draft, depth: usize) {
        let module = &place.module;
        let stands_alone = depth == 0 && own_text(place).text().trim().is_empty();
        for part in &place.template().parts {
            match part {
                Part::Text(range) => draft.literal.push(&module.file, range.clone()),
                Part::Verbatim(range) => draft.literal.push_verbatim(&module.file, range.clone()),
                Part::Interpolation { range, reference } => {
                    let is_between = takes_a_definition(draft.literal.text());
                    let end = reference.as_ref().and_then(|it| self.end_of(module, it));
                    if is_between && let Some(link) = end.as_ref().and_then(|it| self.link_to(it)) {
                        draft.links.push(link);
                        draft.literal.push_blank(module.location(range));
                    } else if let Some(End::Literal(constant)) = end
                        && self.can_splice(&constant, draft, depth)
                    {
                        draft.constants += 1;
                        self.spliced.insert(constant.key());
                        self.splice(&constant, draft, depth + 1);
                    } else if is_between && !stands_alone {
                        // It is taken for a fragment, which is then found by its name.
                        draft.literal.push_blank(module.location(range));
                    } else {
                        draft.literal.push_hole(module.location(range));
                    }
                }
            }
        }
    }

    fn can_splice(&mut self, constant: &Place, draft: &Draft, depth: usize) -> bool {
        let has_room = depth < DEEPEST_CONSTANT
            && draft.constants < MOST_CONSTANTS
            && draft.literal.text().len() < LONGEST_TEXT;
        // Nobody knows what another tag or function makes of its text.
        has_room && (matches!(constant.template().mark, Mark::None) || self.is_marked(constant))
    }

    fn end_of(&mut self, module: &Arc<Module>, reference: &Reference) -> Option<End> {
        follow(module, reference, self.own_tags, self.program).end
    }

    fn is_whole(&mut self, place: &Place) -> bool {
        if let Some(&known) = self.whole.get(&place.key()) {
            return known;
        }
        let own = own_text(place);
        let is_whole = first_significant_line(own.text()).is_some()
            && takes_a_definition(own.text())
            && (looks_like_graphql(own.text()) || self.is_marked(place));
        self.whole.insert(place.key(), is_whole);
        is_whole
    }

    /// Takes what a name stands for as a document of its own, if it is whole definitions.
    fn link_to(&mut self, end: &End) -> Option<Link> {
        let place = match end {
            End::Literal(place) => place,
            End::Graphql(name) => {
                let file = name.clone();
                return Some(Link { file, start: None });
            }
        };
        if !self.is_whole(place) {
            return None;
        }
        self.take(place.clone());
        Some(Link {
            file: place.module.file.name().to_owned(),
            start: Some(place.template().range.start as u32),
        })
    }
}
