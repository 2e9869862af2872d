//! <https://spec.graphql.org/September2025/#sec-Coercing-Variable-Values>, against the contract.
//!
//! Each value is written anew as it is checked. No default is filled in: the server applies its own.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tagcut_diagnostics::Location;
use tagcut_schema::{ElementId, Origin, Type, TypeKind, TypeRef};
use tagcut_syntax::ast::VariableDefinition;

use crate::json::{self, Fault, Read, Reader, push_comma, push_key};
use crate::operation::Operation;
use crate::refusal::{MOST_ERRORS, Refusal, RefusalKind};
use crate::request::Request;
use crate::served::Served;

/// A deeper value would need more of the call stack than a setting should be able to ask for.
const MOST_DEPTH: usize = 256;

/// The JSON of each declared variable, if it was given.
pub(crate) fn coerce(
    served: &Arc<Served>,
    operation: &Operation,
    request: &Request<'_>,
) -> Result<Vec<Option<String>>, Refusal> {
    let given = given_values(request)?;
    let mut coercer = Coercer {
        most_depth: served.limits.variable_depth.min(MOST_DEPTH),
        files: request.files.iter().map(String::as_str).collect(),
        out: String::new(),
        path: Vec::new(),
        messages: Vec::new(),
        suspects: Vec::new(),
    };
    let mut values = Vec::new();
    let mut faults = Vec::<(Location, String)>::new();
    let declared = operation
        .definition()
        .into_iter()
        .flat_map(|it| it.variables());
    for (variable, &is_sent) in declared.zip(&operation.sends_variable) {
        let json = given.get(variable.name().text()).copied();
        let files_before = coercer.files.len();
        let value = coercer
            .variable(served, variable, json)
            .map_err(|fault| coercer.refusal(fault))?;
        values.push(value);
        if !is_sent && coercer.files.len() < files_before {
            return Err(misplaced_file());
        }
        faults.extend(
            coercer
                .messages
                .drain(..)
                .map(|message| (variable.location(), message)),
        );
        if faults.len() >= MOST_ERRORS {
            break;
        }
    }
    if !faults.is_empty() {
        return Err(Refusal::of_variables(served, &faults, coercer.suspects));
    }
    if !coercer.files.is_empty() {
        return Err(misplaced_file());
    }
    Ok(values)
}

fn given_values<'r>(request: &'r Request<'_>) -> Result<HashMap<Cow<'r, str>, &'r str>, Refusal> {
    let mut given = HashMap::new();
    let Some(variables) = &request.variables else {
        return Ok(given);
    };
    let Some(members) = json::members(variables) else {
        return Err(Refusal::malformed("`variables` must be an object"));
    };
    for (name, value) in members {
        if given.insert(name, value).is_some() {
            return Err(Refusal::malformed("a variable is given twice"));
        }
    }
    Ok(given)
}

fn misplaced_file() -> Refusal {
    let message = "a file must take the place of a null that is given for a custom scalar";
    Refusal::new(RefusalKind::Variables, "MISPLACED_FILE", message)
}

enum Step<'a> {
    Field(&'a str),
    Item(usize),
}

struct Coercer<'a> {
    most_depth: usize,
    /// The paths of the files whose places have not been met yet.
    files: HashSet<&'a str>,
    out: String,
    /// It starts with the name of the variable.
    path: Vec<Step<'a>>,
    messages: Vec<String>,
    /// The coordinates that unknown names would have, for the owner's log.
    suspects: Vec<String>,
}

impl<'a> Coercer<'a> {
    fn variable(
        &mut self,
        served: &'a Served,
        variable: VariableDefinition<'a>,
        json: Option<&str>,
    ) -> Read<Option<String>> {
        let ty = served
            .schema()
            .resolve(variable.ty())
            .ok_or(Fault::Malformed)?;
        self.path.clear();
        self.path.push(Step::Field(variable.name().text()));
        let Some(json) = json else {
            if ty.is_non_null() && variable.default_value().is_none() {
                self.report(format_args!("is required, with the type `{ty}`"));
            }
            return Ok(None);
        };
        self.value(&mut Reader::new(json), ty)?;
        Ok(Some(std::mem::take(&mut self.out)))
    }

    fn refusal(&self, fault: Fault) -> Refusal {
        if fault == Fault::Malformed {
            return Refusal::malformed("a variable is not valid JSON");
        }
        let message = format!("a variable is nested more than {} deep", self.most_depth);
        Refusal::new(RefusalKind::TooComplex, "VARIABLE_TOO_DEEP", &message)
    }

    fn value(&mut self, reader: &mut Reader<'_>, ty: TypeRef<'a>) -> Read {
        let first = reader.peek();
        if matches!(first, b'{' | b'[') && self.path.len() > self.most_depth {
            return Err(Fault::TooDeep);
        }
        if first == b'n' {
            self.out.push_str(reader.value()?);
            if !self.takes_a_file(ty) && ty.is_non_null() {
                self.report(format_args!("must not be null, since its type is `{ty}`"));
            }
            return Ok(());
        }
        match (ty.item(), ty.named().kind(), first) {
            (Some(item), _, b'[') => self.list(reader, item),
            // A single value stands for a list of one, and the server will see it so too.
            (Some(item), ..) => self.value(reader, item),
            (None, TypeKind::InputObject, b'{') => self.object(reader, ty.named()),
            (None, TypeKind::Enum, b'"') => self.enum_value(reader, ty.named()),
            (None, kind, _) => {
                let json =
                    reader.value_within((self.most_depth + 1).saturating_sub(self.path.len()))?;
                if kind != TypeKind::Scalar || !fits_scalar(json, ty.named()) {
                    self.report(format_args!("is not a value of the type `{}`", ty.named()));
                }
                self.out.push_str(json);
                Ok(())
            }
        }
    }

    fn list(&mut self, reader: &mut Reader<'_>, item: TypeRef<'a>) -> Read {
        reader.open(b'[')?;
        self.out.push('[');
        let mut index = 0;
        while reader.next_item()? {
            push_comma(&mut self.out);
            self.inside(Step::Item(index), reader, item)?;
            index += 1;
        }
        self.out.push(']');
        Ok(())
    }

    fn object(&mut self, reader: &mut Reader<'_>, ty: Type<'a>) -> Read {
        reader.open(b'{')?;
        self.out.push('{');
        let mut given = FxHashSet::default();
        let mut has_null = false;
        while let Some(name) = reader.next_key()? {
            let Some(field) = ty.member(&name).and_then(|member| member.as_input_value()) else {
                self.report_unknown(
                    ty,
                    &name,
                    format_args!("has a field `{name}`, which `{ty}` does not have"),
                );
                reader.value()?;
                continue;
            };
            if !given.insert(ElementId::from(field.id())) {
                self.report(format_args!("has the field `{name}` twice"));
            }
            push_key(&mut self.out, field.name());
            let files_before = self.files.len();
            let is_null = reader.peek() == b'n';
            self.inside(Step::Field(field.name()), reader, field.ty())?;
            has_null |= is_null && self.files.len() == files_before;
        }
        self.out.push('}');

        for required in ty.required_members() {
            if !given.contains(&required.id()) {
                self.report(format_args!(
                    "lacks the required field `{}`",
                    required.name()
                ));
            }
        }
        if ty.is_one_of() && (given.len() != 1 || has_null) {
            self.report(format_args!(
                "must have exactly one field of `{ty}`, which is not null"
            ));
        }
        Ok(())
    }

    fn enum_value(&mut self, reader: &mut Reader<'_>, ty: Type<'a>) -> Read {
        let name = reader.decoded_string()?;
        match ty.member(&name) {
            Some(value) => self.out.extend(["\"", value.name(), "\""]),
            None => self.report_unknown(
                ty,
                &name,
                format_args!("is `{name}`, which is not a value of `{ty}`"),
            ),
        }
        Ok(())
    }

    fn inside(&mut self, step: Step<'a>, reader: &mut Reader<'_>, ty: TypeRef<'a>) -> Read {
        self.path.push(step);
        self.value(reader, ty)?;
        self.path.pop();
        Ok(())
    }

    fn takes_a_file(&mut self, ty: TypeRef<'a>) -> bool {
        let named = ty.named();
        let is_custom_scalar =
            !ty.is_list() && named.kind() == TypeKind::Scalar && named.origin() != Origin::BuiltIn;
        !self.files.is_empty()
            && is_custom_scalar
            && self
                .files
                .remove(format!("variables.{}", self.path_text()).as_str())
    }

    fn report_unknown(&mut self, ty: Type<'a>, name: &str, fault: std::fmt::Arguments<'_>) {
        if self.suspects.len() < MOST_ERRORS {
            self.suspects.push(format!("{ty}.{name}"));
        }
        self.report(fault);
    }

    fn report(&mut self, fault: std::fmt::Arguments<'_>) {
        if self.messages.len() < MOST_ERRORS {
            self.messages
                .push(format!("the variable `${}` {fault}", self.path_text()));
        }
    }

    fn path_text(&self) -> String {
        let mut steps = Vec::new();
        for step in &self.path {
            steps.push(match step {
                Step::Field(name) => (*name).to_owned(),
                Step::Item(index) => index.to_string(),
            });
        }
        steps.join(".")
    }
}

/// A custom scalar takes any JSON. As in JavaScript, `1.0` is a whole number.
fn fits_scalar(json: &str, ty: Type<'_>) -> bool {
    let is_string = json.starts_with('"');
    let number = || json.parse::<f64>().ok().filter(|number| number.is_finite());
    let whole_number = || number().filter(|number| number.fract() == 0.0);
    match ty.name() {
        "Int" => whole_number()
            .is_some_and(|it| (f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&it)),
        "Float" => number().is_some(),
        "String" => is_string,
        "Boolean" => json == "true" || json == "false",
        "ID" => is_string || whole_number().is_some(),
        _ => true,
    }
}
