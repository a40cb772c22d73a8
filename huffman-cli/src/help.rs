//! Guidance: help, usage errors, suggestions, shell completions and the manual page.

mod completions;
mod manual;

pub use completions::completions;
pub use manual::manual;

use crate::args::Cli;
use crate::failure::Failure;
use crate::message::printable;
use crate::stream::print;
use clap::CommandFactory;
use clap::error::{ContextKind, ContextValue};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// Whether someone typed a bare `huffman` at a terminal.
pub fn is_wanted() -> bool {
    env::args_os().len() == 1 && io::stdin().is_terminal()
}

pub fn overview() -> Result<(), Failure> {
    Ok(Cli::command().print_help()?)
}

/// Prints the help or the version that was asked for, or says what is wrong with the arguments.
pub fn instead_of_running(mut error: clap::Error) -> Result<(), Failure> {
    if !error.use_stderr() {
        // Only clap knows how to style text for a terminal.
        return if io::stdout().is_terminal() {
            Ok(error.print()?)
        } else {
            print(error.to_string())
        };
    }
    // A file name can be taken for an option, and clap would echo it as it is.
    for kind in [ContextKind::InvalidArg, ContextKind::InvalidValue, ContextKind::InvalidSubcommand]
    {
        if let Some(ContextValue::String(given)) = error.get(kind)
            && printable(given) != *given
        {
            error.insert(kind, ContextValue::String(printable(given)));
            error.remove(ContextKind::Suggested);
        }
    }
    drop_misleading_tips(&mut error);
    Err(Failure::Usage(error.to_string().trim_start_matches("error: ").trim_end().into()))
}

fn drop_misleading_tips(error: &mut clap::Error) {
    let text = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (given, similar) = (text(ContextKind::InvalidArg), text(ContextKind::SuggestedArg));
    // An unknown option is rarely meant as the name of a file.
    if text(ContextKind::Suggested).contains("as a value") && !Path::new(&given).exists() {
        error.remove(ContextKind::Suggested);
    }
    // `--no-name` is spelled much like `--name`, and means the opposite.
    if similar.starts_with("--no") != given.starts_with("--no") {
        error.remove(ContextKind::SuggestedArg);
    }
}

/// Stops a command that is mistyped, or that follows an option, from being taken for a file: the
/// files after it would then be compressed.
pub fn refuse_commands(words: &[PathBuf]) -> Result<(), Failure> {
    const SIMILAR: f64 = 0.85;
    let all_are_files = env::args_os().skip_while(|arg| arg != "--").count() > words.len();
    let first = words.first().and_then(|word| word.to_str());
    let Some(word) = first.filter(|word| !all_are_files && !word.contains(['.', '/', '\\'])) else {
        return Ok(());
    };
    let mut cli = Cli::command();
    cli.build();
    let lower = word.to_lowercase();
    let nearest = (cli.get_subcommands().map(clap::Command::get_name))
        .map(|name| (strsim::jaro(name, &lower), name))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    let Some((similarity, name)) = nearest else { return Ok(()) };
    let is_near = similarity >= SIMILAR || strsim::damerau_levenshtein(name, &lower) <= 1;
    if name == word {
        Err(Failure::Usage(format!(
            "'{name}' is a command, and options go after the command; \
             a file of that name is ./{name}"
        )))
    } else if is_near && fs::symlink_metadata(word).is_err() {
        Err(Failure::Usage(format!(
            "'{}' is not a command or a file; did you mean 'huffman {name}'?",
            printable(word)
        )))
    } else {
        Ok(())
    }
}
