//! One self-contained HTML page of every element against every contract, for the people who approve
//! what goes public.
//!
//! The page lists hidden elements, so it is not for publishing. It loads nothing from the network.
//!
//! ```
//! use tagcut::{Filter, Loader, Source};
//!
//! let text = r#"type Query { name: String salary: Int @tag(name: "internal") }"#;
//! let schema = Loader::new().source(Source::new("staff.graphql", text)).load()?;
//! let public = schema.contract(&Filter::new().exclude(["internal"]))?;
//! let staff = schema.contract(&Filter::new())?;
//!
//! let page = tagcut_report::to_html(&[("public", &public), ("staff", &staff)]).unwrap();
//! assert!(page.starts_with("<!doctype html>"));
//! # Ok::<(), tagcut::Diagnostics>(())
//! ```

mod cells;
mod changes;
mod data;
mod demands;
mod html;
mod rows;

use tagcut_contract::Contract;

/// The page for some named contracts. `None` unless there is one at least, and all are cut from one
/// loaded schema.
pub fn to_html(contracts: &[(&str, &Contract)]) -> Option<String> {
    html::page(&data::Report::new(contracts, None)?)
}

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    use tagcut_contract::Contract;

    pub use crate::changes::{Base, Fate, History};

    /// A page that opens on what has changed since a revision.
    pub fn to_html_with_changes(
        contracts: &[(&str, &Contract)],
        base: &Base<'_>,
    ) -> Option<String> {
        crate::html::page(&crate::data::Report::new(contracts, Some(base))?)
    }

    /// The same, for a caller that has not compared. `old` has each contract as it was at the
    /// revision, if it existed.
    ///
    /// ```
    /// # use tagcut::{Filter, Loader, Source};
    /// let load = |text: &str| Loader::new().source(Source::new("a.graphql", text)).load();
    /// let cut = |text| load(text)?.contract(&Filter::new());
    /// let (old, new) = (cut("type Query { a: Int }")?, cut("type Query { b: Int }")?);
    /// let page = tagcut_report::internal::to_html_since(&[("all", &new)], "main", &[Some(&old)]);
    /// assert!(page.unwrap().contains("the field `Query.a` was removed"));
    /// # Ok::<(), tagcut::Diagnostics>(())
    /// ```
    pub fn to_html_since(
        contracts: &[(&str, &Contract)],
        revision: &str,
        old: &[Option<&Contract>],
    ) -> Option<String> {
        let mut histories = Vec::new();
        for (position, &(name, new)) in contracts.iter().enumerate() {
            let (fate, changes) = match old.get(position) {
                Some(Some(old)) => (Fate::Kept, tagcut_diff::compare(old, new)),
                _ => (Fate::New, tagcut_diff::internal::all_exposed(new)),
            };
            histories.push(History {
                name,
                fate,
                changes,
            });
        }
        to_html_with_changes(
            contracts,
            &Base {
                revision,
                histories,
            },
        )
    }
}
