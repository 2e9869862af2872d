use std::collections::BTreeSet;
use std::fmt::Write as _;
use std::io::Write as _;
use std::path::{Path, PathBuf};

use tagcut::schema::{Element, OperationKind, Origin};
use tagcut::{Diagnostic, Dialect, Source, TaggedSchema};
use tagcut_project::codes;
use tagcut_project::internal::{Config, FILE_NAME, Inputs, Survey, survey, with_slashes};
use tagcut_render::internal::text::{a_few, line};

use crate::args::CommonArgs;
use crate::failure::{Failure, Outcome};
use crate::findings::Findings;
use crate::output;
use crate::project::Project;

/// What may make a schema load that does not by itself.
const SETTINGS: [&str; 4] = [
    "",
    "merge = true\n",
    "prelude = [\"appsync\"]\n",
    "prelude = [\"cosmo\"]\n",
];
const OPEN_TAGS: [&str; 3] = ["public", "external", "open"];

/// The top of a config, up to its contracts.
struct Head {
    text: String,
    /// What it reads, in words.
    found: String,
    /// The schema files that it does not read.
    left_out: Vec<String>,
    output_folder: &'static str,
}

pub(super) fn run(common: &CommonArgs, findings: &mut Findings) -> Outcome {
    let path = common.own_config().unwrap_or(Path::new(FILE_NAME));
    if path.symlink_metadata().is_ok() {
        return Err(Failure::usage(
            format!("`{}` exists already", path.display()),
            "edit it, or remove it to start again",
        ));
    }
    if path
        .parent()
        .is_some_and(|folder| folder.components().any(|part| part.as_os_str() != "."))
    {
        return Err(Failure::usage(
            "`tagcut init` writes into the current folder",
            "run it where the config is to be",
        ));
    }
    let (head, schema) = find_schema(common, findings)?;
    let tags: Vec<_> = schema.tags().map(|tag| tag.name()).collect();
    let builds = |(guess, contract): &(String, String)| {
        let text = format!("{}\n# {guess}\n{contract}", head.text);
        try_config(&text, common, |project| {
            let contract = project.config.contracts.first().ok_or(Failure::Rejected)?;
            project.cut(&schema, &project.named_request(contract)?)
        })
        .0
        .is_ok()
        .then(|| (text, guess.clone()))
    };
    let Some((text, guess)) = guesses(&schema, head.output_folder).iter().find_map(builds) else {
        let help = "try patterns with `tagcut filter SCHEMA --show PATTERN`, and put those that work in a tagcut.toml";
        return Err(Failure::usage(
            format!(
                "no contract that could be guessed for {} is valid",
                head.found
            ),
            help,
        ));
    };
    create(path, &text)?;
    let tags = if tags.is_empty() {
        "it has no tags".to_owned()
    } else {
        format!("its tags are {}", a_few(&tags))
    };
    let mut lines = vec![format!("found {}; {tags}", head.found)];
    if !head.left_out.is_empty() {
        lines.push(format!(
            "left out {}, since the files do not load together",
            a_few(&head.left_out)
        ));
    }
    lines.extend([
        format!("wrote {}. {guess}", path.display()),
        "next: tagcut build".to_owned(),
    ]);
    output::print(
        &lines
            .iter()
            .map(|text| line(text) + "\n")
            .collect::<String>(),
    )
}

/// Runs some work with a config that is not written yet, and keeps its findings apart.
fn try_config<T>(
    text: &str,
    common: &CommonArgs,
    work: impl FnOnce(&mut Project<'_>) -> Outcome<T>,
) -> (Outcome<T>, Findings) {
    let mut findings = Findings::new(common.format, common.color);
    let config =
        Config::parse(FILE_NAME.into(), &Source::new(FILE_NAME, text)).map_err(Failure::from);
    (
        config.and_then(|config| {
            work(&mut Project::new(
                &config,
                Inputs::default(),
                &mut findings,
                common,
            ))
        }),
        findings,
    )
}

/// The first reading of the folder that loads. If none does, the faults of the likeliest are reported.
fn find_schema(common: &CommonArgs, findings: &mut Findings) -> Outcome<(Head, TaggedSchema)> {
    let mut first_failure = None;
    for reading in survey(&mut Inputs::default())? {
        for head in SETTINGS.map(|settings| head(&reading, settings)) {
            match try_config(&head.text, common, |project| project.load(&[])) {
                (Ok(schema), _) => return Ok((head, schema)),
                (Err(failure), faults) => _ = first_failure.get_or_insert((failure, faults)),
            }
        }
    }
    let Some((failure, faults)) = first_failure else {
        let help = "run it above your `.graphql` files or `supergraph.yaml`; a code-first server must export its SDL first";
        return Err(Failure::usage("no schema was found in this folder", help));
    };
    findings.add(faults.diagnostics().cloned());
    Err(failure)
}

fn head(reading: &Survey, settings: &str) -> Head {
    let mut text =
        String::from("# What may mean a leak fails the run.\ndeny = [\"leaks\"]\n") + settings;
    let (found, paths, left_out) = match reading {
        Survey::Files { files, left_out } => {
            let paths = shortened(files);
            text = format!("schema = {}\n{text}", toml_list(&paths));
            (
                a_few(&paths),
                paths,
                left_out.iter().map(with_slashes).collect(),
            )
        }
        Survey::Subgraphs(subgraphs) => {
            for (name, files) in subgraphs {
                let (key, url, paths) = (
                    toml_string(name),
                    toml_string(&format!("http://{name}/graphql")),
                    toml_list(&shortened(files)),
                );
                // Writing to a `String` cannot fail.
                let _ = write!(
                    text,
                    "\n[subgraphs.{key}]\nurl = {url} # a guess\nschema = {paths}\n"
                );
            }
            let names: Vec<_> = subgraphs.iter().map(|(name, _)| name.as_str()).collect();
            (
                format!("the subgraphs {}", a_few(&names)),
                subgraphs
                    .iter()
                    .flat_map(|(_, files)| shortened(files))
                    .collect(),
                Vec::new(),
            )
        }
    };
    // No file of the user's is in the way of an output, and no input finds one.
    let is_free = |folder: &&str| {
        !paths.iter().any(|path| Path::new(path).starts_with(folder))
            && !Path::new(folder).join("public.graphql").exists()
    };
    Head {
        text,
        found,
        left_out,
        output_folder: ["dist", "contracts"]
            .into_iter()
            .find(is_free)
            .unwrap_or(".tagcut"),
    }
}

/// Their folder in place of the files, if that finds the same ones, so that a new file with a tag is not missed.
fn shortened(files: &[PathBuf]) -> Vec<String> {
    let shared = files
        .iter()
        .skip(1)
        .map(|path| {
            files[0]
                .iter()
                .zip(path)
                .take_while(|(a, b)| a == b)
                .count()
        })
        .min();
    let folder: PathBuf = files[0].iter().take(shared.unwrap_or(0)).collect();
    let found = Inputs::default()
        .list(&folder.to_string_lossy())
        .unwrap_or_default();
    let paths = if BTreeSet::from_iter(&found) == BTreeSet::from_iter(files) {
        std::slice::from_ref(&folder)
    } else {
        files
    };
    paths.iter().map(with_slashes).collect()
}

/// Contracts to try, each with a sentence about it. None shows what a tag may have been meant to hide.
fn guesses(schema: &TaggedSchema, folder: &str) -> Vec<(String, String)> {
    let (open, others): (Vec<_>, Vec<_>) = schema
        .tags()
        .map(|tag| tag.name().to_owned())
        .partition(|tag| OPEN_TAGS.contains(&tag.to_lowercase().as_str()));
    let exclude = if others.is_empty() {
        String::new()
    } else {
        format!("exclude = {}\n", toml_list(&others))
    };
    let mut filters = Vec::new();
    if !open.is_empty() {
        let guess = format!(
            "It guesses toward hiding: only what is tagged {} is shown, unless it has another tag.",
            open.join(" or ")
        );
        filters.push((
            guess,
            format!(
                "include = {}\n{exclude}include-referenced = true\n",
                toml_list(&open)
            ),
        ));
    } else if !others.is_empty() {
        filters.push((
            "It guesses toward hiding: all that has a tag is hidden, and the rest is shown."
                .to_owned(),
            exclude.clone(),
        ));
    }
    for show in smallest_starts(schema) {
        let guess =
            "It guesses toward hiding: one root field is shown. Add to `show`, or use `show-used`."
                .to_owned();
        let hint = "# show-used = [\"clients\"] # shows what the operations in these files need\n";
        filters.push((
            guess,
            format!(
                "show = {}\n{hint}{exclude}include-referenced = true\n",
                toml_list(&show)
            ),
        ));
    }
    let supergraph = (schema.dialect() == Dialect::Supergraph)
        .then(|| format!("supergraph = \"{folder}/public-supergraph.graphql\"\n"));
    let outputs = format!(
        "hide-unreachable = true\napi = \"{folder}/public.graphql\"\n{}",
        supergraph.unwrap_or_default()
    );
    let variants = |(guess, filter): (String, String)| {
        [
            "",
            "cascade = true # also hides what needs something hidden\n",
        ]
        .map(|cascade| {
            (
                line(&guess),
                format!("[contracts.public]\n{filter}{cascade}{outputs}"),
            )
        })
    };
    filters.into_iter().flat_map(variants).collect()
}

/// Patterns for a few root fields, each with as little as it needs.
fn smallest_starts(schema: &TaggedSchema) -> Vec<Vec<String>> {
    const MOST_TRIED: usize = 10;
    let mut fields: Vec<_> = schema
        .root(OperationKind::Query)
        .iter()
        .flat_map(|root| root.members())
        .filter(|it| !it.name().starts_with('_'))
        .collect();
    fields.sort_by_key(|field| {
        (
            field
                .applied_directives()
                .any(|it| it.name().contains("tag")),
            !is_plain(field),
            field.members().len(),
        )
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
        let owner = if ty.members().len() > 0 { ty } else { object };
        let inner = owner
            .member("id")
            .or_else(|| owner.members().find(is_plain))?;
        shown.extend([inner, object.member(inner.name())?]);
    }
    shown.dedup();
    Some(shown.iter().map(Element::to_string).collect())
}

/// JSON's escapes are TOML's too.
fn toml_string(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

fn toml_list(items: &[String]) -> String {
    format!(
        "[{}]",
        items
            .iter()
            .map(|item| toml_string(item))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

/// Never replaces a file, even one that has appeared meanwhile.
fn create(path: &Path, text: &str) -> Outcome {
    let fail = |error: std::io::Error| {
        Diagnostic::new(
            &codes::UNWRITABLE_OUTPUT,
            format!("cannot write `{}`: {error}", path.display()),
        )
    };
    let mut file = std::fs::File::create_new(path).map_err(fail)?;
    Ok(file
        .write_all(text.as_bytes())
        .inspect_err(|_| drop(std::fs::remove_file(path)))
        .map_err(fail)?)
}
