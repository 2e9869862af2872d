use std::path::PathBuf;

use clap::{ArgGroup, Args};

#[derive(Args)]
#[command(
    group = ArgGroup::new("change").required(true).multiple(true),
    after_help = "\
Examples:
  tagcut edit '*.*Email' --add-tag internal --dry-run
  tagcut edit Product 'Query.{product,search}' --schema schema/ --add-tag public
  tagcut edit Product.stock --remove-tag beta --add-tag partner"
)]
pub(crate) struct Edit {
    /// User, User.email, 'User.{name,email}', '*.*Email' or 'Query.user(id:)'
    #[arg(value_name = "PATTERN", required = true)]
    pub patterns: Vec<String>,
    /// A file, a folder, a glob or a supergraph.yaml; repeatable [default: from tagcut.toml]
    #[arg(long, value_name = "SCHEMA")]
    pub schema: Vec<PathBuf>,
    /// Put this tag on what matches; repeatable
    #[arg(
        long = "add-tag",
        value_name = "TAG",
        value_delimiter = ',',
        group = "change"
    )]
    pub add_tags: Vec<String>,
    /// Take this tag off every copy of what matches; repeatable
    #[arg(
        long = "remove-tag",
        value_name = "TAG",
        value_delimiter = ',',
        group = "change"
    )]
    pub remove_tags: Vec<String>,
    /// Write nothing, and print a diff
    #[arg(long)]
    pub dry_run: bool,
}
