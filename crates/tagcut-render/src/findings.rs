mod subset;

use std::sync::Arc;

use tagcut_diagnostics::Diagnostic;
use tagcut_diagnostics::internal::{Help, Setting, Wording};

use crate::finding::{Finding, Role};
use crate::folding::fold;
use crate::merging::merge;
use crate::places::Places;
use crate::{github, human, json, markdown, sarif};

/// How [`Findings`] are written. No format passes a control character of the input through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Source excerpts, for 100 diagnostics at most.
    Human,
    /// The same, with a terminal's colours.
    Colored,
    /// One JSON object a line.
    Json,
    /// Annotations for GitHub Actions.
    Github,
    /// A SARIF 2.1.0 log.
    Sarif,
    /// A comment for a pull request, within GitHub's limit on its length.
    Markdown,
}

tagcut_diagnostics::named_values!(Format {
    Human = "human",
    Colored = "colored",
    Json = "json",
    Github = "github",
    Sarif = "sarif",
    Markdown = "markdown",
});

/// The diagnostics of one run, each with the contract that it is about.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    findings: Vec<Finding>,
    contract: Option<Arc<str>>,
    summary: Option<String>,
    sums_up_tolerated: bool,
    places: Places,
    wording: Wording,
}

impl FromIterator<Diagnostic> for Findings {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Self {
        let mut findings = Self::new();
        findings.add(diagnostics);
        findings
    }
}

impl Findings {
    /// No findings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names the contract that the next diagnostics are about.
    pub fn set_contract(&mut self, name: Option<&str>) {
        self.contract = name.map(Arc::from);
    }

    /// Sets the last line of human output, in place of the count of errors and warnings.
    pub fn set_summary(&mut self, summary: impl Into<String>) {
        self.summary = Some(summary.into());
    }

    /// Shows people only the first warning of each
    /// [tolerated](tagcut_diagnostics::Level::Tolerated) code, with a count.
    pub fn sum_up_tolerated(&mut self) {
        self.sums_up_tolerated = true;
    }

    /// Says which sources are files of the repository, and where.
    #[doc(hidden)]
    pub fn set_places(&mut self, places: Places) {
        self.places = places;
    }

    /// Spells the options that the diagnostics so far name, as one front end has them.
    #[doc(hidden)]
    pub fn reword(&mut self, wording: Wording) {
        self.wording = wording;
        for finding in &mut self.findings {
            finding.diagnostic.reword(wording);
        }
    }

    /// The diagnostics, in the order that they were added.
    pub fn diagnostics(&self) -> impl ExactSizeIterator<Item = &Diagnostic> {
        self.findings.iter().map(|finding| &finding.diagnostic)
    }

    /// Adds diagnostics.
    pub fn add(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.add_as(Role::Other, diagnostics);
    }

    /// Adds changes. A person is shown each once, however many contracts have it.
    #[doc(hidden)]
    pub fn add_changes(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.add_as(Role::Change, diagnostics);
    }

    /// Adds diagnostics that only programs get, since others tell a person the same.
    #[doc(hidden)]
    pub fn add_repeats(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.add_as(Role::Repeat, diagnostics);
    }

    fn add_as(&mut self, role: Role, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            self.findings.push(Finding {
                diagnostic,
                contract: self.contract.clone(),
                other_contracts: Vec::new(),
                role,
            });
        }
    }

    /// Whether there is no diagnostic.
    pub fn is_empty(&self) -> bool {
        self.findings.is_empty()
    }

    /// Whether some diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.findings
            .iter()
            .any(|finding| finding.diagnostic.is_error())
    }

    /// The text: errors, then warnings, then notes, each in the order that they were added.
    pub fn render(&self, format: Format) -> String {
        let mut findings: Vec<_> = self.findings.iter().collect();
        findings.sort_by_key(|finding| finding.diagnostic.severity());
        let is_for_people = !matches!(format, Format::Json | Format::Sarif);
        let merged;
        if is_for_people && findings.iter().any(|finding| finding.role != Role::Other) {
            merged = merge(&findings);
            findings = merged.iter().collect();
        }
        // GitHub keeps ten annotations of each level, and code scanning cuts a long log too.
        if matches!(format, Format::Github | Format::Sarif) {
            findings.sort_by_key(|it| (it.diagnostic.severity(), !it.opens_something()));
        }
        let for_the_rest = Help::default()
            .name(Setting::Json)
            .text(" lists them all")
            .worded(self.wording);
        match format {
            Format::Human | Format::Colored => {
                let closing = self.summary.clone().or_else(|| human::totals(&findings));
                let folded = fold(&findings, self.sums_up_tolerated, &for_the_rest);
                human::render(&folded, closing, format == Format::Colored, &for_the_rest)
            }
            Format::Json => findings.into_iter().map(json::finding).collect(),
            Format::Github => findings
                .into_iter()
                .map(|finding| github::annotation(finding, &self.places))
                .collect(),
            Format::Sarif => sarif::log(&findings, &self.places, &for_the_rest),
            Format::Markdown => markdown::render(
                &findings,
                self.summary.as_deref(),
                &self.places,
                &for_the_rest,
            ),
        }
    }
}
