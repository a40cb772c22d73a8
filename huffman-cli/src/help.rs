//! Guidance: help, usage errors, suggestions, shell completions and the manual page.

use crate::args::{Cli, Filter};
use crate::failure::Failure;
use crate::files::Format;
use crate::message::printable;
use clap::CommandFactory;
use clap::error::{ContextKind, ContextValue};
use clap_mangen::Man;
use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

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
        return Ok(error.print()?);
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
    Err(Failure::Usage(error.to_string().trim_start_matches("error: ").trim_end().into()))
}

/// The filter takes no files. Answers `huffman FILE` and `huffman compres` with what to type.
pub fn refuse_words(filter: &Filter) -> Result<(), Failure> {
    const SIMILAR: f64 = 0.85;
    let path = match filter.words.as_slice() {
        [] => return Ok(()),
        [only] if only == Path::new("-") => return Ok(()),
        [first, ..] => first,
    };
    let word = printable(path);
    let cli = Cli::command();
    let nearest = (cli.get_subcommands().map(clap::Command::get_name))
        .map(|name| (strsim::jaro(name, &word), name))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    Err(Failure::Usage(match nearest {
        Some((_, name)) if name == word => {
            format!("options go after the command: huffman {name} [OPTIONS]")
        }
        Some((SIMILAR.., name)) if !path.exists() => {
            format!("'{word}' is not a command; did you mean 'huffman {name}'?")
        }
        _ => {
            let compressed = filter.decompress || Format::plain_name(path).is_some();
            let verb = if compressed { "decompress" } else { "compress" };
            let recursive = if path.is_dir() { "-r " } else { "" };
            format!(
                "'{word}' is not a command ('huffman --help' lists them). To {verb} it, run:\n  \
                 huffman {verb} {recursive}{}",
                shell_word(&word)
            )
        }
    }))
}

fn shell_word(word: &str) -> String {
    let plain = word.chars().all(|c| c.is_alphanumeric() || "+,-./:=@_".contains(c));
    if plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

pub fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    // The generator panics if its writer fails, and a vector does not.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "huffman", &mut script);
    Ok(io::stdout().write_all(&script)?)
}

/// Prints one page that covers every command.
pub fn manual() -> Result<(), Failure> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let mut page = Vec::new();
    let man = Man::new(cli.clone());
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    write_examples(&cli, &mut page)?;
    for command in cli.get_subcommands() {
        writeln!(page, ".SH \"HUFFMAN {}\"", command.get_name().to_uppercase())?;
        let man = Man::new(command.clone());
        let mut sections = Vec::new();
        man.render_synopsis_section(&mut sections)?;
        man.render_description_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        write_examples(command, &mut sections)?;
        page.extend(String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ").bytes());
    }
    Ok(io::stdout().write_all(&page)?)
}

/// Examples are laid out in columns, which the formatter must not fill.
fn write_examples(command: &clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    let Some(text) = command.get_after_help().map(ToString::to_string) else { return Ok(()) };
    writeln!(page, ".SH EXAMPLES\n.nf")?;
    for line in text.lines().filter(|&line| line != "Examples:") {
        let line = line.strip_prefix("  ").unwrap_or(line);
        writeln!(
            page,
            "\\&{}",
            line.replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq")
        )?;
    }
    writeln!(page, ".fi")
}
