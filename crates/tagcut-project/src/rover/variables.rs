//! `${env.NAME}` and `${env.NAME:-default}`.

use super::yaml::{Node, invalid};
use crate::failure::Fallible;

/// The text of a scalar with its variables filled in. In SDL, any other `${` is left as it is.
pub(super) fn expand(node: Node<'_>, what: &str, is_sdl: bool) -> Fallible<String> {
    let (mut rest, mut expanded) = (node.text(what)?, String::new());
    while let Some((before, after)) = rest.split_once(if is_sdl { "${env." } else { "${" }) {
        let Some((inside, after)) = after.split_once('}') else {
            return Err(invalid("this `${` is not closed", node.location()).into());
        };
        let Some(variable) = (if is_sdl {
            Some(inside)
        } else {
            inside.strip_prefix("env.")
        }) else {
            let diagnostic = invalid(
                format!("`${{{inside}}}` is no variable that tagcut knows"),
                node.location(),
            );
            return Err(diagnostic
                .with_help("write `${env.NAME}` or `${env.NAME:-default}`")
                .into());
        };
        let (name, default) = match variable.split_once(":-") {
            Some((name, default)) => (name, Some(default)),
            None => (variable, None),
        };
        let Some(value) = std::env::var(name).ok().or(default.map(str::to_owned)) else {
            let diagnostic = invalid(
                format!("the environment variable `{name}` is not set"),
                node.location(),
            );
            return Err(diagnostic
                .with_help(format!("set it, or give a default: `${{env.{name}:-…}}`"))
                .into());
        };
        expanded.extend([before, &value]);
        if expanded.len() > tagcut::Source::MAX_BYTES {
            return Err(invalid(
                "this is too long once its variables are filled in",
                node.location(),
            )
            .into());
        }
        rest = after;
    }
    Ok(expanded + rest)
}
