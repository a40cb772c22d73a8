//! Command lines that were meant otherwise: what is wrong, and what to type instead.

use crate::args::Cli;
use crate::failure::Failure;
use crate::message::printable;
use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, Command, CommandFactory};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The Jaro similarity from which a word is taken for a mistyped command.
const SIMILAR: f64 = 0.85;

/// What to type, and the words that other programs have for it.
const SYNONYMS: [(&str, &str); 6] = [
    ("-d", "extract unpack unzip gunzip unhuff uncompress expand inflate restore open"),
    ("-d", "d x xf xvf xzf"),
    ("compress", "pack zip gzip deflate archive create"),
    ("info", "list ls inspect"),
    ("test", "check verify"),
    ("decompress --salvage", "salvage recover repair"),
];

fn built() -> Command {
    let mut cli = Cli::command();
    cli.build();
    cli
}

/// Stops a command that is mistyped or out of place from being taken for a file: the other `words`
/// would then be compressed.
pub fn refuse_commands(words: &[PathBuf]) -> Result<(), Failure> {
    let after_dashes = env::args_os().skip_while(|arg| arg != "--").skip(1).count();
    for (place, word) in words[..words.len().saturating_sub(after_dashes)].iter().enumerate() {
        let is_bare = |word: &&str| *word != "-" && !word.contains(['.', '/', '\\']);
        let Some(word) = word.to_str().filter(is_bare) else { continue };
        let is_file = fs::symlink_metadata(word).is_ok();
        let Some(meant) = (place == 0 || !is_file).then(|| command_like(word)).flatten() else {
            continue;
        };
        let (shown, first) = (printable(word), if place == 0 { "" } else { ", which goes first" });
        return Err(Failure::Usage(match (meant == word, place) {
            (true, 0) => format!(
                "'{word}' is a command, and options go after the command; \
                 a file of that name is ./{word}"
            ),
            (true, _) => goes_first(word),
            _ if is_file => continue,
            _ => format!(
                "'{shown}' is not a command or a file; did you mean 'huffman {meant}'{first}?"
            ),
        }));
    }
    Ok(())
}

fn goes_first(command: &str) -> String {
    format!("'{command}' is a command, and the command goes first: huffman {command} ...")
}

/// The command that `word` is, resembles or stands for.
fn command_like(word: &str) -> Option<String> {
    let word = word.to_lowercase();
    synonym(&word).map(String::from).or_else(|| {
        let cli = built();
        let (similarity, name) = (cli.get_subcommands().map(Command::get_name))
            .map(|name| (strsim::jaro(name, &word), name))
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        let is_near = similarity >= SIMILAR || strsim::damerau_levenshtein(name, &word) <= 1;
        is_near.then(|| name.into())
    })
}

fn synonym(word: &str) -> Option<&'static str> {
    let entry = SYNONYMS.iter().find(|(_, others)| others.split(' ').any(|other| other == word));
    entry.map(|&(command, _)| command)
}

/// clap's message, with a better tip in place of its own where there is one.
pub fn explain(mut error: clap::Error) -> String {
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
    if let Some(tip) = tip(&error) {
        // The usage line would show the option that clap suggests.
        for kind in [ContextKind::SuggestedArg, ContextKind::SuggestedValue, ContextKind::Usage] {
            error.remove(kind);
        }
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error.to_string().trim_start_matches("error: ").trim_end().into()
}

fn context(error: &clap::Error, kind: ContextKind) -> String {
    error.get(kind).map(ToString::to_string).unwrap_or_default()
}

fn drop_misleading_tips(error: &mut clap::Error) {
    let given = context(error, ContextKind::InvalidArg);
    // An unknown option is rarely meant as the name of a file.
    if context(error, ContextKind::Suggested).contains("as a value") && !Path::new(&given).exists()
    {
        error.remove(ContextKind::Suggested);
    }
    // `--no-name` is spelled much like `--name`, and means the opposite.
    if context(error, ContextKind::SuggestedArg).starts_with("--no") != given.starts_with("--no") {
        error.remove(ContextKind::SuggestedArg);
    }
}

fn tip(error: &clap::Error) -> Option<String> {
    let cli = built();
    let args: Vec<_> = env::args_os().skip(1).take_while(|arg| arg != "--").collect();
    let typed = args.first().and_then(|first| cli.find_subcommand(first));
    let given = context(error, ContextKind::InvalidArg);
    let flag = given.split([' ', '=']).next()?;
    let value = context(error, ContextKind::InvalidValue);
    let takes = |command: &Command| {
        option(command, flag).is_some_and(|arg| match error.kind() {
            ErrorKind::InvalidValue => accepts(arg, &value),
            kind => kind == ErrorKind::UnknownArgument,
        })
    };
    let mut named = args.iter().filter_map(|arg| cli.find_subcommand(arg));
    if let Some(command) = named.find(|command| typed.is_none() && takes(command)) {
        return Some(goes_first(command.get_name()));
    }
    let word = flag.starts_with('-').then(|| flag.trim_start_matches('-'));
    let unknown = word.filter(|_| error.kind() == ErrorKind::UnknownArgument);
    (typed.and_then(|command| textbook_tip(error, command, &args)).map(String::from))
        .or_else(|| as_value(typed.unwrap_or(&cli), unknown?))
        .or_else(|| {
            let what = format!("{flag} {value}");
            Some(format!("'{}' belongs to {}", what.trim_end(), owners(&cli, takes)?))
        })
        .or_else(|| Some(format!("did you mean 'huffman {}'?", synonym(unknown?)?)))
}

/// For a value that was typed as an option, such as `--svg`.
fn as_value(command: &Command, word: &str) -> Option<String> {
    let arg = command.get_arguments().find(|arg| accepts(arg, word))?;
    Some(format!("write '--{} {word}'", arg.get_long()?))
}

/// The commands that `takes` holds for, or else the short form if it holds for that.
fn owners(cli: &Command, takes: impl Fn(&Command) -> bool) -> Option<String> {
    let names: Vec<_> = (cli.get_subcommands().filter(|command| takes(command)))
        .map(|command| format!("'huffman {}'", command.get_name()))
        .collect();
    if names.is_empty() {
        return takes(cli).then(|| "'huffman' with no command".into());
    }
    Some(names.join(", "))
}

fn accepts(arg: &Arg, value: &str) -> bool {
    arg.get_possible_values().iter().any(|possible| possible.matches(value, false))
}

fn option<'a>(command: &'a Command, flag: &str) -> Option<&'a Arg> {
    command.get_arguments().filter(|arg| !arg.is_hide_set()).find(|arg| {
        let mut longs = arg.get_long().into_iter().chain(arg.get_all_aliases().unwrap_or_default());
        let mut shorts =
            arg.get_short().into_iter().chain(arg.get_all_short_aliases().unwrap_or_default());
        longs.any(|long| flag == format!("--{long}")) || shorts.any(|it| flag == format!("-{it}"))
    })
}

/// For data or a table that was typed in place of a file, and for `decode` in place of `-d`.
fn textbook_tip(error: &clap::Error, command: &Command, args: &[OsString]) -> Option<&'static str> {
    let given = context(error, ContextKind::InvalidArg);
    let is_table_flag = |arg: &OsString| {
        ["--table", "--codes"].iter().any(|flag| arg.to_string_lossy().starts_with(flag))
    };
    let has_table = args.iter().any(is_table_flag);
    let is_decode = command.get_name() == "decode";
    let suits_files = !given.starts_with('-') || option(&built(), &given).is_some();
    let is_extra_word = match error.kind() {
        ErrorKind::UnknownArgument if is_decode && given == "--text" => {
            return Some("decode takes the digits as they are: huffman decode --codes FILE 0110");
        }
        ErrorKind::MissingRequiredArgument | ErrorKind::UnknownArgument
            if is_decode && !has_table && suits_files =>
        {
            return Some("decode reads 0s and 1s; to decompress a file, use 'huffman -d'");
        }
        ErrorKind::UnknownArgument => !given.starts_with('-'),
        ErrorKind::ArgumentConflict => error.to_string().contains("'[FILE]'"),
        _ => false,
    };
    (is_extra_word && option(command, "--text").is_some()).then_some(if has_table {
        "--table and --codes take one file, or - for standard input, as in: \
         echo 'a=5 b=9' | huffman codes --table -"
    } else {
        "the data is one file, or one string in quotes: --text 'hello world'; \
         pipe weights to --table -"
    })
}
