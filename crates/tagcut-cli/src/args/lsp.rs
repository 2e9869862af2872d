use clap::Args;

#[derive(Args)]
pub(crate) struct Lsp {
    /// Fetch the schemas that a config names by URL. Without this, nothing is sent anywhere
    #[arg(long, conflicts_with = "offline")]
    pub fetch: bool,
    /// Many editors pass this. There is no other transport
    #[arg(long, hide = true)]
    pub stdio: bool,
}
