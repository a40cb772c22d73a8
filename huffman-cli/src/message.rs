//! Words for the user. Nothing here fails or panics when standard error is closed.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io::{self, Write};

/// Writes a line to standard error in one piece.
pub fn say(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// Reports an error or a warning.
pub fn complain(message: impl Display) {
    say(format_args!("huffman: {message}"));
}

/// `name` with an escape for whatever a terminal would obey or hide, and for bytes outside UTF-8.
pub fn printable(name: impl AsRef<OsStr>) -> String {
    let mut shown = String::new();
    for chunk in name.as_ref().as_encoded_bytes().utf8_chunks() {
        let escaped = chunk.valid().escape_debug().to_string();
        shown += &escaped.replace("\\'", "'").replace("\\\"", "\"");
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown
}

/// What went wrong, without the "(os error 2)" that Rust appends.
pub fn cause(error: &io::Error) -> String {
    let mut text = error.to_string();
    text.truncate(text.find(" (os error ").unwrap_or(text.len()));
    text
}
