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

mod data;

use tagcut_contract::Contract;

const PAGE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = include_str!("page/page.js");

/// The page for some named contracts. `None` unless there is one at least, and all are cut from one
/// loaded schema.
pub fn to_html(contracts: &[(&str, &Contract)]) -> Option<String> {
    page(&data::Report::new(contracts, None)?)
}

/// For the other tagcut crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    use tagcut_contract::Contract;

    /// A page that opens on what is newly exposed. `old` has each contract as it was at a revision,
    /// if it existed.
    pub fn to_html_since(
        contracts: &[(&str, &Contract)],
        revision: &str,
        old: &[Option<&Contract>],
    ) -> Option<String> {
        let base = crate::data::Base {
            revision,
            contracts: old,
        };
        crate::page(&crate::data::Report::new(contracts, Some(base))?)
    }
}

fn page(report: &data::Report<'_>) -> Option<String> {
    // Inside a script element, only a `<` can start something that ends it.
    let data = serde_json::to_string(report).ok()?.replace('<', "\\u003c");
    // The data goes in last, so that nothing in it is taken for a placeholder.
    let page = PAGE
        .replacen("/* style */", STYLE, 1)
        .replacen("/* script */", SCRIPT, 1);
    Some(page.replacen("\"data\"</", &(data + "</"), 1))
}
