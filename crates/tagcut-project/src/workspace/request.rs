//! Puts the config and a selection together into the contracts to cut.

use std::path::PathBuf;
use std::sync::Arc;

use tagcut::internal::Pattern;
use tagcut::{Diagnostic, Filter, Policy, Source, Span};

use super::Workspace;
use crate::codes;
use crate::config::{NamedContract, WrittenPattern};
use crate::failure::{Failure, Outcome};
use crate::settings::Selection;

/// A contract to cut.
#[derive(Clone)]
pub struct Request {
    /// Without what operations use, which depends on the schema.
    pub filter: Filter,
    pub policy: Policy,
    /// Its entry in the config, if it has one.
    pub named: Option<Arc<NamedContract>>,
    /// The documents of `--show-used`.
    pub show_used: Vec<PathBuf>,
}

impl Request {
    pub fn unnamed(filter: Filter, policy: Policy) -> Self {
        Self {
            filter,
            policy,
            named: None,
            show_used: Vec::new(),
        }
    }

    pub fn name(&self) -> Option<&str> {
        self.named.as_ref().map(|named| named.name.as_str())
    }

    pub fn lowers_tagged_types(&self) -> bool {
        self.named.as_ref().is_some_and(|named| named.lower_tagged)
    }

    /// Adds the options that go with any source of tags.
    pub(crate) fn with_options(self, selection: &Selection) -> Outcome<Self> {
        let mut filter = self.filter;
        if let Some(unreachable) = selection.unreachable {
            filter = filter.unreachable(unreachable);
        }
        if selection.cascade {
            filter = filter.cascade(true);
        }
        if selection.include_referenced {
            filter = filter.include_referenced(true);
        }
        for (flag, patterns) in [("--show", &selection.show), ("--hide", &selection.hide)] {
            for text in patterns {
                filter = filter.with_pattern_at(text, pattern_of_flag(flag, text)?.location);
            }
        }
        if !selection.show.is_empty() {
            filter = filter.show(&selection.show);
        }
        let filter = filter
            .hide(&selection.hide)
            .keep_directives(&selection.keep_directives);
        Ok(Self {
            filter,
            show_used: selection.show_used.clone(),
            ..self
        })
    }
}

/// A pattern, with a place that is named after its flag.
pub(crate) fn pattern_of_flag(flag: &str, text: &str) -> Outcome<WrittenPattern> {
    let location = Source::new(flag, text).location(Span::new(0, text.len() as u32));
    Ok(WrittenPattern {
        pattern: Pattern::parse(text)?,
        location,
    })
}

impl Workspace {
    /// The one contract that a selection asks for.
    pub fn request(&mut self, selection: &Selection) -> Outcome<Request> {
        check_sources(selection)?;
        if let Some(name) = &selection.contract {
            return self
                .named_request(self.config.contract(name)?)?
                .with_options(selection);
        }
        let filter = if let Some(json) = &selection.key {
            from_key(&Source::new("--key", json.as_str()))?
        } else if let Some(path) = &selection.key_file {
            from_key(&self.inputs.read_file(path)?)?
        } else if selection.include.is_empty() {
            Filter::new().exclude(&selection.exclude)
        } else {
            Filter::new()
                .include(&selection.include)
                .exclude(&selection.exclude)
        };
        Request::unnamed(filter, self.policy()?).with_options(selection)
    }

    /// Like [`request`](Self::request), but all the config's contracts if no elements are chosen.
    pub fn requests(&mut self, selection: &Selection) -> Outcome<Vec<Request>> {
        if selection.chooses_elements() || self.config.contracts.is_empty() {
            return Ok(vec![self.request(selection)?]);
        }
        let mut requests = Vec::new();
        for named in &self.config.contracts {
            requests.push(self.named_request(named)?.with_options(selection)?);
        }
        Ok(requests)
    }

    pub fn named_request(&self, named: &Arc<NamedContract>) -> Outcome<Request> {
        let policy = self.with_verdicts(named.policy.clone())?;
        Ok(Request {
            named: Some(named.clone()),
            ..Request::unnamed(named.filter.clone(), policy)
        })
    }

    /// Warns before a contract is published that is none of the config's, but looks as if it were.
    pub fn warn_of_unused_contracts(&mut self, selection: &Selection, policy: &Policy) -> Outcome {
        let Some(first) = self.config.contracts.first() else {
            return Ok(());
        };
        if !selection.sources().is_empty() || !selection.show_used.is_empty() {
            return Ok(());
        }
        let (code, message) = if selection.chooses_by_name() {
            (
                &codes::CONTRACTS_IGNORED,
                "only the patterns apply, so no tag hides anything",
            )
        } else {
            (
                &codes::NO_FILTER,
                "no filter is given, so everything is shown",
            )
        };
        let contracts = self.config.contracts.iter();
        let flags: Vec<_> = contracts
            .map(|named| format!("`--contract {}`", named.name))
            .collect();
        let diagnostic = Diagnostic::new(code, message)
            .at(
                first.location.clone(),
                "the config's contracts apply only when one is named",
            )
            .with_help(format!("pass {}", flags.join(" or ")));
        self.warn(policy, vec![diagnostic])
    }
}

fn check_sources(selection: &Selection) -> Outcome {
    if let [first, second, ..] = selection.sources()[..] {
        let message = format!("`{first}` and `{second}` cannot be used together");
        let help = "a filter has one source: tag flags, a key, or a named contract";
        return Err(Failure::usage(message, help));
    }
    let mut tags = selection.include.iter().chain(&selection.exclude);
    if tags.any(|tag| tag.trim().is_empty()) {
        let help = "an unset variable or a stray comma gives this";
        return Err(Failure::usage("a tag is empty", help));
    }
    Ok(())
}

/// A malformed key keeps the work from running, as a malformed config does.
fn from_key(key: &Source) -> Outcome<Filter> {
    Filter::from_key(key).map_err(|faults| match faults.into_iter().next() {
        Some(fault) => fault.into(),
        None => Failure::Rejected,
    })
}
