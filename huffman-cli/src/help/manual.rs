//! The manual page: one page that covers every command.

use crate::args::Cli;
use crate::failure::Failure;
use crate::stream::print;
use clap::{Arg, Command, CommandFactory};
use roff::{Inline, Roff, bold, italic, roman};

/// The day on which the page last changed.
const DATE: &str = "2026-12-24";

/// The sections that no option's help has a place for. Each entry is a term and its meaning.
const SECTIONS: [(&str, &[(&str, &str)]); 2] = [
    (
        "EXIT STATUS",
        &[
            ("0", "Success. A reader that closes the pipe early is not a failure."),
            (
                "1",
                "Bad data or failed I/O. With several files, one failure does not stop the rest. \
                 With --salvage, the input was damaged, and what could be read has been written.",
            ),
            ("2", "Wrong usage."),
        ],
    ),
    (
        "FILES",
        &[
            (
                "FILE.huf",
                "The native format. Joined files decompress to the joined contents, and zeros \
                 after the last are ignored.",
            ),
            ("FILE.gz, FILE.tgz", "gzip files, which are read whoever wrote them."),
            (
                ".huffman-*",
                "An output that is being written. It gets its name, and the mode and times of \
                 its source, when it is complete. A failure or a signal removes it.",
            ),
        ],
    ),
];

pub fn manual() -> Result<(), Failure> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let mut page = Roff::new();
    let version = format!("huffman {}", env!("CARGO_PKG_VERSION"));
    page.control("TH", ["huffman", "1", DATE, &version, "User Commands"]);
    // An option must not be hyphenated.
    page.control("nh", []).control("ad", ["l"]);
    let about = cli.get_about().map(ToString::to_string).unwrap_or_default();
    page.control("SH", ["NAME"]).text([roman(format!("huffman - {about}"))]);
    page.control("SH", ["SYNOPSIS"]);
    synopsis(&mut page, &cli);
    page.control("SH", ["DESCRIPTION"]);
    description(&mut page, &cli);
    page.control("SH", ["OPTIONS"]);
    options(&mut page, &cli);
    examples(&mut page, "SH", &cli);

    page.control("SH", ["COMMANDS"]);
    for command in cli.get_subcommands() {
        term(&mut page, [bold(command.get_name())]);
        page.text([roman(command.get_about().map(ToString::to_string).unwrap_or_default())]);
    }
    for command in cli.get_subcommands() {
        page.control("SH", [&*format!("HUFFMAN {}", command.get_name().to_uppercase())]);
        synopsis(&mut page, command);
        page.control("PP", []);
        description(&mut page, command);
        options(&mut page, command);
        examples(&mut page, "SS", command);
    }
    for (title, entries) in SECTIONS {
        page.control("SH", [title]);
        for &(name, meaning) in entries {
            paragraphs(term(&mut page, [bold(name)]), "IP", meaning);
        }
    }
    page.control("SH", ["SEE ALSO"]).text([
        bold("gzip"),
        roman("(1), "),
        bold("zstd"),
        roman("(1)"),
    ]);
    print(page.render())
}

/// Begins an entry in a list. The text that follows is its meaning.
fn term(page: &mut Roff, name: impl Into<Vec<Inline>>) -> &mut Roff {
    page.control("TP", []).text(name)
}

fn synopsis(page: &mut Roff, command: &Command) {
    let usage = command.clone().render_usage().to_string();
    page.control("nf", []);
    for line in usage.trim_start_matches("Usage:").lines() {
        page.text([bold(line.trim())]);
    }
    page.control("fi", []);
}

fn description(page: &mut Roff, command: &Command) {
    let about = command.get_long_about().or(command.get_about());
    paragraphs(page, "PP", &about.map(ToString::to_string).unwrap_or_default());
}

/// Writes `text`, with the request `between` in place of each empty line.
fn paragraphs(page: &mut Roff, between: &str, text: &str) {
    for line in text.trim().lines().map(str::trim) {
        if line.is_empty() {
            page.control(between, []);
        } else {
            page.text([roman(fold(line).join("\n"))]);
        }
    }
}

/// Cuts `line` at spaces, into pieces that fit 80 columns when they are indented or escaped.
fn fold(mut line: &str) -> Vec<&str> {
    const WIDTH: usize = 68;
    let mut pieces = Vec::new();
    while line.len() > WIDTH
        && let Some((end, _)) = line.match_indices(' ').take_while(|it| it.0 < WIDTH).last()
    {
        pieces.push(&line[..end]);
        line = line[end..].trim_start();
    }
    pieces.push(line);
    pieces
}

fn options(page: &mut Roff, command: &Command) {
    let mut shown: Vec<_> = command.get_arguments().filter(|arg| !arg.is_hide_set()).collect();
    shown.sort_by_key(|arg| (arg.get_help_heading(), !arg.is_positional()));
    let mut heading = None;
    for arg in shown {
        if heading != arg.get_help_heading() {
            heading = arg.get_help_heading();
            page.control("SS", heading);
        }
        option(page, arg);
    }
}

fn option(page: &mut Roff, arg: &Arg) {
    let short = arg.get_short().map(|short| format!("-{short}"));
    let longs = arg.get_long().into_iter().chain(arg.get_all_aliases().into_iter().flatten());
    let names: Vec<_> = short.into_iter().chain(longs.map(|long| format!("--{long}"))).collect();
    let mut name = if names.is_empty() { vec![] } else { vec![bold(names.join(", ")), roman(" ")] };
    let takes_value = arg.get_action().takes_values();
    match arg.get_value_names().filter(|_| takes_value) {
        Some(values) => name.push(italic(values.join(" "))),
        None => drop(name.pop()),
    }
    term(page, name);

    let mut help =
        arg.get_long_help().or(arg.get_help()).map(ToString::to_string).unwrap_or_default();
    if let (true, [default]) = (takes_value, arg.get_default_values()) {
        help += &format!(" [default: {}]", default.display());
    }
    paragraphs(page, "IP", &help);
    let values = arg.get_possible_values();
    for value in values.iter().filter(|value| takes_value && !value.is_hide_set()) {
        let help = value.get_help().map(|help| roman(format!(": {help}")));
        page.control("br", [])
            .text([bold(value.get_name())].into_iter().chain(help).collect::<Vec<_>>());
    }
}

/// The text after the options. Its examples are laid out in columns, which must not be filled.
fn examples(page: &mut Roff, heading: &str, command: &Command) {
    let Some(text) = command.get_after_help().map(ToString::to_string) else { return };
    let (notes, examples) = text.split_once("Examples:").unwrap_or((&text, ""));
    if !notes.trim().is_empty() {
        paragraphs(page.control("PP", []), "PP", notes);
    }
    page.control(heading, [if heading == "SH" { "EXAMPLES" } else { "Examples" }])
        .control("nf", []);
    for line in examples.lines().filter(|line| !line.is_empty()) {
        // A comment goes above its command, where the two would not fit side by side.
        let (typed, comment) = line.trim().split_once("  ").unwrap_or((line.trim(), ""));
        if !comment.is_empty() {
            page.text([roman(format!("# {}", comment.trim()))]);
        }
        // A backslash continues a line in the shell, except between single quotes.
        let pieces = if typed.contains('\'') { vec![typed] } else { fold(typed) };
        page.text([bold(pieces.join(" \\\n    "))]);
    }
    page.control("fi", []);
}
