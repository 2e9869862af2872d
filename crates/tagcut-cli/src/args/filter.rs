use std::path::PathBuf;

use clap::{Args, ValueEnum};
use tagcut::Unreachable;
use tagcut_project::internal::Selection;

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
    pub(crate) fn selection(&self) -> Selection {
        Selection {
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            show: self.show.clone(),
            hide: self.hide.clone(),
            show_used: self.show_used.clone(),
            key: self.key.clone(),
            key_file: self.key_file.clone(),
            contract: self.contract.clone(),
            unreachable: self.hide_unreachable.map(|reach| match reach {
                Reach::Apollo => Unreachable::Hide,
                Reach::Strict => Unreachable::HideStrictly,
            }),
            cascade: self.cascade,
            include_referenced: self.include_referenced,
            keep_directives: self.keep_directive.clone(),
        }
    }
}
