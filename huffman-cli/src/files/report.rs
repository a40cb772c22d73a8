//! Progress and results, on standard error.

use super::action::Action;
use super::progress::Progress;
use super::source::Source;
use crate::message::{complain, say};
use indicatif::HumanBytes;
use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(500);

#[derive(Clone, Copy, PartialEq)]
pub enum Verbosity {
    Quiet,
    Normal,
    Verbose,
}

pub struct Report {
    quiet: bool,
    verbose: bool,
    /// Whether a person is watching, and the terminal is free for a bar and a summary.
    watched: bool,
    start: Instant,
    files: u64,
    read: u64,
    written: u64,
    last_line: String,
}

impl Report {
    pub fn new(verbosity: Verbosity) -> Self {
        let (quiet, verbose) = (verbosity == Verbosity::Quiet, verbosity == Verbosity::Verbose);
        Self {
            quiet,
            verbose,
            watched: !quiet && io::stderr().is_terminal(),
            start: Instant::now(),
            files: 0,
            read: 0,
            written: 0,
            last_line: String::new(),
        }
    }

    /// Gives up the bar and the summary, unless `-v` asks for them.
    pub fn yield_terminal(&mut self) {
        self.watched &= self.verbose;
    }

    pub fn progress(&self, source: &Source) -> Option<Progress> {
        let len = source.stream.status.stamp().map(|(len, _)| len);
        self.watched.then(|| Progress::new(&source.stream.name, len, self.start + PATIENCE))
    }

    pub fn warn(&self, source: &Source, warning: &str) {
        self.remark(format_args!("{}: {warning}", source.stream.name));
    }

    pub fn remark(&self, remark: impl Display) {
        if !self.quiet {
            complain(remark);
        }
    }

    pub fn is_empty(&self) -> bool {
        self.files == 0
    }

    /// Silence would suggest that a folder's files had been compressed, or found sound.
    pub fn warn_of_no_files(&self, action: Action) {
        let kind = if let Action::Compress(..) = action { "uncompressed" } else { ".huf or .gz" };
        self.remark(format_args!("no {kind} files were found"));
    }

    pub fn done(&mut self, action: Action, source: &mut Source, to: Option<&str>, written: u64) {
        source.progress = None;
        self.files += 1;
        self.read += source.bytes_read;
        self.written += written;
        let arrow = to.map(|name| format!(" -> {name}")).unwrap_or_default();
        let result = describe(action, source.bytes_read, written);
        self.last_line = format!("{}{arrow}: {result}", source.stream.name);
        if self.verbose {
            say(&self.last_line);
        }
    }

    /// One line for all the files that succeeded.
    pub fn summarise(&self, action: Action) {
        match self.files {
            1 if self.watched && !self.verbose => say(&self.last_line),
            files @ 2.. if self.watched || self.verbose => {
                say(format_args!("{files} files: {}", describe(action, self.read, self.written)));
            }
            _ => {}
        }
    }
}

fn describe(action: Action, read: u64, written: u64) -> String {
    let (from, to) = (HumanBytes(read), HumanBytes(written));
    match action {
        Action::Compress(..) if read > 0 => {
            format!("{from} -> {to} ({:.1}%)", 100.0 * written as f64 / read as f64)
        }
        Action::Extract(part) => format!("{to} from byte {}", part.offset),
        Action::Test => format!("OK, {to} of content"),
        _ => format!("{from} -> {to}"),
    }
}
