use std::path::PathBuf;

use clap::{Args, ValueEnum};

#[derive(Args)]
#[command(next_help_heading = "Filter")]
pub(crate) struct FilterArgs {
    /// Show only what has one of these tags; repeatable, or separated by commas
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    pub include: Vec<String>,
    /// Hide what has one of these tags; repeatable, or separated by commas
    #[arg(long, value_name = "TAG", value_delimiter = ',')]
    pub exclude: Vec<String>,
    /// Show what a pattern such as Query.product or 'Product.{name,price}' names; repeatable
    #[arg(long, value_name = "PATTERN")]
    pub show: Vec<String>,
    /// Hide what a pattern such as '*.*Email' names; repeatable
    #[arg(long, value_name = "PATTERN")]
    pub hide: Vec<String>,
    /// Show what the operations in these files, folders or globs need; repeatable
    #[arg(long, value_name = "DOCUMENTS")]
    pub show_used: Vec<PathBuf>,
    /// Take the tags from {"includedTags": [...], "excludedTags": [...]}
    #[arg(long, value_name = "JSON")]
    pub key: Option<String>,
    /// Take the tags from a file that holds such a key
    #[arg(long, value_name = "FILE")]
    pub key_file: Option<PathBuf>,
    /// Take the filter from a contract of tagcut.toml
    #[arg(long, value_name = "NAME")]
    pub contract: Option<String>,
    /// Hide the types that no operation can reach; with =strict, all that no response can contain
    #[arg(long, value_enum, value_name = "strict", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "apollo", hide_possible_values = true)]
    pub hide_unreachable: Option<Reach>,
    /// Resolve conflicts by hiding more
    #[arg(long)]
    pub cascade: bool,
    /// Show the untagged scalars, enums and input types that visible elements refer to
    #[arg(long)]
    pub include_referenced: bool,
    /// Keep the definition and uses of a directive; repeatable
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub keep_directive: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum Reach {
    /// What the flag means without a value.
    #[value(hide = true)]
    Apollo,
    Strict,
}

impl FilterArgs {
    /// Whether the flags say what to show or hide, in any way.
    pub(crate) fn choose_elements(&self) -> bool {
        !self.sources().is_empty() || self.show.len() + self.hide.len() + self.show_used.len() > 0
    }
    /// The flags given that say where the tags come from.
    pub(crate) fn sources(&self) -> Vec<&'static str> {
        let flags = [
            (
                if self.include.is_empty() {
                    "--exclude"
                } else {
                    "--include"
                },
                self.include.len() + self.exclude.len() > 0,
            ),
            ("--key", self.key.is_some()),
            ("--key-file", self.key_file.is_some()),
            ("--contract", self.contract.is_some()),
        ];
        flags
            .into_iter()
            .filter_map(|(flag, is_given)| is_given.then_some(flag))
            .collect()
    }
}
