//! Reading a whole file, and speaking of it.

use super::spelling::printable;
use super::table::Reading;
use crate::failure::Failure;
use crate::message;
use crate::os::{Handle, Standard};
use crate::stream::is_standard_name;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The most data that is read, in bytes. It is all held in memory.
pub const MAX_DATA_BYTES: usize = 1 << 30;
/// The most remarks that are printed about one table.
const MAX_NOTES: usize = 20;

/// The whole of a file, or of standard input for `-`.
pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let too_large = || io::Error::other(format!("larger than the limit of {} MiB", limit >> 20));
    let read_within_limit = || {
        let source: Box<dyn Read> = if is_standard_name(path) {
            Box::new(Handle::standard(Standard::Input)?)
        } else {
            let file = File::open(path)?;
            if file.metadata()?.len() > limit as u64 {
                return Err(too_large());
            }
            Box::new(file)
        };
        let mut bytes = Vec::new();
        source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
    };
    read_within_limit()
        .map_err(|error| Failure::Data(format!("{}: {}", name(path), message::cause(&error))))
}

fn name(path: &Path) -> String {
    if is_standard_name(path) {
        return "standard input".into();
    }
    printable(path.as_os_str().as_encoded_bytes())
}

/// What was read from the table at `path`, once the remarks on it have been printed.
pub fn report<T>(path: &Path, reading: Reading<T>) -> Result<T, Failure> {
    let (table, notes) = reading.map_err(|why| Failure::Data(format!("{}: {why}", name(path))))?;
    let more = (notes.len() > MAX_NOTES)
        .then(|| format!("and {} more such remarks", notes.len() - MAX_NOTES));
    for note in notes.iter().take(MAX_NOTES).map(ToString::to_string).chain(more) {
        remark(path, note);
    }
    Ok(table)
}

pub fn remark(path: &Path, remark: String) {
    message::complain(format_args!("{}: {remark}", name(path)));
}

/// Adds `hint` to a refusal of the table at `path`, or else prints it as a remark.
pub fn with_hint<T>(
    path: &Path,
    read: Result<T, Failure>,
    hint: Option<String>,
) -> Result<T, Failure> {
    let table = read.map_err(|failure| failure.hint(hint.as_ref()))?;
    hint.into_iter().for_each(|hint| remark(path, hint));
    Ok(table)
}
