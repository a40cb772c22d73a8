//! Remarks and refusals, and the flags that they advise.

use super::{Job, Options, Reading, Result, Value};
use crate::textbook::spelling::quote;
use std::fmt;

/// A remark about a table: why it was refused, or what was left out of it.
pub struct Remark {
    pub(super) line: Option<usize>,
    message: String,
    /// Flags that might settle the doubt, and what they do.
    remedies: Vec<(String, Setting)>,
}

type Setting = Box<dyn Fn(&mut Options)>;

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

    pub(super) fn remedy(mut self, flag: &str, set: impl Fn(&mut Options) + 'static) -> Self {
        self.remedies.push((flag.into(), Box::new(set)));
        self
    }

    pub(super) fn all_rows(self) -> Self {
        self.remedy("--all-rows", |options| options.all_rows = true)
    }

    pub(super) fn columns(self, symbols: usize, values: usize) -> Self {
        let flag = format!("--columns {},{}", symbols + 1, values + 1);
        self.remedy(&flag, move |options| options.columns = Some((symbols, values)))
    }

    /// The flags with which `read` succeeds. No two remedies undo each other, so this ends.
    fn advice<T>(&self, given: Options, read: &impl Fn(Options) -> Result<T>) -> Vec<String> {
        let follow = |(flag, set): &(String, Setting)| {
            let mut options = given;
            set(&mut options);
            let Err(next) = (options != given).then(|| read(options))? else {
                return Some(vec![flag.clone()]);
            };
            Some(next.advice(options, read).iter().map(|more| format!("{flag} {more}")).collect())
        };
        self.remedies.iter().filter_map(follow).flatten().collect()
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
    value: Value,
    options: &Options,
    read: impl Fn(&mut Job) -> Result<T>,
) -> Reading<T> {
    let attempt = |options| {
        let mut job = Job { value, options, notes: Vec::new() };
        let table = read(&mut job)?;
        job.notes.sort_by_key(|note| note.line);
        Ok((table, job.notes))
    };
    attempt(*options).map_err(|mut refusal: Remark| {
        let advice = refusal.advice(*options, &attempt);
        if !advice.is_empty() {
            refusal.message += &format!("; give {}", advice.join(" or "));
        } else if refusal.line.is_some() {
            let example = if value == Value::Weight { "a=5, b=9" } else { "a=0, b=10" };
            refusal.message += &format!("; a form that works is: {example}");
        }
        refusal
    })
}
