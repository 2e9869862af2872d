//! Puts the config and the flags together into the contracts to cut.

use std::path::{Path, PathBuf};

use tagcut::internal::Pattern;
use tagcut::{Filter, Location, Policy, Source, Span, Unreachable};
use tagcut_project::internal::NamedContract;

use crate::args::{FilterArgs, Reach};
use crate::failure::{Failure, Outcome};
use crate::project::Project;

/// A contract to cut.
#[derive(Clone)]
pub(crate) struct Request<'a> {
    /// Without what operations use, which depends on the schema.
    pub filter: Filter,
    pub policy: Policy,
    /// Its entry in the config, if it has one.
    pub named: Option<&'a NamedContract>,
    /// The documents of `--show-used`.
    pub show_used: Vec<PathBuf>,
}

impl<'a> Request<'a> {
    pub(crate) fn name(&self) -> Option<&'a str> {
        self.named.map(|named| named.name.as_str())
    }

    pub(crate) fn lowers_tagged_types(&self) -> bool {
        self.named.is_some_and(|named| named.lower_tagged)
    }

    /// Each list of documents whose needs are shown, with the folder that it is relative to.
    pub(crate) fn used_documents<'r>(
        &'r self,
        config_folder: &'r Path,
    ) -> impl Iterator<Item = (&'r Path, &'r [PathBuf])> {
        let of_config = self
            .named
            .map(|named| (config_folder, &named.show_used[..]));
        of_config
            .into_iter()
            .chain([(Path::new(""), &self.show_used[..])])
            .filter(|(_, documents)| !documents.is_empty())
    }

    /// Adds the flags that go with any source of tags.
    pub(crate) fn with_options(self, args: &FilterArgs) -> Outcome<Self> {
        let mut filter = match args.hide_unreachable {
            Some(Reach::Apollo) => self.filter.unreachable(Unreachable::Hide),
            Some(Reach::Strict) => self.filter.unreachable(Unreachable::HideStrictly),
            None => self.filter,
        };
        if args.cascade {
            filter = filter.cascade(true);
        }
        if args.include_referenced {
            filter = filter.include_referenced(true);
        }
        for (flag, patterns) in [("--show", &args.show), ("--hide", &args.hide)] {
            for text in patterns {
                filter = filter.with_pattern_at(text, pattern_of_flag(flag, text)?.1);
            }
        }
        if !args.show.is_empty() {
            filter = filter.show(&args.show);
        }
        let filter = filter
            .hide(&args.hide)
            .keep_directives(&args.keep_directive);
        Ok(Self {
            filter,
            show_used: args.show_used.clone(),
            ..self
        })
    }
}

/// A pattern, and a place that is named after its flag.
pub(crate) fn pattern_of_flag(flag: &str, text: &str) -> Outcome<(Pattern, Location)> {
    let location = Source::new(flag, text).location(Span::new(0, text.len() as u32));
    Ok((Pattern::parse(text)?, location))
}

impl<'a> Project<'a> {
    /// The contract that the flags ask for.
    pub(crate) fn request(&mut self, args: &FilterArgs) -> Outcome<Request<'a>> {
        if let [first, second, ..] = args.sources()[..] {
            let help = "a filter has one source: tag flags, a key, or a named contract";
            return Err(Failure::usage(
                format!("`{first}` and `{second}` cannot be used together"),
                help,
            ));
        }
        if args
            .include
            .iter()
            .chain(&args.exclude)
            .any(|tag| tag.trim().is_empty())
        {
            return Err(Failure::usage(
                "a tag is empty",
                "an unset variable or a stray comma gives this",
            ));
        }
        let filter = match (&args.contract, &args.key, &args.key_file) {
            (Some(name), ..) => {
                return self
                    .named_request(self.config.contract(name)?)?
                    .with_options(args);
            }
            (_, Some(json), _) => from_key(&Source::new("--key", json.as_str()))?,
            (.., Some(path)) => from_key(&self.inputs.read_file(path)?)?,
            _ if args.include.is_empty() => Filter::new().exclude(&args.exclude),
            _ => Filter::new().include(&args.include).exclude(&args.exclude),
        };
        Request {
            filter,
            policy: self.policy()?,
            named: None,
            show_used: Vec::new(),
        }
        .with_options(args)
    }

    /// Like [`request`](Self::request), but every contract of the config if the flags choose no elements.
    pub(crate) fn requests(&mut self, args: &FilterArgs) -> Outcome<Vec<Request<'a>>> {
        if args.choose_elements() || self.config.contracts.is_empty() {
            return Ok(vec![self.request(args)?]);
        }
        self.config
            .contracts
            .iter()
            .map(|named| self.named_request(named)?.with_options(args))
            .collect()
    }

    pub(crate) fn named_request(&self, named: &'a NamedContract) -> Outcome<Request<'a>> {
        let policy = self.with_flags(named.policy.clone())?;
        Ok(Request {
            filter: named.filter.clone(),
            policy,
            named: Some(named),
            show_used: Vec::new(),
        })
    }
}

/// A malformed key keeps the command from running, as a malformed config does.
fn from_key(key: &Source) -> Outcome<Filter> {
    Filter::from_key(key).map_err(|faults| {
        faults
            .into_iter()
            .next()
            .map_or(Failure::Rejected, Failure::from)
    })
}
