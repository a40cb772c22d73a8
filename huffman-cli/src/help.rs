//! Guidance: help, usage errors, suggestions, shell completions and the manual page.

mod completions;
mod manual;
mod mistakes;

pub use completions::completions;
pub use manual::manual;
pub use mistakes::refuse_commands;

use crate::args::Cli;
use crate::failure::Failure;
use crate::stream::print;
use clap::CommandFactory;
use std::env;
use std::io::{self, IsTerminal};

/// Whether someone typed a bare `huffman` at a terminal.
pub fn is_wanted() -> bool {
    env::args_os().len() == 1 && io::stdin().is_terminal()
}

pub fn overview() -> Result<(), Failure> {
    Ok(Cli::command().print_help()?)
}

/// Prints the help or the version that was asked for, or says what is wrong with the arguments.
pub fn instead_of_running(error: clap::Error) -> Result<(), Failure> {
    if !error.use_stderr() {
        // Only clap knows how to style text for a terminal.
        return if io::stdout().is_terminal() {
            Ok(error.print()?)
        } else {
            print(error.to_string())
        };
    }
    Err(Failure::Usage(mistakes::explain(error)))
}
