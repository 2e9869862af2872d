//! What each contract shows of one valid schema.

use tagcut::schema::Element;
use tagcut::{Contract, Evaluation, TaggedSchema};
use tagcut_project::internal::Config;

pub(crate) struct Audiences {
    pub schema: TaggedSchema,
    /// In the order of the config.
    pub all: Vec<Audience>,
}

pub(crate) struct Audience {
    pub name: String,
    pub cut: Cut,
}

pub(crate) enum Cut {
    Built(Contract),
    /// It has errors, or was not checked for them.
    Evaluated(Box<Evaluation>),
    /// Its filter could not be worked out, since its operations have errors.
    Unknown,
}

impl Audience {
    pub(crate) fn evaluation(&self) -> Option<&Evaluation> {
        match &self.cut {
            Cut::Built(contract) => Some(contract),
            Cut::Evaluated(evaluation) => Some(evaluation),
            Cut::Unknown => None,
        }
    }

    pub(crate) fn shows(&self, element: Element<'_>) -> bool {
        self.evaluation().is_some_and(|it| it.shows(element))
    }

    pub(crate) fn is_built(&self) -> bool {
        matches!(self.cut, Cut::Built(_))
    }
}

impl Audiences {
    pub(crate) fn named(&self, name: &str) -> Option<&Audience> {
        self.all.iter().find(|audience| audience.name == name)
    }

    /// Whether a contract shows the element at a coordinate.
    pub(crate) fn shows(&self, contract: &str, coordinate: &str) -> bool {
        match (self.named(contract), self.schema.element_at(coordinate)) {
            (Some(audience), Some(element)) => audience.shows(element),
            _ => false,
        }
    }

    /// The contracts that show something here which they did not show earlier.
    pub(crate) fn that_see_more_than(&self, earlier: &Self) -> Vec<&str> {
        let mut names = Vec::new();
        for audience in &self.all {
            let mut shown = self.schema.api_elements().filter(|&it| audience.shows(it));
            if shown.any(|element| !earlier.shows(&audience.name, &element.to_string())) {
                names.push(audience.name.as_str());
            }
        }
        names
    }
}

/// What a tag does, as in "included by partner; excluded by public".
pub(crate) fn effect_of(config: &Config, tag: &str) -> String {
    let (mut including, mut excluding) = (Vec::new(), Vec::new());
    for named in &config.contracts {
        if named.filter.included_tags().any(|it| it == tag) {
            including.push(named.name.as_str());
        }
        if named.filter.excluded_tags().any(|it| it == tag) {
            excluding.push(named.name.as_str());
        }
    }
    let mut effects = Vec::new();
    for (verb, names) in [("included", including), ("excluded", excluding)] {
        if !names.is_empty() {
            effects.push(format!("{verb} by {}", names.join(", ")));
        }
    }
    if effects.is_empty() {
        return "in no contract's filter".to_owned();
    }
    effects.join("; ")
}
