//! The commands that show the algorithm at work: `codes`, `tree`, `stats`, `encode`, `decode`.

use crate::failure::Failure;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<(), Failure> {
        match self {}
    }
}
