//! First contracts to try. None shows what a tag may have been meant to hide.

use tagcut::schema::{Element, OperationKind, Origin};
use tagcut::{Dialect, TaggedSchema};
use tagcut_render::internal::text::line;

use super::head::toml_list;

const OPEN_TAGS: [&str; 3] = ["public", "external", "open"];
const CASCADE: &str = "cascade = true # also hides what needs something hidden\n";
const SHOW_USED: &str =
    "# show-used = [\"clients\"] # shows what the operations in these files need\n";

pub(super) struct Guess {
    pub sentence: String,
    /// The TOML of the contract.
    pub table: String,
}

/// The likeliest first. `documents` are the patterns of the clients' operations, if any are known.
pub(super) fn guesses(schema: &TaggedSchema, folder: &str, documents: &[String]) -> Vec<Guess> {
    let mut outputs = format!("hide-unreachable = true\napi = \"{folder}/public.graphql\"\n");
    if schema.dialect() == Dialect::Supergraph {
        outputs += &format!("supergraph = \"{folder}/public-supergraph.graphql\"\n");
    }
    let mut guesses = Vec::new();
    let mut add = |what: &str, filter: String| {
        for cascade in ["", CASCADE] {
            guesses.push(Guess {
                sentence: line(&format!("It guesses toward hiding: {what}")),
                table: format!("[contracts.public]\n{filter}{cascade}{outputs}"),
            });
        }
    };

    let tags = schema.tags().map(|tag| tag.name().to_owned());
    let (open, others): (Vec<_>, Vec<_>) =
        tags.partition(|tag| OPEN_TAGS.contains(&tag.to_lowercase().as_str()));
    let mut exclude = String::new();
    if !others.is_empty() {
        exclude = format!("exclude = {}\n", toml_list(&others));
    }
    if !open.is_empty() {
        let what = format!(
            "only what is tagged {} is shown, unless it has another tag.",
            open.join(" or ")
        );
        add(
            &what,
            format!(
                "include = {}\n{exclude}include-referenced = true\n",
                toml_list(&open)
            ),
        );
    } else if !others.is_empty() {
        add(
            "all that has a tag is hidden, and the rest is shown.",
            exclude.clone(),
        );
    }
    if !documents.is_empty() {
        let filter = format!("show-used = {}\n{exclude}", toml_list(documents));
        add("only what the clients' operations need is shown.", filter);
    }
    for show in smallest_starts(schema) {
        let filter = format!(
            "show = {}\n{SHOW_USED}{exclude}include-referenced = true\n",
            toml_list(&show)
        );
        add(
            "one root field is shown. Add to `show`, or use `show-used`.",
            filter,
        );
    }
    guesses
}

/// Patterns for a few root fields, each with as little as it needs.
fn smallest_starts(schema: &TaggedSchema) -> Vec<Vec<String>> {
    const MOST_TRIED: usize = 10;
    let Some(root) = schema.root(OperationKind::Query) else {
        return Vec::new();
    };
    let mut fields: Vec<_> = root
        .members()
        .filter(|field| !field.name().starts_with('_'))
        .collect();
    fields.sort_by_key(|field| {
        let is_tagged = field
            .applied_directives()
            .any(|it| it.name().contains("tag"));
        (is_tagged, !is_plain(field), field.members().len())
    });
    fields
        .into_iter()
        .filter_map(with_needs)
        .take(MOST_TRIED)
        .collect()
}

fn is_plain(field: &Element<'_>) -> bool {
    field
        .named_type()
        .is_some_and(|ty| ty.origin() == Origin::BuiltIn)
}

/// A root field, and one field of what it returns. An interface or union needs an object too.
fn with_needs(field: Element<'_>) -> Option<Vec<String>> {
    let mut shown = vec![field];
    if let Some(ty) = field.named_type().filter(|ty| !ty.is_input()) {
        let object = ty.possible_types().next()?;
        let is_union = ty.members().len() == 0;
        if is_union {
            shown.push(ty.into());
        }
        let owner = if is_union { object } else { ty };
        let inner = owner
            .member("id")
            .or_else(|| owner.members().find(is_plain))?;
        shown.extend([inner, object.member(inner.name())?]);
    }
    shown.dedup();
    Some(shown.iter().map(Element::to_string).collect())
}
