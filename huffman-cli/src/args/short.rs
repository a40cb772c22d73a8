//! The short form: no command, and the options of gzip and zstd.

use super::coding::Coding;
use super::common::{Effort, Holes, Inputs, Outputs, Salvage};
use crate::failure::Failure;
use crate::files::{self, Action, Job, Layout};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(mut_arg("salvage", |arg| arg.conflicts_with_all(["compress", "test", "list"])))]
pub struct ShortForm {
    /// Compress (the default)
    #[arg(short = 'z', long, overrides_with_all = ["decompress", "test", "list"])]
    compress: bool,
    /// Decompress. With -cf, copy what is not compressed as it is
    #[arg(short, long, alias = "uncompress")]
    decompress: bool,
    /// Check compressed files, as the command test does
    #[arg(short, long, conflicts_with = "output")]
    test: bool,
    /// Describe compressed files, as the command info does
    #[arg(short, long, conflicts_with = "output")]
    list: bool,
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    salvage: Salvage,
    #[command(flatten)]
    holes: Holes,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    coding: Coding,
}

impl ShortForm {
    /// What was taken for the names of files.
    pub fn words(&self) -> &[PathBuf] {
        &self.inputs.paths
    }

    pub fn run(self) -> Result<(), Failure> {
        // Options that do not apply are let pass: tar repeats those of compression when it adds -d.
        let action = match self {
            Self { list: true, .. } => return files::info(&self.inputs.into(), Layout::Text),
            Self { test: true, .. } => Action::Test,
            _ if self.salvage.is_asked => Action::Salvage,
            Self { decompress: true, .. } => Action::Decompress,
            _ => self.coding.action(self.outputs.output.as_deref())?,
        };
        let job = self.effort.job(action, self.inputs, self.holes.apply(self.outputs));
        Job { like_gzip: true, ..job }.run()
    }
}
