//! `${env.NAME}`, `${env.NAME:-default}` and `${file.PATH}`, as rover has them.

use std::path::Path;

use tagcut::{Diagnostic, Source};

use crate::codes;
use crate::failure::Fallible;
use crate::input::Inputs;

const KNOWN_VARIABLES: &str = "write `${env.NAME}`, `${env.NAME:-default}` or `${file.PATH}`";

/// Fills in the variables of a config's values.
pub struct Variables<'a> {
    pub inputs: &'a mut Inputs,
    /// What `${file.PATH}` is relative to.
    pub folder: &'a Path,
}

impl Variables<'_> {
    /// No error quotes a value, since it may be a secret.
    pub fn expand(&mut self, text: &str) -> Fallible<String> {
        self.expand_all(text, false)
    }

    /// What follows a stray `${` may be part of the secret, so that is not quoted either.
    pub(crate) fn expand_secret(&mut self, text: &str) -> Fallible<String> {
        let mut openings = text.split("${").skip(1);
        if openings.any(|rest| !rest.starts_with("env.") && !rest.starts_with("file.")) {
            let message = "this has a `${` that is no variable that tagcut knows".to_owned();
            return Err(invalid(message).with_help(KNOWN_VARIABLES).into());
        }
        self.expand(text)
    }

    /// A description may have any other `${`, which is left as it is.
    pub(crate) fn expand_in_sdl(&mut self, text: &str) -> Fallible<String> {
        self.expand_all(text, true)
    }

    fn expand_all(&mut self, text: &str, keeps_others: bool) -> Fallible<String> {
        let mut expanded = String::new();
        let mut rest = text;
        while let Some((before, after)) = rest.split_once("${") {
            expanded += before;
            rest = after;
            if keeps_others && !after.starts_with("env.") && !after.starts_with("file.") {
                expanded += "${";
                continue;
            }
            let Some((variable, after)) = after.split_once('}') else {
                return Err(invalid("this `${` is not closed".to_owned()).into());
            };
            expanded += &self.value_of(variable)?;
            rest = after;
            if expanded.len() > Source::MAX_BYTES {
                return Err(invalid(
                    "this is too long once its variables are filled in".to_owned(),
                )
                .into());
            }
        }
        Ok(expanded + rest)
    }

    fn value_of(&mut self, variable: &str) -> Fallible<String> {
        if let Some(path) = variable.strip_prefix("file.") {
            let source = self.inputs.read_file(&self.folder.join(path))?;
            return Ok(source
                .text()
                .trim_start_matches('\u{feff}')
                .trim_end()
                .to_owned());
        }
        let Some(variable) = variable.strip_prefix("env.") else {
            let message = format!("`${{{variable}}}` is no variable that tagcut knows");
            return Err(invalid(message).with_help(KNOWN_VARIABLES).into());
        };
        let (name, default) = match variable.split_once(":-") {
            Some((name, default)) => (name, Some(default.to_owned())),
            None => (variable, None),
        };
        std::env::var(name).ok().or(default).ok_or_else(|| {
            let message = format!("the environment variable `{name}` is not set");
            invalid(message)
                .with_help(format!("set it, or give a default: `${{env.{name}:-…}}`"))
                .into()
        })
    }
}

fn invalid(message: String) -> Diagnostic {
    Diagnostic::new(&codes::INVALID_CONFIG, message)
}
