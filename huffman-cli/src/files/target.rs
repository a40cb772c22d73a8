//! What is written: a new file that appears whole or not at all, or a stream that already exists.

use super::source::Source;
use super::stream::{Stream, cannot};
use super::temporary::Temporary;
use crate::failure::Failure;
use crate::message::printable;
use std::fs::{self, File, FileTimes, Metadata, Permissions};
use std::io::{self, ErrorKind};
use std::os::fd::IntoRawFd;
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

const EXISTS: &str = "already exists; -f replaces it";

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
    path: PathBuf,
    replace: bool,
}

impl Target {
    pub fn open(place: Place, source: &Source, force: bool) -> Result<Self, Failure> {
        let path = match &place {
            Place::Named(path) | Place::Derived(path) => path,
            Place::Stdout => {
                let stream = stdout()?;
                refuse_overlap(source, &stream.metadata, &stream.name)?;
                return Ok(Self { stream, pending: None });
            }
        };
        let name = printable(path);
        if let Ok(existing) = fs::metadata(path) {
            refuse_overlap(source, &existing, &name)?;
            if let Place::Named(_) = place
                && let Some(stream) = open_in_place(path, &existing, force)?
            {
                return Ok(Self { stream, pending: None });
            }
        }
        let problem = match fs::symlink_metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(cannot("create", &name, &error)),
            Ok(entry) if entry.is_file() || entry.is_symlink() => (!force).then_some(EXISTS),
            Ok(entry) if entry.is_dir() => Some("is a folder"),
            Ok(_) => Some("already exists, and is not a regular file"),
        };
        if let Some(problem) = problem {
            return Err(Failure::Data(format!("{name}: {problem}")));
        }

        // A file's copy is private until it gets that file's mode. For the rest, the umask decides.
        let mode = if source.regular_file().is_some() { 0o600 } else { 0o666 };
        let (file, temporary) = Temporary::create(folder_of(path), mode)
            .map_err(|error| cannot("create", &name, &error))?;
        let pending = Pending { temporary, path: path.clone(), replace: force };
        Ok(Self { stream: Stream::new(name, Ok(file))?, pending: Some(pending) })
    }

    pub fn is_new_file(&self) -> bool {
        self.pending.is_some()
    }

    /// Gives a new file its name. If `durable`, content and name are on disk when this returns.
    pub fn finish(self, source: &Source, durable: bool) -> Result<(), Failure> {
        let Self { stream, pending: Some(Pending { temporary, path, replace }) } = self else {
            return Ok(());
        };
        if let Some(original) = source.regular_file() {
            carry_over(original, &stream);
        }
        if durable {
            stream.file.sync_all().map_err(|error| cannot("sync", &stream.name, &error))?;
        }
        let Stream { file, name, .. } = stream;
        close(file).map_err(|error| cannot("write", &name, &error))?;
        temporary.rename(&path, replace).map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => Failure::Data(format!("{name}: {EXISTS}")),
            _ => cannot("create", &name, &error),
        })?;
        if durable {
            (File::open(folder_of(&path)).and_then(|folder| folder.sync_all()))
                .map_err(|error| cannot("sync its folder", &name, &error))?;
        }
        Ok(())
    }
}

pub fn stdout() -> Result<Stream, Failure> {
    Stream::standard("standard output", io::stdout())
}

/// A terminal or a socket may serve both ends, but storage may not.
fn refuse_overlap(source: &Source, output: &Metadata, name: &str) -> Result<(), Failure> {
    if source.stream.is(output) && (output.is_file() || output.file_type().is_block_device()) {
        let input = &source.stream.name;
        return Err(Failure::Data(format!("{name}: is the same file as the input, {input}")));
    }
    Ok(())
}

/// Opens what must not be renamed over: a FIFO, a device, or a link such as `/dev/stdout`.
fn open_in_place(path: &Path, existing: &Metadata, force: bool) -> Result<Option<Stream>, Failure> {
    if path.is_symlink() {
        let standard = [stdout()?, Stream::standard("standard error", io::stderr())?];
        if let Some(stream) = standard.into_iter().find(|stream| stream.is(existing)) {
            return Ok(Some(stream));
        }
    }
    let name = printable(path);
    if existing.is_file() {
        Ok(None)
    } else if existing.file_type().is_block_device() && !force {
        Err(Failure::Data(format!("{name}: is a disk; -f overwrites it")))
    } else {
        Stream::new(name, File::options().write(true).open(path)).map(Some)
    }
}

/// Copies owner, mode and times, as far as the user's rights and the file system allow.
///
/// Where they do not, the content is still sound, and the file stays private.
fn carry_over(original: &Metadata, Stream { file, metadata, .. }: &Stream) {
    if let (Ok(accessed), Ok(modified)) = (original.accessed(), original.modified()) {
        let _ = file.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
    }
    let mut mode = original.mode() & 0o777;
    if metadata.gid() != original.gid() && fchown(file, None, Some(original.gid())).is_err() {
        // The group is another one, so it and the others get only the rights that both had.
        let shared = mode & (mode >> 3) & 0o7;
        mode = mode & 0o700 | shared << 3 | shared;
    }
    let _ = file.set_permissions(Permissions::from_mode(mode));
    if metadata.uid() != original.uid() {
        let _ = fchown(file, Some(original.uid()), None);
    }
}

/// A network file system may report a full disk only now, and dropping a `File` would not tell.
#[allow(unsafe_code)]
fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is open, and `into_raw_fd` leaves it no other owner.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
