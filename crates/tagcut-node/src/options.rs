//! Reads options strictly, since one that is misspelt might hide nothing.

use napi::Result;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tagcut::{Code, Dialect, Filter, Group, Loader, Policy, Source, Unreachable};

use crate::faults::{misuse, refusal};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub(crate) struct LoadOptions {
    merge: bool,
    dialect: Option<String>,
    prelude: Vec<String>,
    allow: Vec<String>,
    deny: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub(crate) struct FilterOptions {
    include: Option<Vec<String>>,
    exclude: Option<Vec<String>>,
    show: Option<Vec<String>>,
    hide: Vec<String>,
    hide_unreachable: serde_json::Value,
    cascade: bool,
    include_referenced: bool,
    keep_directives: Vec<String>,
    allow: Vec<String>,
    deny: Vec<String>,
}

impl LoadOptions {
    pub(crate) fn loader(json: &str) -> Result<Loader> {
        refuse_to_abort()?;
        let options: Self = parse(json)?;
        let mut loader = Loader::new()
            .merge(options.merge)
            .policy(policy(&options.allow, &options.deny)?);
        if let Some(name) = &options.dialect {
            loader = loader.dialect(name.parse::<Dialect>().map_err(misuse)?);
        }
        for name in &options.prelude {
            loader = match name.as_str() {
                "appsync" => loader.appsync_prelude(),
                "cosmo" => loader.cosmo_prelude(),
                other => return Err(misuse(format!("there is no prelude `{other}`"))),
            };
        }
        Ok(loader)
    }
}

impl FilterOptions {
    pub(crate) fn read(json: &str, key: Option<String>) -> Result<(Filter, Policy)> {
        let has_key = key.is_some();
        let mut filter = match key {
            Some(key) => Filter::from_key(&Source::new("key", key)).map_err(refusal)?,
            None => Filter::new(),
        };
        let options: Self = parse(json)?;
        // A key would widen what the options show, so they may only narrow it.
        if has_key && (options.include.is_some() || options.show.is_some()) {
            return Err(misuse("`include` and `show` cannot be used with a key"));
        }
        let unreachable = match options.hide_unreachable {
            serde_json::Value::Null | serde_json::Value::Bool(false) => Unreachable::Keep,
            serde_json::Value::Bool(true) => Unreachable::Hide,
            other if other == "strict" => Unreachable::HideStrictly,
            _ => return Err(misuse("`hideUnreachable` is a boolean or \"strict\"")),
        };
        // An empty list is not the same as none: the guards refuse it.
        if let Some(tags) = options.include {
            filter = filter.include(tags);
        }
        if let Some(patterns) = options.show {
            filter = filter.show(patterns);
        }
        let filter = filter
            .exclude(options.exclude.unwrap_or_default())
            .hide(options.hide)
            .unreachable(unreachable)
            .cascade(options.cascade)
            .include_referenced(options.include_referenced)
            .keep_directives(options.keep_directives);
        Ok((filter, policy(&options.allow, &options.deny)?))
    }
}

pub(crate) fn refuse_to_abort() -> Result<()> {
    if cfg!(panic = "abort") {
        let message = "a panic would end this process; build the addon with `panic = \"unwind\"`";
        return Err(misuse(message));
    }
    Ok(())
}

fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string().replace("unknown field", "unknown option");
        // The place is in JSON that the caller never saw.
        match message.rsplit_once(" at line ") {
            Some((fault, _place)) => misuse(fault),
            None => misuse(message),
        }
    })
}

/// Nobody reads a server's warnings in time, so what may be a leak is an error unless allowed.
pub(crate) fn policy(allowed: &[String], denied: &[String]) -> Result<Policy> {
    let is_leaks = |name: &String| name == Group::Leaks.name();
    let allows_leaks = allowed.iter().any(is_leaks) && !denied.iter().any(is_leaks);
    let mut policy = if allows_leaks {
        Policy::new().allow_group(Group::Leaks)
    } else {
        Policy::new().deny_group(Group::Leaks)
    };
    for name in allowed {
        if !is_leaks(name) {
            policy = policy.allow(code_named(name)?).map_err(misuse)?;
        }
    }
    for name in denied {
        if !is_leaks(name) {
            policy = policy.deny(code_named(name)?);
        }
    }
    Ok(policy)
}

fn code_named(name: &str) -> Result<&'static Code> {
    tagcut::codes::find(name).ok_or_else(|| misuse(format!("there is no code `{name}`")))
}
