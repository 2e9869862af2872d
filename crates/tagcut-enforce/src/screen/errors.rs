//! Writes a response's errors. Whether one of the server's may pass is decided by its path, and never
//! by its words: a client that can have its input echoed could otherwise test names.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use tagcut_schema::{ElementId, TypeKind};

use super::data::applies_to;
use super::trail::{START, Spot, Step, Visit, steps_to};
use super::{BadResponse, Withheld, note, push_extensions};
use crate::checked::Checked;
use crate::json::{self, push_comma, push_key};
use crate::plan::{Node, Plan, ROOT, Shape};
use crate::refusal::location_json;
use crate::settings::Messages;

const NOT_AVAILABLE: &str = "\"This value is not available.\"";
const MASKED: &str = "\"The request could not be completed.\"";

/// `nulled` are the places of hidden values, each of which gets the plain error.
pub(super) fn write(
    checked: &Checked,
    trail: &[Visit],
    of_server: &[&str],
    nulled: &[Spot],
    withheld: &mut Vec<Withheld>,
    out: &mut String,
) -> Result<(), BadResponse> {
    let needs_data = !nulled.is_empty() && !of_server.is_empty();
    let mut writer = Writer {
        // So far, `out` is an open object with `data`.
        beside_hidden: needs_data.then(|| serde_json::from_str(&format!("{out}}}"))),
        checked,
        plan: &checked.operation.plan,
        trail,
        visits: HashMap::new(),
        reported: HashSet::new(),
        out,
    };
    push_key(writer.out, "errors");
    writer.out.push('[');
    for &spot in nulled {
        let path = steps_to(trail, spot);
        let owner = owner_of(trail, spot);
        writer.not_available(&Place { path, owner });
        writer.check_size()?;
    }
    if !of_server.is_empty() {
        for (position, visit) in trail.iter().enumerate() {
            writer
                .visits
                .extend(visit.spot.map(|spot| (spot, position)));
        }
    }
    for error in of_server {
        writer.pass_or_mask(error, withheld);
        writer.check_size()?;
    }
    writer.out.push(']');
    Ok(())
}

/// A gateway may give a path to a subgraph's refusal of a whole request. Its code still tells.
fn is_of_a_request(extensions: Option<&str>) -> bool {
    let members = extensions.and_then(json::members).unwrap_or_default();
    let mut codes = members.iter().filter(|(name, _)| name == "code");
    codes.any(|(_, code)| {
        matches!(
            *code,
            "\"GRAPHQL_VALIDATION_FAILED\"" | "\"GRAPHQL_PARSE_FAILED\""
        )
    })
}

/// The type of the nearest object around a spot.
fn owner_of(trail: &[Visit], spot: Spot) -> Option<ElementId> {
    let mut spots = std::iter::successors(Some(spot), |inner| trail[inner.holder].spot);
    spots.find_map(|spot| trail[spot.holder].ty)
}

/// A path that is made of the client's own keys.
#[derive(Default)]
struct Place {
    path: Vec<Step>,
    /// The type of the object that has its last field, if that is known.
    owner: Option<ElementId>,
}

enum Verdict {
    /// Every object on the way is one that the contract shows.
    Visible(Place),
    /// It ends at the first object that is hidden, or whose type can no longer be told.
    Doubtful(Place),
    OfTheRequest,
}

struct Writer<'a> {
    checked: &'a Checked,
    plan: &'a Plan,
    trail: &'a [Visit],
    visits: HashMap<Spot, usize>,
    /// The paths that have the plain error. A second would tell how much has failed in there.
    reported: HashSet<Vec<Step>>,
    /// If a value was withheld, the screened response.
    beside_hidden: Option<serde_json::Result<serde_json::Value>>,
    out: &'a mut String,
}

impl Writer<'_> {
    fn pass_or_mask(&mut self, error: &str, withheld: &mut Vec<Withheld>) {
        let members = json::members(error).unwrap_or_default();
        let member = |name: &str| {
            members
                .iter()
                .find(|(key, _)| key == name)
                .map(|&(_, value)| value)
        };
        let path = member("path").and_then(json::items).unwrap_or_default();
        let disclosure = &self.checked.served.disclosure;
        let (place, may_pass) = match self.follow(&path) {
            Verdict::Visible(place) if self.may_be_misplaced(&place) => {
                return self.note_error_inside(&place, withheld);
            }
            Verdict::Visible(place) if is_of_a_request(member("extensions")) => {
                (place, disclosure.messages == Messages::All)
            }
            Verdict::Visible(place) => (place, disclosure.messages != Messages::None),
            Verdict::OfTheRequest => (Place::default(), disclosure.messages == Messages::All),
            Verdict::Doubtful(place) => {
                self.note_error_inside(&place, withheld);
                return self.not_available(&place);
            }
        };
        if !may_pass && (place.path.is_empty() || is_of_a_request(member("extensions"))) {
            note(withheld, Withheld::RequestError);
        }
        let message = member("message").filter(|message| may_pass && message.starts_with('"'));
        self.begin(message.unwrap_or(MASKED), &place);
        push_extensions(self.out, member("extensions"), &disclosure.error_extensions);
        self.out.push('}');
    }

    /// A field that has failed is null. Some gateways give an error another item's index, so one
    /// at a value may really be of a hidden object, if there is any.
    fn may_be_misplaced(&self, place: &Place) -> bool {
        let mut value = match &self.beside_hidden {
            None => return false,
            Some(Err(_)) => return true,
            Some(Ok(response)) => &response["data"],
        };
        for step in &place.path {
            value = match *step {
                Step::Key(node) => &value[&*self.plan.nodes[node].key],
                Step::Index(index) => &value[index],
            };
        }
        !value.is_null()
    }

    fn note_error_inside(&self, place: &Place, withheld: &mut Vec<Withheld>) {
        if let Some(field) = self.last_field(place).and_then(|node| node.uses.first()) {
            note(withheld, Withheld::ErrorInside(field.definition));
        }
    }

    /// Follows a server's path through the plan, and through the data as far as that is left.
    fn follow(&self, path: &[&str]) -> Verdict {
        let mut place = Place::default();
        let mut node = &self.plan.nodes[ROOT];
        let mut visit = (!self.trail.is_empty()).then_some(START);
        for segment in path {
            let step = if let Ok(index) = segment.parse() {
                Step::Index(index)
            } else {
                let ty = visit.and_then(|position| self.trail[position].ty);
                let child = json::string(segment).and_then(|key| self.plan.child(node, &key));
                // A key that the client did not write, such as an added alias, ends the path too.
                let child = child
                    .filter(|&it| !matches!(self.plan.nodes[it].shape, Shape::Introspection(_)));
                let is_known = node.shape != Shape::Typed || ty.is_some();
                match child {
                    Some(child) if is_known || self.tells_the_type(child) => {
                        place.owner = ty;
                        node = &self.plan.nodes[child];
                        Step::Key(child)
                    }
                    _ if place.path.is_empty() => return Verdict::OfTheRequest,
                    _ => return Verdict::Doubtful(place),
                }
            };
            place.path.push(step);
            if self.reported.contains(&place.path) {
                return Verdict::Doubtful(place);
            }
            visit = visit.and_then(|holder| self.visits.get(&Spot { holder, step }).copied());
        }
        if self.last_field(&place).is_none() {
            return Verdict::OfTheRequest;
        }
        Verdict::Visible(place)
    }

    /// Whether a key is selected only on object types, so that whatever has it is one of those.
    fn tells_the_type(&self, node: usize) -> bool {
        let schema = self.checked.served.schema();
        self.plan.nodes[node].uses.iter().all(|field| {
            let parent = schema.element(field.parent).as_type();
            parent.is_some_and(|ty| ty.kind() == TypeKind::Object)
        })
    }

    fn not_available(&mut self, place: &Place) {
        if self.reported.insert(place.path.clone()) {
            self.begin(NOT_AVAILABLE, place);
            self.out.push('}');
        }
    }

    /// Writes an error's message, its locations in the client's own document, and its path.
    fn begin(&mut self, message: &str, place: &Place) {
        push_comma(self.out);
        self.out.extend(["{\"message\":", message]);
        if place.path.is_empty() {
            return;
        }
        self.out.extend([
            ",\"locations\":[",
            &self.locations(place).join(","),
            "],\"path\":[",
        ]);
        for step in &place.path {
            push_comma(self.out);
            // Writing to a `String` cannot fail.
            let _ = match *step {
                Step::Key(node) => write!(self.out, "\"{}\"", self.plan.nodes[node].key),
                Step::Index(index) => write!(self.out, "{index}"),
            };
        }
        self.out.push(']');
    }

    fn locations(&self, place: &Place) -> Vec<String> {
        const MOST_LOCATIONS: usize = 8;
        let schema = self.checked.served.schema();
        let owner = place.owner.and_then(|id| schema.element(id).as_type());
        let fields = self
            .last_field(place)
            .into_iter()
            .flat_map(|node| &node.uses);
        let applying = fields.filter(|field| owner.is_none_or(|ty| applies_to(schema, field, ty)));
        let document = &self.checked.operation.document;
        applying
            .take(MOST_LOCATIONS)
            .map(|it| location_json(&document.location(it.span)))
            .collect()
    }

    fn last_field(&self, place: &Place) -> Option<&Node> {
        place.path.iter().rev().find_map(|step| match *step {
            Step::Key(node) => Some(&self.plan.nodes[node]),
            Step::Index(_) => None,
        })
    }

    fn check_size(&self) -> Result<(), BadResponse> {
        if self.out.len() > self.checked.served.limits.response_bytes {
            return Err(BadResponse::TooLarge);
        }
        Ok(())
    }
}
