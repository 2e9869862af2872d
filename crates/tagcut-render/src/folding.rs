//! Keeps output for people short: findings with one cause become one, and a long series ends in a count.

use std::collections::HashMap;

use tagcut_diagnostics::Level;
use tagcut_diagnostics::internal::{a_few, counted};

use crate::Finding;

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
pub(crate) fn fold<'f>(findings: &[&'f Finding], sums_up_tolerated: bool) -> Vec<Folded<'f>> {
    let (mut all, mut positions) = (Vec::<Series<'f>>::new(), HashMap::new());
    for &finding in findings {
        let diagnostic = &finding.diagnostic;
        let is_tolerated = sums_up_tolerated
            && diagnostic.code().level() == Level::Tolerated
            && !diagnostic.is_error();
        let cause = if is_tolerated {
            Some("")
        } else {
            diagnostic.series()
        };
        let key = (diagnostic.code().name(), finding.contract.as_deref());
        let position = cause.map_or(all.len(), |_| *positions.entry(key).or_insert(all.len()));
        if position == all.len() {
            all.push(Series::default());
        }
        all[position].add(cause.unwrap_or_default(), finding);
    }
    all.into_iter().flat_map(Series::fold).collect()
}

impl<'f> Series<'f> {
    fn add(&mut self, cause: &'f str, finding: &'f Finding) {
        let position = *self.positions.entry(cause).or_insert(self.causes.len());
        if position == self.causes.len() {
            self.causes.push(Vec::new());
        }
        self.causes[position].push(finding);
    }

    fn fold(self) -> Vec<Folded<'f>> {
        let most = if self.causes[0][0].diagnostic.is_error() {
            MOST_ERRORS
        } else {
            MOST_OTHERS
        };
        // A count in place of one finding would save nothing.
        let (shown, rest) = self.causes.split_at(if self.causes.len() > most + 1 {
            most
        } else {
            self.causes.len()
        });
        let mut folded: Vec<_> = shown
            .iter()
            .map(|same| Folded {
                finding: same[0],
                notes: Vec::from_iter(of_the_same_cause(same)),
            })
            .collect();
        if let Some(last) = folded.last_mut().filter(|_| !rest.is_empty()) {
            let causes: Vec<_> = rest
                .iter()
                .filter_map(|same| same[0].diagnostic.series())
                .collect();
            let count: usize = rest.iter().map(Vec::len).sum();
            last.notes.push(format!(
                "{count} more of this code, for {}; `--format json` lists them all",
                a_few(&causes)
            ));
        }
        folded
    }
}

fn of_the_same_cause(findings: &[&Finding]) -> Option<String> {
    let (first, others) = findings
        .split_first()
        .filter(|(_, others)| !others.is_empty())?;
    if first.diagnostic.series().is_none() {
        return Some(format!(
            "this occurs {}; `tagcut check` lists them all",
            counted(findings.len(), "time")
        ));
    }
    let coordinates: Vec<_> = others
        .iter()
        .filter_map(|other| other.diagnostic.coordinate())
        .collect();
    Some(format!(
        "the same goes for {}",
        if coordinates.is_empty() {
            counted(others.len(), "other")
        } else {
            a_few(&coordinates)
        }
    ))
}
