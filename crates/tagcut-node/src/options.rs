//! Reads options strictly, since one that is misspelt might hide nothing.

use napi::Result;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tagcut::{Dialect, Filter, Group, Loader, Policy, Unreachable};

use crate::faults::misuse;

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
        if cfg!(panic = "abort") {
            return Err(misuse(
                "a panic would end this process; build the addon with `--profile addon`",
            ));
        }
        let options: Self = parse(json)?;
        let loader = Loader::new()
            .merge(options.merge)
            .policy(policy(&options.allow, &options.deny)?);
        let dialect = options
            .dialect
            .as_deref()
            .map(str::parse::<Dialect>)
            .transpose()
            .map_err(misuse)?;
        let loader = dialect.into_iter().fold(loader, Loader::dialect);
        options
            .prelude
            .iter()
            .try_fold(loader, |loader, name| match name.as_str() {
                "appsync" => Ok(loader.appsync_prelude()),
                "cosmo" => Ok(loader.cosmo_prelude()),
                other => Err(misuse(format!("there is no prelude `{other}`"))),
            })
    }
}

impl FilterOptions {
    pub(crate) fn read(json: &str, from_key: Option<Filter>) -> Result<(Filter, Policy)> {
        let options: Self = parse(json)?;
        // A key would widen what the options show, so they may only narrow it.
        if from_key.is_some() && (options.include.is_some() || options.show.is_some()) {
            return Err(misuse("`include` and `show` cannot be used with a key"));
        }
        let unreachable = match options.hide_unreachable {
            serde_json::Value::Null | serde_json::Value::Bool(false) => Unreachable::Keep,
            serde_json::Value::Bool(true) => Unreachable::Hide,
            other if other == "strict" => Unreachable::HideStrictly,
            _ => return Err(misuse("`hideUnreachable` is a boolean or \"strict\"")),
        };
        let filter = options
            .include
            .into_iter()
            .fold(from_key.unwrap_or_default(), Filter::include);
        let filter = options.show.into_iter().fold(filter, Filter::show);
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

fn parse<T: DeserializeOwned>(json: &str) -> Result<T> {
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string().replace("unknown field", "unknown option");
        misuse(
            message
                .rsplit_once(" at line ")
                .map_or(message.as_str(), |(fault, _)| fault),
        )
    })
}

/// Nobody reads a server's warnings in time, so what may be a leak is an error unless it is allowed.
fn policy(allowed: &[String], denied: &[String]) -> Result<Policy> {
    let is_leaks = |name: &&String| *name == Group::Leaks.name();
    let code = |name: &str| {
        tagcut::codes::find(name).ok_or_else(|| misuse(format!("there is no code `{name}`")))
    };
    let mut policy = match allowed
        .iter()
        .find(is_leaks)
        .filter(|_| !denied.iter().any(|name| is_leaks(&name)))
    {
        Some(_) => Policy::new().allow_group(Group::Leaks),
        None => Policy::new().deny_group(Group::Leaks),
    };
    for name in allowed.iter().filter(|name| !is_leaks(name)) {
        policy = policy.allow(code(name)?).map_err(misuse)?;
    }
    denied
        .iter()
        .filter(|name| !is_leaks(name))
        .try_fold(policy, |policy, name| Ok(policy.deny(code(name)?)))
}
