//! No mark is lost: one that is put at any place of a generated project holds, or is reported there.

#[path = "../../../tests/graphs/mod.rs"]
mod graphs;

use graphs::SubgraphText;
use graphs::random::Random;
use tagcut::syntax::ast::{Definition, Directives, TakesDirectives};
use tagcut::syntax::{Document, Edits};
use tagcut::{
    Composition, Diagnostic, Diagnostics, Filter, Group, Loader, Policy, Source, Subgraph,
    TaggedSchema,
};

const SEEDS: u64 = 1200;
const MARKS: [(&str, &str); 5] = [
    ("tag", r#"(name: "secret")"#),
    ("inaccessible", ""),
    ("authenticated", ""),
    ("requiresScopes", r#"(scopes: [["secret"]])"#),
    ("policy", r#"(policies: [["secret"]])"#),
];

/// A text with one mark in it.
struct Marked {
    source: Source,
    /// Of the element that the mark is on, in the merged schema.
    coordinate: String,
    directive: String,
    /// Whether it is on or in an external field or an interface object. Apollo may drop it there.
    may_be_dropped: bool,
}

#[derive(Debug, Default)]
struct Tally {
    held: usize,
    reported: usize,
    /// The mark made the project invalid, so nothing was published.
    refused: usize,
}

fn policy() -> Policy {
    Policy::new().deny_group(Group::Leaks)
}

fn compose(graph: &[SubgraphText], marked: Option<&Marked>) -> Result<Composition, Diagnostics> {
    let mut loader = Loader::new().policy(policy());
    for SubgraphText { name, sdl } in graph {
        let source = match marked {
            Some(marked) if marked.source.name() == name => marked.source.clone(),
            _ => Source::new(name, sdl.as_str()),
        };
        loader = loader.subgraph(Subgraph::new(name, "").source(source));
    }
    loader.compose()
}

/// The generated graphs that compose, without the marks that they came with.
fn unmarked_graphs() -> impl Iterator<Item = (Random, Vec<SubgraphText>, Composition)> {
    (0..SEEDS).filter_map(|seed| {
        let mut graph = graphs::generate(seed);
        for subgraph in &mut graph {
            let document = Document::parse_schema(Source::new("", subgraph.sdl.as_str()));
            let mut edits = Edits::new();
            for directive in document.all_directives() {
                if MARKS
                    .iter()
                    .any(|(mark, _)| directive.name().text().ends_with(mark))
                {
                    edits.remove_directive(directive);
                }
            }
            subgraph.sdl = edits.apply(document.source()).unwrap();
        }
        let composition = compose(&graph, None).ok()?;
        Some((Random::new(seed), graph, composition))
    })
}

/// Collects every text that has one more directive than a document.
struct Placer<'a> {
    directive: &'a str,
    places: Vec<(String, bool, Edits<'a>)>,
}

impl Placer<'_> {
    fn add(&mut self, node: impl TakesDirectives, coordinate: String, may_be_dropped: bool) {
        let mut edits = Edits::new();
        edits.add_directive(node, self.directive);
        self.places.push((coordinate, may_be_dropped, edits));
    }
}

fn mark(random: &mut Random, name: &str, text: &str, directive: &str) -> Option<Marked> {
    let has = |mut all: Directives<'_>, end: &str| all.any(|it| it.name().text().ends_with(end));
    let document = Document::parse_schema(Source::new(name, text));
    let mut placer = Placer {
        directive,
        places: Vec::new(),
    };
    for definition in document.definitions() {
        let Definition::Type(ty) = definition else {
            continue;
        };
        let name = ty.name().text().replace("Root", "Query");
        let is_borrowed =
            has(ty.directives(), "interfaceObject") || has(ty.directives(), "external");
        placer.add(ty, name.clone(), is_borrowed);
        for field in ty.fields() {
            let is_borrowed = is_borrowed || has(field.directives(), "external");
            placer.add(field, format!("{name}.{}", field.name()), is_borrowed);
            for argument in field.arguments() {
                let coordinate = format!("{name}.{}({}:)", field.name(), argument.name());
                placer.add(argument, coordinate, is_borrowed);
            }
        }
        for field in ty.input_fields() {
            placer.add(field, format!("{name}.{}", field.name()), false);
        }
        for value in ty.enum_values() {
            placer.add(value, format!("{name}.{}", value.name()), false);
        }
    }
    if placer.places.is_empty() {
        return None;
    }
    let (coordinate, may_be_dropped, edits) =
        placer.places.swap_remove(random.below(placer.places.len()));
    let source = Source::new(name, edits.apply(document.source())?);
    Some(Marked {
        source,
        coordinate,
        directive: directive.to_owned(),
        may_be_dropped,
    })
}

impl Marked {
    fn is_reported_in(&self, diagnostics: &[Diagnostic]) -> bool {
        let mut labels = diagnostics
            .iter()
            .flat_map(|it| it.primary().into_iter().chain(it.related()));
        labels.any(|label| {
            let location = label.location();
            *location.source() == self.source
                && self.source.slice(location.span()) == self.directive
        })
    }

    #[track_caller]
    fn assert(&self, holds: bool, fault: &str) {
        assert!(
            holds,
            "`{}` on `{}` {fault}:\n{}",
            self.directive,
            self.coordinate,
            self.source.text()
        );
    }
}

impl Tally {
    fn fail(&mut self, marked: &Marked, errors: &[Diagnostic]) {
        let is_lost = errors
            .iter()
            .any(|error| error.code().name() == "LOST_MARK");
        // Being reported is the last resort, so it must not cover for a merge rule that is broken.
        marked.assert(
            !is_lost || marked.may_be_dropped,
            "is lost for no known reason",
        );
        if marked.is_reported_in(errors) {
            self.reported += 1;
        } else {
            self.refused += 1;
        }
    }

    /// The printed contract is read again, so that the engine does not judge itself.
    fn cut(&mut self, marked: &Marked, schema: Result<TaggedSchema, Diagnostics>) {
        let filter = Filter::new().exclude(["secret"]).cascade(true);
        let policy = policy()
            .allow(tagcut::codes::find("UNKNOWN_TAG").unwrap())
            .unwrap();
        let contract = match schema.and_then(|it| it.evaluate(&filter).into_contract(&policy)) {
            Ok(contract) => contract,
            Err(errors) => return self.fail(marked, &errors),
        };
        let printed = Loader::new()
            .source(Source::new("", contract.to_sdl()))
            .load()
            .unwrap();
        let shown = printed.element_at(&marked.coordinate);
        let is_printed = shown.is_some_and(|it| it.origin() == tagcut::schema::Origin::Schema);
        marked.assert(!is_printed, "is shown in silence");
        self.held += 1;
    }

    fn guard(&mut self, marked: &Marked, composition: Result<Composition, Diagnostics>) {
        let composition = match composition {
            Ok(composition) => composition,
            Err(errors) => return self.fail(marked, &errors),
        };
        if marked.is_reported_in(composition.schema().warnings()) {
            self.reported += 1;
            return;
        }
        let printed = Loader::new()
            .source(Source::new("", composition.sdl()))
            .load()
            .unwrap();
        if let Some(element) = printed.element_at(&marked.coordinate) {
            let mut directives = element.applied_directives();
            let is_guarded = directives.any(|it| it.syntax().text() == marked.directive);
            marked.assert(is_guarded, "is dropped in silence");
        }
        self.held += 1;
    }

    /// Refusing everything would pass too.
    #[track_caller]
    fn assert_that_most_held(&self) {
        println!("{self:?}");
        assert!(
            self.held > 200 && self.held > self.reported + self.refused,
            "{self:?}"
        );
    }
}

/// A use of one of the marks, under the name that a subgraph has for it or else as its own.
fn directive_for(subgraph: &mut SubgraphText, (mark, arguments): (&str, &str)) -> String {
    let loader = Loader::new().dialect(tagcut::Dialect::Subgraph);
    let alone = loader.source(Source::new("", subgraph.sdl.as_str())).load();
    let mut names = alone
        .iter()
        .flat_map(|it| it.directives())
        .map(|it| it.name());
    if let Some(name) = names.find(|name| name.ends_with(mark)) {
        return format!("@{name}{arguments}");
    }
    let parameters = arguments.replace(r#""secret""#, "String!");
    subgraph.sdl += &format!("\ndirective @{mark}{parameters} on FIELD_DEFINITION | OBJECT | ENUM");
    format!("@{mark}{arguments}")
}

#[test]
fn in_subgraphs() {
    let mut hiding = Tally::default();
    let mut guarding = Tally::default();
    for (mut random, unmarked, _) in unmarked_graphs() {
        for (position, kind) in MARKS.into_iter().enumerate() {
            let mut graph = unmarked.clone();
            let subgraph = &mut graph[random.below(unmarked.len())];
            let directive = directive_for(subgraph, kind);
            let Some(marked) = mark(&mut random, &subgraph.name, &subgraph.sdl, &directive) else {
                continue;
            };
            let composition = compose(&graph, Some(&marked));
            if position < 2 {
                hiding.cut(&marked, composition.map(|it| it.schema().clone()));
            } else {
                guarding.guard(&marked, composition);
            }
        }
    }
    hiding.assert_that_most_held();
    // Guards cannot stand on arguments, inputs and interfaces, so more of these are refused.
    println!("{guarding:?}");
    assert!(
        guarding.held > 200 && guarding.reported > 20,
        "{guarding:?}"
    );
}

#[test]
fn in_plain_schemas_modules_preludes_and_supergraphs() {
    const LINK: &str =
        r#"extend schema @link(url: "https://specs.apollo.dev/tag/v0.3", as: "label")"#;
    const TAG: &str = r#"@tag(name: "secret")"#;
    let mut tallies: [Tally; 4] = Default::default();
    for (mut random, _, composition) in unmarked_graphs() {
        let Ok(api) = composition.schema().contract(&Filter::new()) else {
            continue;
        };
        let api = api.to_sdl();
        let (text, directive) = match random.below(3) {
            0 => (api.clone(), TAG),
            1 => (api.clone(), "@inaccessible"),
            _ => (format!("{LINK}\n{api}"), r#"@label(name: "secret")"#),
        };
        let marked = mark(&mut random, "marked", &text, directive).unwrap();
        let own = marked.source.clone();
        let loader = Loader::new().policy(policy());
        let [plain, modules, prelude, supergraph] = &mut tallies;
        plain.cut(&marked, loader.clone().source(own.clone()).load());

        let merging = loader
            .clone()
            .merge(true)
            .source(Source::new("other", api.as_str()));
        modules.cut(&marked, merging.source(own.clone()).load());

        // The schema repeats one definition of its prelude, which then takes that one's place.
        let definitions: Vec<_> = api.split("\n\n").collect();
        let repeated = Source::new("schema", definitions[random.below(definitions.len())]);
        prelude.cut(&marked, loader.clone().prelude(own).source(repeated).load());

        let mut marked = mark(&mut random, "supergraph", composition.sdl(), TAG).unwrap();
        marked.may_be_dropped = false;
        supergraph.cut(&marked, loader.source(marked.source.clone()).load());
    }
    for tally in tallies {
        tally.assert_that_most_held();
    }
}
