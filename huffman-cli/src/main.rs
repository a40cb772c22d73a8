//! The `huffman` command.

mod args;
mod failure;
mod files;
mod help;
mod message;
mod textbook;

use args::{Cli, Command};
use clap::Parser;
use failure::Failure;
use std::process::ExitCode;

fn main() -> ExitCode {
    let (status, message) = match Cli::try_parse().map_or_else(help::instead_of_running, run) {
        Ok(()) | Err(Failure::ClosedPipe) => (0, None),
        Err(Failure::Reported) => (1, None),
        Err(Failure::Data(message)) => (1, Some(message)),
        Err(Failure::Usage(message)) => (2, Some(message)),
    };
    if let Some(message) = message {
        message::complain(message);
    }
    ExitCode::from(status)
}

fn run(Cli { command, filter }: Cli) -> Result<(), Failure> {
    match command {
        Some(Command::Compress(args)) => files::compress(&args),
        Some(Command::Decompress(args)) => files::decompress(&args),
        Some(Command::Test(args)) => files::test(&args),
        Some(Command::Info(args)) => files::info(&args),
        Some(Command::Textbook(command)) => command.run(),
        Some(Command::Completions { shell }) => help::completions(shell),
        Some(Command::Man) => help::manual(),
        None if help::is_wanted() => help::overview(),
        None => help::refuse_words(&filter).and_then(|()| files::filter(&filter)),
    }
}
