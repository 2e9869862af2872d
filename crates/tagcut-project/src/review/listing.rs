//! The changes that a review counts, as lists for the report, which judges none of them.

use tagcut::Diagnostic;
use tagcut::diff::Change;

use super::judge::{Repeats, is_merely_new};
use super::{Against, Kind, Pair, ReviewSettings};
use crate::codes;
use crate::failure::{Failure, Outcome};
use crate::settings::Selection;
use crate::workspace::Workspace;

/// What has become of one contract.
pub struct Listing {
    pub name: Option<String>,
    pub kind: Kind,
    pub changes: Vec<Change>,
}

impl Workspace {
    /// Call it once today's contracts are cut, since it does not report their warnings again.
    pub fn list_changes(&mut self, revision: &str, selection: Selection) -> Outcome<Vec<Listing>> {
        let earlier_findings = std::mem::take(&mut self.findings);
        let listings = self.listings(&ReviewSettings {
            against: Against::Revision(revision.to_owned()),
            selection,
            accept: Vec::new(),
            accept_exposed: Vec::new(),
            accept_when: Vec::new(),
        });
        let own_findings = std::mem::replace(&mut self.findings, earlier_findings);
        let news = own_findings.diagnostics().filter(|it| is_news(it));
        self.findings.add(news.cloned());

        let listings = listings?;
        if self.findings.has_errors() {
            return Err(Failure::Rejected);
        }
        Ok(listings)
    }

    fn listings(&mut self, settings: &ReviewSettings) -> Outcome<Vec<Listing>> {
        let requests = self.requests(&settings.selection)?;
        let sides = self.read_sides(settings, &requests)?;
        let removed = sides.base.removed.clone();
        let mut listings = self.each_pair(sides, &requests, |_, pair| {
            Ok(Listing {
                name: pair.request.name().map(str::to_owned),
                kind: pair.old.map_or(Kind::New, |_| Kind::Compared),
                changes: counted_changes(pair),
            })
        })?;
        for (name, _) in removed {
            listings.push(Listing {
                name: Some(name),
                kind: Kind::Removed,
                changes: Vec::new(),
            });
        }
        Ok(listings)
    }
}

fn is_news(finding: &Diagnostic) -> bool {
    finding.is_error() || [&codes::INVALID_BASE, &codes::BASE_IS_AHEAD].contains(&finding.code())
}

/// An addition and its exposure count as one change.
fn counted_changes(pair: &Pair<'_>) -> Vec<Change> {
    let mut all = pair.changes();
    all.retain(|change| !is_merely_new(change, pair));
    let repeats = Repeats::among(&all, &pair.request.policy);
    all.iter().filter(|it| !repeats.has(it)).cloned().collect()
}
