//! A comment for a pull request, or the summary of a job.

use std::fmt::Write;

use tagcut_diagnostics::internal::counted;
use tagcut_diagnostics::{Diagnostic, Level, Severity};

use crate::finding::Finding;
use crate::inert::{code, inert};
use crate::places::{Place, Places};

/// GitHub takes 65,536 characters. The rest is for whatever a script puts around it.
const MOST_BYTES: usize = 60_000;
/// Room for a section's heading and the markup around its rows, apart from the contract's name.
const BYTES_PER_SECTION: usize = 300;
const MOST_SUMMARY_LINES: usize = 100;
const LONGEST_SUMMARY_LINE: usize = 160;
/// How many related places a row shows, and how many lines of help.
const MOST_DETAILS: usize = 6;
const TABLE: &str = "| | Finding | Where |\n|---|---|---|\n";

/// The rows that are about the same contracts, or about the schema.
#[derive(Default)]
struct Section<'f> {
    contracts: Vec<&'f str>,
    open_rows: String,
    /// The rows that a reader must click to see.
    folded_rows: String,
    folded_count: usize,
}

/// `findings` must have its errors first.
pub(crate) fn render(
    findings: &[&Finding],
    summary: Option<&str>,
    places: &Places,
    for_the_rest: &str,
) -> String {
    let mut text = verdict(findings);
    for line in summary.unwrap_or_default().lines().take(MOST_SUMMARY_LINES) {
        let clipped = &line[..line.floor_char_boundary(LONGEST_SUMMARY_LINE)];
        text += &format!("- {}\n", inert(clipped));
    }

    // What matters least is what goes if there is no room for everything.
    let mut by_weight = findings.to_vec();
    by_weight.sort_by_key(|finding| (!finding.diagnostic.is_error(), is_folded(finding)));
    let mut sections: Vec<Section<'_>> = Vec::new();
    let mut room = MOST_BYTES.saturating_sub(text.len());
    let mut listed = 0;
    for finding in &by_weight {
        let contracts = finding.contracts();
        let row = row(finding, places);
        let known = sections
            .iter()
            .position(|section| section.contracts == contracts);
        let mut needed = row.len();
        if known.is_none() {
            needed += BYTES_PER_SECTION + title(&contracts).len();
        }
        if needed > room {
            break;
        }
        let position = known.unwrap_or(sections.len());
        if known.is_none() {
            sections.push(Section {
                contracts,
                ..Section::default()
            });
        }
        sections[position].add(finding, &row);
        room -= needed;
        listed += 1;
    }
    for section in &sections {
        section.write(&mut text);
    }
    text + &left_out(&by_weight[listed..], for_the_rest)
}

/// A breaking change that was accepted is a note of a code that is otherwise an error.
fn is_accepted(finding: &Finding) -> bool {
    finding.diagnostic.severity() == Severity::Note
        && finding.diagnostic.code().level() == Level::Allowable
}

fn is_folded(finding: &Finding) -> bool {
    !finding.diagnostic.is_error()
        && !finding.opens_something()
        && finding.diagnostic.code().name() != "ACCESS_TIGHTENED"
        && !is_accepted(finding)
        && finding.diagnostic.code().group().is_none()
}

fn verdict(findings: &[&Finding]) -> String {
    let mut errors = 0;
    let mut exposures = 0;
    for finding in findings {
        // An exposure that is denied counts as both.
        errors += usize::from(finding.diagnostic.is_error());
        exposures += usize::from(finding.is_exposure());
    }
    let outcome = match errors {
        0 => "passed".to_owned(),
        _ => format!("failed on {}", counted(errors, "error")),
    };
    match exposures {
        0 => format!("## tagcut: {outcome}\n\n"),
        _ => format!("## tagcut: {outcome}, with {exposures} newly exposed\n\n"),
    }
}

impl Section<'_> {
    fn add(&mut self, finding: &Finding, row: &str) {
        if is_folded(finding) {
            self.folded_rows += row;
            self.folded_count += 1;
        } else {
            self.open_rows += row;
        }
    }

    fn write(&self, text: &mut String) {
        let title = title(&self.contracts);
        // Writing to a `String` cannot fail.
        let _ = writeln!(text, "\n### {title}");
        if !self.open_rows.is_empty() {
            let _ = write!(text, "\n{TABLE}{}", self.open_rows);
        }
        if !self.folded_rows.is_empty() {
            let count = counted(self.folded_count, "other finding");
            let _ = write!(
                text,
                "\n<details><summary>{count}</summary>\n\n{TABLE}{}\n</details>\n",
                self.folded_rows
            );
        }
    }
}

fn title(contracts: &[&str]) -> String {
    let names: Vec<_> = contracts.iter().map(|name| code(name)).collect();
    match names.len() {
        0 => "Schema".to_owned(),
        1 => format!("Contract {}", names[0]),
        _ => format!("Contracts {}", names.join(", ")),
    }
}

fn row(finding: &Finding, places: &Places) -> String {
    let diagnostic = &finding.diagnostic;
    let kind = match diagnostic.severity() {
        Severity::Error if finding.is_exposure() => "**exposed, denied**".to_owned(),
        Severity::Error => "**error**".to_owned(),
        _ if finding.is_exposure() => "**exposed**".to_owned(),
        severity => severity.to_string(),
    };
    let name = code(diagnostic.code().name());
    let message = message_with_details(diagnostic, places);
    let at = places
        .main(diagnostic)
        .map(file_and_line)
        .unwrap_or_default();
    format!("| {kind}<br>{name} | {message} | {at} |\n")
}

fn message_with_details(diagnostic: &Diagnostic, places: &Places) -> String {
    let mut text = inert(diagnostic.message());
    let related = diagnostic.related().iter();
    let telling = related.filter(|label| !matches!(label.message(), "" | "in the old schema"));
    for label in telling.take(MOST_DETAILS) {
        text += &format!("<br>{}", inert(label.message()));
        if let Some(place) = places.of(label.location()) {
            text += &format!(" ({})", file_and_line(place));
        }
    }
    for help in diagnostic.help().take(MOST_DETAILS) {
        text += &format!("<br>{}", inert(help));
    }
    text
}

fn file_and_line(Place { path, location }: Place<'_>) -> String {
    match location {
        Some(location) => code(&format!("{path}:{}", location.start().line())),
        None => code(&path),
    }
}

fn left_out(findings: &[&Finding], for_the_rest: &str) -> String {
    if findings.is_empty() {
        return String::new();
    }
    let mut errors = 0;
    let mut exposures = 0;
    let mut others = 0;
    for finding in findings {
        if finding.diagnostic.is_error() {
            errors += 1;
        } else if finding.is_exposure() {
            exposures += 1;
        } else {
            others += 1;
        }
    }
    let errors = counted(errors, "error");
    let others = counted(others, "other finding");
    format!(
        "\nLeft out for lack of room: {errors}, {exposures} newly exposed and {others}. \
         {for_the_rest}.\n"
    )
}
