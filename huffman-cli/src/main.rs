//! The `huffman` command.

mod failure;
mod textbook;

use clap::Parser;
use failure::Failure;
use std::process::ExitCode;

#[derive(Parser)]
#[command(name = "huffman", version)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(clap::Subcommand)]
enum Command {
    #[command(flatten)]
    Textbook(textbook::Command),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Some(Command::Textbook(command)) => command.run(),
        None => Err(Failure::Usage("give a command".into())),
    };
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Reported) => ExitCode::from(1),
        Err(Failure::Data(message)) => {
            eprintln!("huffman: {message}");
            ExitCode::from(1)
        }
        Err(Failure::Usage(message)) => {
            eprintln!("huffman: {message}");
            ExitCode::from(2)
        }
    }
}
