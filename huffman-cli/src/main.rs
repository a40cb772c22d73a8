//! The `huffman` command.

mod args;
mod failure;
mod files;
mod help;
mod message;
mod os;
mod stream;
mod textbook;

use args::{Cli, Command};
use failure::Failure;
use std::process::ExitCode;
use stream::Stream;

fn main() -> ExitCode {
    let (status, message) = match Cli::from_env().map_or_else(help::instead_of_running, run) {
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

fn run(Cli { command, short_form }: Cli) -> Result<(), Failure> {
    match command {
        Some(Command::Compress(args)) => args.job()?.run(),
        Some(Command::Decompress(args)) => args.job().run(),
        Some(Command::Test(args)) => args.job().run(),
        Some(Command::Info(args)) => args.run(),
        // Rust's own standard output would hide that it is closed.
        Some(Command::Textbook(command)) => Stream::stdout().and_then(|_| command.run()),
        Some(Command::Completions { shell }) => help::completions(shell),
        Some(Command::Man) => help::manual(),
        None if help::is_wanted() => help::overview(),
        None => help::refuse_commands(short_form.words()).and_then(|()| short_form.run()),
    }
}
