//! Takes out of a server's response all that the contract does not show.

mod data;
mod errors;
mod trail;

use std::fmt;
use std::sync::Arc;

use tagcut_schema::ElementId;

use crate::checked::Checked;
use crate::json::{self, Fault, Reader, push_comma, quoted};
use crate::reason::Reason;
use crate::served::Served;
use data::DataScreen;

/// A response that is safe to send to the client.
#[derive(Clone)]
pub struct Screened {
    json: String,
    has_data: bool,
    served: Arc<Served>,
    withheld: Vec<Withheld>,
}

/// Something that the client did not get. Alike ones count once.
#[derive(Clone, PartialEq)]
enum Withheld {
    /// The value of a field, with the coordinate that its type or enum value would have.
    Value(ElementId, Option<String>),
    /// The message of an error in an object that is hidden, or whose type cannot be told.
    ErrorInside(ElementId),
    /// The message of an error about the whole request.
    RequestError,
}

/// Why nothing of a server's answer can be passed on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BadResponse {
    /// It is not JSON, or has neither `data` nor `errors`.
    NotGraphql,
    /// It is past [`Limits::response_bytes`](crate::Limits::response_bytes).
    TooLarge,
}

impl From<Fault> for BadResponse {
    fn from(_: Fault) -> Self {
        Self::NotGraphql
    }
}

pub(crate) fn response(checked: &Checked, body: &[u8]) -> Result<Screened, BadResponse> {
    if body.len() > checked.served.limits.response_bytes {
        return Err(BadResponse::TooLarge);
    }
    let mut reader = Reader::new(str::from_utf8(body).map_err(|_| BadResponse::NotGraphql)?);
    let mut screen = DataScreen::new(checked, body.len());
    let mut has_data = false;
    let mut errors = Vec::new();
    let mut extensions = None;
    screen.out.push('{');
    reader.open(b'{')?;
    while let Some(key) = reader.next_key()? {
        match &*key {
            "data" if has_data => return Err(BadResponse::NotGraphql),
            "data" => {
                screen.out.push_str("\"data\":");
                screen.data(&mut reader)?;
                has_data = true;
            }
            // What is done with an error depends on the data, which may come later.
            "errors" => errors.extend(json::items(reader.value()?).unwrap_or_default()),
            "extensions" => extensions = Some(reader.value()?),
            _ => _ = reader.value()?,
        }
    }
    reader.finish()?;
    if !has_data && errors.is_empty() {
        return Err(BadResponse::NotGraphql);
    }

    let DataScreen {
        mut out,
        trail,
        nulled,
        mut withheld,
        ..
    } = screen;
    if !errors.is_empty() || !nulled.is_empty() {
        errors::write(checked, &trail, &errors, &nulled, &mut withheld, &mut out)?;
    }
    push_extensions(&mut out, extensions, &checked.served.disclosure.extensions);
    out.push('}');
    Ok(Screened {
        json: out,
        has_data,
        served: checked.served.clone(),
        withheld,
    })
}

/// Writes an `extensions` member with those of its members that may pass, if there are any.
fn push_extensions(out: &mut String, extensions: Option<&str>, allowed: &[String]) {
    if allowed.is_empty() {
        return;
    }
    let mut members = extensions.and_then(json::members).unwrap_or_default();
    members.retain(|(name, _)| allowed.iter().any(|it| it == name));
    if members.is_empty() {
        return;
    }
    out.push_str(",\"extensions\":{");
    for (name, value) in members {
        push_comma(out);
        out.extend([&quoted(&name), ":", value]);
    }
    out.push('}');
}

fn note(all: &mut Vec<Withheld>, withheld: Withheld) {
    const MOST_NOTED: usize = 20;
    if all.len() < MOST_NOTED && !all.contains(&withheld) {
        all.push(withheld);
    }
}

impl Screened {
    /// The response for the client.
    pub fn json(&self) -> &str {
        &self.json
    }

    /// Takes the response out, and leaves the [reasons](Self::reasons).
    pub fn take_json(&mut self) -> String {
        std::mem::take(&mut self.json)
    }

    /// Whether it has `data`, even null. If not, the server has refused the whole request.
    pub fn has_data(&self) -> bool {
        self.has_data
    }

    /// Whether a value or a message was withheld.
    pub fn withholds(&self) -> bool {
        !self.withheld.is_empty()
    }

    /// What was withheld and why, for the owner's log.
    pub fn reasons(&self) -> Vec<Reason> {
        self.withheld.iter().map(|it| self.reason(it)).collect()
    }

    fn reason(&self, withheld: &Withheld) -> Reason {
        let about = |code, field: &ElementId, words: &str| {
            let field = self.served.schema().element(*field).to_string();
            Reason::explained(code, field.clone(), &format!("`{field}` {words}"))
        };
        match withheld {
            Withheld::Value(field, coordinate) => {
                let hidden = coordinate
                    .as_ref()
                    .and_then(|it| Reason::if_hidden(&self.served.whole, it));
                // What the schema does not have may be data, so it is not named.
                let words = "returned what the schema does not have there";
                hidden.unwrap_or_else(|| about("NOT_IN_SCHEMA", field, words))
            }
            Withheld::ErrorInside(field) => about(
                "MASKED_ERROR",
                field,
                "has an error in an object that may be hidden",
            ),
            Withheld::RequestError => Reason::of_code("MASKED_ERROR").because(
                "the server refused the whole request, and its message may hold data or hidden names",
            ),
        }
    }
}

impl fmt::Debug for Screened {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Screened")
            .field("json", &self.json)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for BadResponse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotGraphql => "the server's answer is not GraphQL",
            Self::TooLarge => "the server's answer is too large",
        })
    }
}

impl std::error::Error for BadResponse {}
