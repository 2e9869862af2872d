//! A comment for a pull request, or the summary of a job.

use std::fmt::Write;

use tagcut_diagnostics::internal::counted;
use tagcut_diagnostics::{Label, Severity};

use crate::Finding;
use crate::places::Places;
use crate::text::line;

/// GitHub takes 65,536 characters. The rest is for whatever a script puts around it.
const MOST_BYTES: usize = 60_000;
const TABLE: &str = "| | Finding | Where |\n|---|---|---|\n";
const EXPOSED: &str = "NEWLY_EXPOSED";

/// The rows of one contract, or of the schema.
#[derive(Default)]
struct Section<'f> {
    contract: Option<&'f str>,
    /// Errors and exposures, and then the rest.
    rows: [String; 2],
    counts: [usize; 2],
}

/// `findings` must have its errors first.
pub(crate) fn render(findings: &[&Finding], summary: Option<&str>, places: &Places) -> String {
    let mut text = verdict(findings);
    let summary_lines = summary.into_iter().flat_map(str::lines).take(100);
    text.extend(
        summary_lines.map(|it| format!("- {}\n", inert(&it[..it.floor_char_boundary(100)]))),
    );

    let mut by_weight = findings.to_vec();
    by_weight.sort_by_key(|finding| (!finding.diagnostic.is_error(), is_folded(finding)));
    let (mut sections, mut room, mut listed) = (
        Vec::<Section<'_>>::new(),
        MOST_BYTES.saturating_sub(text.len()),
        0,
    );
    for finding in &by_weight {
        let (contract, row) = (finding.contract.as_deref(), row(finding, places));
        let position = sections
            .iter()
            .position(|section| section.contract == contract);
        let heading = if position.is_none() {
            300 + inert(contract.unwrap_or_default()).len()
        } else {
            0
        };
        let Some(left) = room.checked_sub(row.len() + heading) else {
            break;
        };
        sections.extend(position.is_none().then(|| Section {
            contract,
            ..Section::default()
        }));
        let (last, part) = (sections.len() - 1, usize::from(is_folded(finding)));
        let section = &mut sections[position.unwrap_or(last)];
        section.rows[part] += &row;
        section.counts[part] += 1;
        (room, listed) = (left, listed + 1);
    }
    sections.iter().for_each(|section| section.write(&mut text));
    text + &left_out(&by_weight[listed..])
}

fn is_exposure(finding: &Finding) -> bool {
    finding.diagnostic.code().name() == EXPOSED
}

/// A breaking change that was accepted is a note of a code that is otherwise an error.
fn is_accepted(finding: &Finding) -> bool {
    finding.diagnostic.severity() == Severity::Note
        && finding.diagnostic.code().level() == tagcut_diagnostics::Level::Allowable
}

fn is_folded(finding: &Finding) -> bool {
    !finding.diagnostic.is_error()
        && !is_exposure(finding)
        && !is_accepted(finding)
        && finding.diagnostic.code().group().is_none()
}

fn verdict(findings: &[&Finding]) -> String {
    let errors = findings
        .iter()
        .filter(|finding| finding.diagnostic.is_error())
        .count();
    let exposures = findings
        .iter()
        .filter(|finding| is_exposure(finding))
        .count();
    let exposed = if exposures == 0 {
        String::new()
    } else {
        format!(", with {exposures} newly exposed")
    };
    match errors {
        0 => format!("## tagcut: passed{exposed}\n\n"),
        _ => format!(
            "## tagcut: failed on {}{exposed}\n\n",
            counted(errors, "error")
        ),
    }
}

impl Section<'_> {
    fn write(&self, text: &mut String) {
        let ([open, folded], title) = (
            &self.rows,
            self.contract.map_or("Schema".to_owned(), |name| {
                format!("Contract {}", code(name))
            }),
        );
        // Writing to a `String` cannot fail.
        let _ = writeln!(text, "\n### {title}");
        if !open.is_empty() {
            let _ = write!(text, "\n{TABLE}{open}");
        }
        if !folded.is_empty() {
            let count = counted(self.counts[1], "other finding");
            let _ = write!(
                text,
                "\n<details><summary>{count}</summary>\n\n{TABLE}{folded}\n</details>\n"
            );
        }
    }
}

fn row(finding: &Finding, places: &Places) -> String {
    const MOST_DETAILS: usize = 6;
    let diagnostic = &finding.diagnostic;
    let kind = match diagnostic.severity() {
        Severity::Error if is_exposure(finding) => "**exposed, denied**".to_owned(),
        Severity::Error => "**error**".to_owned(),
        _ if is_exposure(finding) => "**exposed**".to_owned(),
        severity => severity.to_string(),
    };
    let place = |path: String, location: Option<&tagcut_diagnostics::Location>| {
        code(&location.map_or(path.clone(), |at| format!("{path}:{}", at.start().line())))
    };
    let detail = |label: &Label| {
        let at = places
            .of(label.location())
            .map(|it| format!(" ({})", place(it.path, it.location)));
        inert(label.message()) + &at.unwrap_or_default()
    };
    let telling = diagnostic
        .related()
        .iter()
        .filter(|label| label.message() != "in the old schema" && !label.message().is_empty());
    let details = telling
        .take(MOST_DETAILS)
        .map(detail)
        .chain(diagnostic.help().take(MOST_DETAILS).map(inert));
    let message = details.fold(inert(diagnostic.message()), |text, detail| {
        format!("{text}<br>{detail}")
    });
    let at = places
        .main(diagnostic)
        .map(|it| place(it.path, it.location))
        .unwrap_or_default();
    format!(
        "| {kind}<br>{} | {message} | {at} |\n",
        code(diagnostic.code().name())
    )
}

fn left_out(findings: &[&Finding]) -> String {
    if findings.is_empty() {
        return String::new();
    }
    let errors = findings
        .iter()
        .filter(|finding| finding.diagnostic.is_error())
        .count();
    let exposures = findings
        .iter()
        .filter(|finding| is_exposure(finding) && !finding.diagnostic.is_error())
        .count();
    let others = counted(findings.len() - errors - exposures, "other finding");
    format!(
        "\nLeft out for lack of room: {}, {exposures} newly exposed and {others}. `--format json` lists them all.\n",
        counted(errors, "error")
    )
}

/// Only plain words stay outside code spans. Inside one, GitHub makes no mention, link, emoji or HTML of anything.
fn inert(text: &str) -> String {
    let text = line(text);
    let is_balanced = text.matches('`').count().is_multiple_of(2);
    let part = |(position, part): (usize, &str)| match position % 2 == 1 && is_balanced {
        true => code(part),
        false => part.split(' ').map(word).collect::<Vec<_>>().join(" "),
    };
    // Two spans that touched would make one, with backticks of another length.
    text.split('`')
        .enumerate()
        .map(part)
        .fold(String::new(), |all, next| {
            let gap = if all.ends_with('`') && next.starts_with('`') {
                " "
            } else {
                ""
            };
            all + gap + &next
        })
}

fn word(word: &str) -> String {
    let core = word.trim_end_matches([',', ';', ':', '.', '?']);
    let is_a_hash = core.len() >= 7 && core.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_plain = |part: &str| {
        part.bytes()
            .all(|byte| byte.is_ascii_alphabetic() || byte == b'\'')
    };
    let is_safe = core.split('-').all(is_plain) || core.bytes().all(|byte| byte.is_ascii_digit());
    if is_safe && !is_a_hash {
        word.to_owned()
    } else {
        code(core) + &word[core.len()..]
    }
}

/// A `|` would end the table's cell even in a code span.
fn code(text: &str) -> String {
    if text.trim().is_empty() {
        String::new()
    } else {
        format!("`{}`", line(text).replace('`', "'").replace('|', "\u{a6}"))
    }
}
