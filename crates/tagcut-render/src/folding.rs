//! Keeps output for people short: findings with one cause become one, and a long series ends in a
//! count.

use std::collections::HashMap;

use tagcut_diagnostics::Level;
use tagcut_diagnostics::internal::{a_few, counted};

use crate::finding::Finding;

/// How many causes of one code are shown in full.
const MOST_ERRORS: usize = 5;
const MOST_OTHERS: usize = 3;

/// A finding to show, and what it says of those that it stands for.
pub(crate) struct Folded<'f> {
    pub finding: &'f Finding,
    pub notes: Vec<String>,
}

/// The findings of one code in one contract, by cause.
#[derive(Default)]
struct Series<'f> {
    causes: Vec<Vec<&'f Finding>>,
    positions: HashMap<&'f str, usize>,
}

/// The order is kept, but for a series, which is shown together where its first finding is.
pub(crate) fn fold<'f>(
    findings: &[&'f Finding],
    sums_up_tolerated: bool,
    for_the_rest: &str,
) -> Vec<Folded<'f>> {
    let mut all: Vec<Series<'f>> = Vec::new();
    let mut positions = HashMap::new();
    for &finding in findings {
        let diagnostic = &finding.diagnostic;
        let is_tolerated = sums_up_tolerated
            && diagnostic.code().level() == Level::Tolerated
            && !diagnostic.is_error();
        // Tolerated findings are summed up by giving them all one cause.
        let cause = if is_tolerated {
            Some("")
        } else {
            diagnostic.series()
        };
        let key = (diagnostic.code().name(), finding.contract.as_deref());
        let position = match cause {
            Some(_) => *positions.entry(key).or_insert(all.len()),
            // It is a series of its own.
            None => all.len(),
        };
        if position == all.len() {
            all.push(Series::default());
        }
        all[position].add(cause.unwrap_or_default(), finding);
    }
    all.into_iter()
        .flat_map(|series| series.fold(for_the_rest))
        .collect()
}

impl<'f> Series<'f> {
    fn add(&mut self, cause: &'f str, finding: &'f Finding) {
        let position = *self.positions.entry(cause).or_insert(self.causes.len());
        if position == self.causes.len() {
            self.causes.push(Vec::new());
        }
        self.causes[position].push(finding);
    }

    fn fold(self, for_the_rest: &str) -> Vec<Folded<'f>> {
        let most = if self.causes[0][0].diagnostic.is_error() {
            MOST_ERRORS
        } else {
            MOST_OTHERS
        };
        // A count in place of one finding would save nothing.
        let count = self.causes.len();
        let (shown, rest) = self
            .causes
            .split_at(if count > most + 1 { most } else { count });
        let mut folded = Vec::new();
        for same in shown {
            folded.push(Folded {
                finding: same[0],
                notes: Vec::from_iter(of_the_same_cause(same)),
            });
        }
        if !rest.is_empty()
            && let Some(last) = folded.last_mut()
        {
            last.notes.push(of_the_other_causes(rest, for_the_rest));
        }
        folded
    }
}

fn of_the_other_causes(rest: &[Vec<&Finding>], for_the_rest: &str) -> String {
    let causes: Vec<_> = rest
        .iter()
        .filter_map(|same| same[0].diagnostic.series())
        .collect();
    let count: usize = rest.iter().map(Vec::len).sum();
    let causes = a_few(&causes);
    format!("{count} more of this code, for {causes}; {for_the_rest}")
}

/// What the first finding says of the others, if there are any.
fn of_the_same_cause(findings: &[&Finding]) -> Option<String> {
    let (first, others) = findings.split_first()?;
    if others.is_empty() {
        return None;
    }
    // Only tolerated findings are together without being in a series.
    if first.diagnostic.series().is_none() {
        let times = counted(findings.len(), "time");
        return Some(format!(
            "this occurs {times}; `tagcut check` lists them all"
        ));
    }
    let coordinates: Vec<_> = others
        .iter()
        .filter_map(|other| other.diagnostic.coordinate())
        .collect();
    let listed = if coordinates.is_empty() {
        counted(others.len(), "other")
    } else {
        a_few(&coordinates)
    };
    Some(format!("the same goes for {listed}"))
}
