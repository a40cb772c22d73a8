//! Remarks and refusals, and the flags that they advise.

use super::{Notes, Options, Reading, Result};
use crate::textbook::spelling::quote;
use std::fmt;

/// A remark about a table: why it was refused, or what was left out of it.
pub struct Remark {
    pub(super) line: Option<usize>,
    message: String,
    /// Flags that might settle the doubt, and the options that they lead to.
    remedies: Vec<(String, Options)>,
}

impl Remark {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into(), remedies: Vec::new() }
    }

    pub(super) fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::new(message) }
    }

    pub(super) fn skipped(line: usize, what: &str, text: &str) -> Self {
        let flag = "--all-rows keeps every row that has a weight";
        Self::at(line, format!("skipped {what} {}; {flag}", quote(text)))
    }

    pub(super) fn all_rows(self, options: &Options) -> Self {
        self.remedy("--all-rows", Options { all_rows: true, ..*options })
    }

    pub(super) fn remedy(mut self, flag: impl Into<String>, options: Options) -> Self {
        self.remedies.push((flag.into(), options));
        self
    }

    pub(super) fn columns(self, symbols: usize, values: usize, options: &Options) -> Self {
        let flag = format!("--columns {},{}", symbols + 1, values + 1);
        self.remedy(flag, Options { columns: Some((symbols, values)), ..*options })
    }

    /// The flags with which `read` succeeds. A remedy sets an option that was unset, so this ends.
    fn advice<T>(&self, read: &impl Fn(&Options) -> Result<T>) -> Vec<String> {
        let follow = |(flag, options): &(String, Options)| match read(options) {
            Ok(_) => vec![flag.clone()],
            Err(next) => next.advice(read).iter().map(|more| format!("{flag} {more}")).collect(),
        };
        self.remedies.iter().flat_map(follow).collect()
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        f.write_str(&self.message)
    }
}

/// Ends a refusal with flags that have been tried and work, or else with an example.
pub(super) fn with_advice<T>(
    options: &Options,
    example: &str,
    read: impl Fn(&Options, &mut Notes) -> Result<T>,
) -> Reading<T> {
    let mut notes = Vec::new();
    let table = read(options, &mut notes).map_err(|mut refusal| {
        let advice = refusal.advice(&|options| read(options, &mut Vec::new()));
        if !advice.is_empty() {
            refusal.message += &format!("; give {}", advice.join(" or "));
        } else if refusal.line.is_some() {
            refusal.message += &format!("; a form that works is: {example}");
        }
        refusal
    })?;
    notes.sort_by_key(|note| note.line);
    Ok((table, notes))
}
