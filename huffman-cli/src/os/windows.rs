//! Windows.

mod entry;
mod handle;

pub use entry::{Entry, Temporary};
pub use handle::{Handle, is_device_name, status_of};

use glob::MatchOptions;
use std::path::{Component, PathBuf};

/// The names that `path` matches, since no shell has looked for them. With none, it stays as it is.
///
/// No name can hold `*` or `?`, so quotes need not protect them. Brackets are ordinary characters.
pub fn expand_wildcards(path: PathBuf) -> Vec<PathBuf> {
    let is_wild = |part| match part {
        Component::Normal(name) => name.to_string_lossy().contains(['*', '?']),
        _ => false,
    };
    let Some(text) = path.to_str().filter(|_| path.components().any(is_wild)) else {
        return vec![path];
    };
    let mut pattern = text.replace('[', "[[]");
    while pattern.contains("**") {
        pattern = pattern.replace("**", "*");
    }
    let options = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    let found = glob::glob_with(&pattern, options).into_iter().flatten();
    // A folder that cannot be listed is passed on, to be reported like any other.
    let names: Vec<_> =
        found.map(|name| name.unwrap_or_else(|error| error.path().to_owned())).collect();
    if names.is_empty() { vec![path] } else { names }
}

/// Windows reserves no address space for a thread but its stack.
pub fn affordable_threads() -> usize {
    usize::MAX
}
