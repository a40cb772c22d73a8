//! Words for the user. Nothing here fails or panics when standard error is closed.

use crate::os::{Handle, Standard};
use std::ffi::OsStr;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR, MAIN_SEPARATOR_STR};

/// Writes a line to standard error in one piece.
pub fn say(line: impl Display) {
    let line = format!("{line}\n");
    let _ = match Handle::standard(Standard::Error) {
        Ok(mut stderr) => stderr.write_all(line.as_bytes()),
        // There may be no descriptor left for a copy.
        Err(_) => io::stderr().write_all(line.as_bytes()),
    };
}

/// Reports an error or a warning.
pub fn complain(message: impl Display) {
    say(format_args!("huffman: {message}"));
}

/// `name` with an escape for whatever a terminal would obey or hide, and for bytes outside UTF-8.
pub fn printable(name: impl AsRef<OsStr>) -> String {
    let mut shown = String::new();
    for chunk in name.as_ref().as_encoded_bytes().utf8_chunks() {
        // Where a backslash separates folders, it stays single.
        let parts = chunk
            .valid()
            .split(MAIN_SEPARATOR)
            .map(|part| part.escape_debug().to_string().replace("\\'", "'").replace("\\\"", "\""));
        shown += &parts.collect::<Vec<_>>().join(MAIN_SEPARATOR_STR);
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown
}

/// What went wrong, without the "(os error 2)" that Rust appends or the full stop of Windows.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text[..text.find(" (os error ").unwrap_or(text.len())].trim_end_matches('.').into()
}
