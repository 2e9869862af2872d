//! Says how an output that is out of date differs from what a build would write.

use tagcut::diff::{Change, Class, codes};
use tagcut::{Contract, Diagnostic, Filter, Source};
use tagcut_diagnostics::internal::a_few;

use super::pair::{Earlier, Origin};
use super::published::as_printed;
use crate::config::Form;
use crate::workspace::Workspace;

/// In the order in which they are listed.
const HEADINGS: [&str; 5] = [
    "newly exposed",
    "access loosened",
    "breaking",
    "access tightened",
    "otherwise changed",
];

impl Workspace {
    /// Adds a line for each kind of change between two texts of one output.
    pub(crate) fn with_differences(
        &self,
        mut diagnostic: Diagnostic,
        form: Form,
        [old, new]: [&[u8]; 2],
    ) -> Diagnostic {
        let Some(contract) = self.read_printed(old, form) else {
            return diagnostic.with_help("what it holds is no valid schema");
        };
        let Some(new) = self.read_printed(new, form) else {
            return diagnostic;
        };
        let origin = Origin::Published(None);
        let changes = Earlier { contract, origin }.changes_to(&new);
        if changes.is_empty() {
            return diagnostic.with_help("clients would see no change");
        }
        let mut lists = HEADINGS.map(|_| Vec::new());
        let mut listed = std::collections::HashSet::new();
        let mut by_weight: Vec<_> = changes.iter().collect();
        by_weight.sort_by_key(|change| heading_of(change));
        for change in by_weight {
            let heading = heading_of(change);
            let is_first_mention = listed.insert(change.coordinate());
            let is_a_repeat = lists[heading].last() == Some(&change.coordinate());
            if is_first_mention || (heading < HEADINGS.len() - 1 && !is_a_repeat) {
                lists[heading].push(change.coordinate());
            }
        }
        for (heading, coordinates) in HEADINGS.iter().zip(&lists) {
            if !coordinates.is_empty() {
                diagnostic = diagnostic.with_help(format!("{heading}: {}", a_few(coordinates)));
            }
        }
        diagnostic
    }

    fn read_printed(&self, bytes: &[u8], form: Form) -> Option<Contract> {
        let source = Source::new("<output>", String::from_utf8_lossy(bytes));
        let schema = self.output_loader(source, form).load().ok()?;
        as_printed(&schema, form, &Filter::new()).ok()
    }
}

fn heading_of(change: &Change) -> usize {
    let code = change.diagnostic().code();
    match change.class() {
        Class::Exposed => 0,
        _ if *code == codes::ACCESS_LOOSENED => 1,
        Class::Breaking => 2,
        _ if *code == codes::ACCESS_TIGHTENED => 3,
        _ => 4,
    }
}
