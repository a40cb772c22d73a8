//! What is written: a new file that appears whole or not at all, or a stream that already exists.

use super::alias::may_be_one_file;
use super::source::Source;
use super::sparse::Sparse;
use crate::failure::Failure;
use crate::message::printable;
use crate::os::{self, Entry, Handle, Kind, Standard, Status, Temporary};
use crate::stream::{Stream, cannot};
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

const EXISTS: &str = "already exists; -f replaces it";
const NOT_A_FILE: &str = "already exists, and is not a regular file";

/// Where output goes.
pub enum Place {
    Stdout,
    /// A name that the user gave, which may be that of a FIFO or a device.
    Named(PathBuf),
    /// A name made from the source's. Whatever is there is never opened.
    Derived(PathBuf),
}

pub struct Target {
    pub stream: Stream,
    pending: Option<Pending>,
}

/// A file that does not have its name yet.
struct Pending {
    temporary: Temporary,
    entry: Entry,
    replace: bool,
}

impl Target {
    pub fn open(place: Place, source: &Source, force: bool) -> Result<Self, Failure> {
        let path = match &place {
            Place::Named(path) | Place::Derived(path) => path,
            Place::Stdout => {
                let stream = Stream::stdout()?;
                if is_same_storage(source, &stream.status) {
                    return Err(overlap(source, &stream.name));
                }
                return Ok(Self { stream, pending: None });
            }
        };
        let name = printable(path);
        if let Ok(existing) = os::status_of(path) {
            let input = source.path.unwrap_or(Path::new(Handle::STANDARD_INPUT));
            if is_same_storage(source, &existing)
                || may_be_one_file((input, &source.stream.status), (path, &existing))
            {
                return Err(overlap(source, &name));
            }
            if let Place::Named(_) = place
                && let Some(stream) = open_in_place(path, &existing, force)?
            {
                return Ok(Self { stream, pending: None });
            }
            if existing.kind != Kind::File && existing.kind != Kind::Folder && !path.is_symlink() {
                return Err(Failure::Data(format!("{name}: {NOT_A_FILE}")));
            }
        }
        let failed = |error| cannot("create", &name, &error);
        let problem = match fs::symlink_metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(failed(error)),
            Ok(entry) if entry.is_dir() => Some("is a folder"),
            Ok(_) => (!force).then_some(EXISTS),
        };
        if let Some(problem) = problem {
            return Err(Failure::Data(format!("{name}: {problem}")));
        }

        let entry = Entry::new(path).map_err(failed)?;
        // A file's copy is private until it gets that file's mode.
        let private = source.regular_file().is_some();
        let (file, temporary) = Temporary::beside(&entry, private).map_err(failed)?;
        let pending = Pending { temporary, entry, replace: force };
        Ok(Self { stream: Stream::new(name, Ok(file))?, pending: Some(pending) })
    }

    pub fn is_new_file(&self) -> bool {
        self.pending.is_some()
    }

    /// A writer that must be flushed. If `sparse`, it leaves holes where it can.
    pub fn writer(&mut self, sparse: bool) -> Box<dyn Write + Send + '_> {
        if sparse && self.stream.handle.can_leave_holes() {
            Box::new(Sparse::new(&mut self.stream))
        } else {
            Box::new(&mut self.stream)
        }
    }

    /// Gives a new file its name. If `durable`, content and name are on disk when this returns.
    pub fn finish(self, source: &Source, durable: bool) -> Result<(), Failure> {
        let Some(Pending { temporary, entry, replace }) = self.pending else { return Ok(()) };
        let Stream { handle, name, .. } = self.stream;
        if let Some(original) = source.regular_file() {
            handle.take_after(original);
        }
        if durable {
            handle.sync().map_err(|error| cannot("sync", &name, &error))?;
        }
        handle.close().map_err(|error| cannot("write", &name, &error))?;
        temporary.rename(&entry, replace).map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => Failure::Data(format!("{name}: {EXISTS}")),
            _ => cannot("create", &name, &error),
        })?;
        if durable {
            entry.sync_folder().map_err(|error| cannot("sync its folder", &name, &error))?;
        }
        Ok(())
    }
}

/// A terminal or a socket may serve both ends, but storage may not.
fn is_same_storage(source: &Source, output: &Status) -> bool {
    source.stream.status.is_same_file(output) && output.kind != Kind::Channel
}

fn overlap(source: &Source, name: &str) -> Failure {
    Failure::Data(format!("{name}: is the same file as the input, {}", source.stream.name))
}

/// Opens what must not be renamed over: a FIFO, a device, or a link such as `/dev/stdout`.
fn open_in_place(path: &Path, existing: &Status, force: bool) -> Result<Option<Stream>, Failure> {
    // On macOS, the names in /dev/fd are not links.
    if path.is_symlink() || existing.kind == Kind::File && os::is_device_name(path) {
        let mut standard =
            [Standard::Output, Standard::Error].into_iter().flat_map(Stream::standard);
        if let Some(stream) = standard.find(|stream| stream.status.is_same_file(existing)) {
            return Ok(Some(stream));
        }
    }
    let name = printable(path);
    match existing.kind {
        Kind::File | Kind::Folder => Ok(None),
        Kind::Disk if !force => Err(Failure::Data(format!("{name}: is a disk; -f overwrites it"))),
        _ => Stream::new(name, File::options().write(true).open(path)).map(Some),
    }
}
