//! The codes of subgraph rules.

/// Every code of this table.
pub static ALL: &[&tagcut_diagnostics::Code] = &[];
