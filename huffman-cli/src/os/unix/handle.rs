//! An open file, pipe or device.

use crate::os::status::{Kind, Standard, Status};
use rustix::event::{PollFd, PollFlags, poll};
use rustix::fs::{Mode, OFlags, fcntl_getfl};
use rustix::io::Errno;
use std::fs::{self, File, FileTimes, Metadata, Permissions};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::os::fd::{AsFd, IntoRawFd};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, fchown};
use std::path::Path;
use std::thread;
use std::time::Duration;

/// Reads and writes wait, even if the program that opened the file made it non-blocking.
pub struct Handle {
    pub file: File,
    #[cfg(target_os = "linux")]
    pipe: super::pipe::Widener,
}

impl From<File> for Handle {
    fn from(file: File) -> Self {
        Self {
            file,
            #[cfg(target_os = "linux")]
            pipe: Default::default(),
        }
    }
}

impl Handle {
    /// A standard stream, without the buffer and the search for line ends that Rust gives it.
    pub fn standard(which: Standard) -> io::Result<Self> {
        let copy = match which {
            Standard::Input => io::stdin().as_fd().try_clone_to_owned(),
            Standard::Output => io::stdout().as_fd().try_clone_to_owned(),
            Standard::Error => io::stderr().as_fd().try_clone_to_owned(),
        };
        Ok(File::from(copy?).into())
    }

    /// A name that leads to the file behind standard input.
    pub const STANDARD_INPUT: &str = "/dev/stdin";

    pub fn status(&self) -> io::Result<Status> {
        self.file.metadata().map(describe)
    }

    /// Fails as a write would, if the handle is not open for one.
    pub fn check_writable(&self) -> io::Result<()> {
        let writable = fcntl_getfl(&self.file)?.intersects(OFlags::WRONLY | OFlags::RDWR);
        if writable { Ok(()) } else { Err(Errno::BADF.into()) }
    }

    /// Whether seeking forward before a write leaves zeros behind, as a hole where that can be.
    pub fn can_leave_holes(&self) -> bool {
        let at_end = |file: Metadata| {
            file.is_file() && (&self.file).stream_position().is_ok_and(|at| at >= file.len())
        };
        self.file.metadata().is_ok_and(at_end)
            && fcntl_getfl(&self.file).is_ok_and(|flags| !flags.contains(OFlags::APPEND))
    }

    /// Copies owner, mode and times, as far as the user's rights and the file system allow.
    ///
    /// Where they do not, the content is still sound, and the file stays private.
    pub fn take_after(&self, original: &Metadata) {
        let file = &self.file;
        let Ok(own) = file.metadata() else { return };
        if let (Ok(accessed), Ok(modified)) = (original.accessed(), original.modified()) {
            let _ = file.set_times(FileTimes::new().set_accessed(accessed).set_modified(modified));
        }
        let mut mode = original.mode() & 0o777;
        if own.gid() != original.gid() && fchown(file, None, Some(original.gid())).is_err() {
            // The group is another one, so it and the others get only the rights that both had.
            let shared = mode & (mode >> 3) & 0o7;
            mode = mode & 0o700 | shared << 3 | shared;
        }
        let _ = file.set_permissions(Permissions::from_mode(mode));
        if own.uid() != original.uid() {
            let _ = fchown(file, Some(original.uid()), None);
        }
    }

    pub fn sync(&self) -> io::Result<()> {
        match self.file.sync_all() {
            // There Rust asks for F_FULLFSYNC, which only some file systems have.
            Err(error) if cfg!(target_vendor = "apple") && is_unsupported(&error) => {
                Ok(rustix::fs::fsync(&self.file)?)
            }
            synced => synced,
        }
    }

    /// A network file system may report a full disk only now, and dropping a `File` would not tell.
    #[allow(unsafe_code)]
    pub fn close(self) -> io::Result<()> {
        // SAFETY: the descriptor is open, and `into_raw_fd` leaves it no other owner.
        match unsafe { libc::close(self.file.into_raw_fd()) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    /// Repeats `call` each time that the file becomes `ready`, until it does not have to wait.
    ///
    /// Making the file blocking would do the same to every process that shares it.
    fn transfer(
        &mut self,
        ready: PollFlags,
        mut call: impl FnMut(&File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let len = loop {
            match call(&self.file) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    wait(&self.file, ready)?;
                }
                result => break result?,
            }
        };
        #[cfg(target_os = "linux")]
        self.pipe.count(len, &self.file);
        Ok(len)
    }
}

impl Read for Handle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.transfer(PollFlags::IN, |mut file| file.read(buffer))
    }
}

impl Write for Handle {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.transfer(PollFlags::OUT, |mut file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn wait(file: &File, ready: PollFlags) -> io::Result<()> {
    let mut files = [PollFd::new(file, ready)];
    rustix::io::retry_on_intr(|| poll(&mut files, None))?;
    // macOS cannot poll devices, and says so at once.
    if files[0].revents().contains(PollFlags::NVAL) {
        thread::sleep(Duration::from_millis(10));
    }
    Ok(())
}

/// The status of what `path` leads to, which is not opened.
pub fn status_of(path: &Path) -> io::Result<Status> {
    fs::metadata(path).map(describe)
}

fn describe(metadata: Metadata) -> Status {
    let kind = match metadata.file_type() {
        kind if kind.is_file() => Kind::File,
        kind if kind.is_dir() => Kind::Folder,
        kind if kind.is_block_device() => Kind::Disk,
        _ => Kind::Channel,
    };
    let identity = Some((metadata.dev(), metadata.ino()));
    Status { kind, identity, metadata: metadata.is_file().then_some(metadata) }
}

/// Whether `error` says that the file system lacks an operation, and not that one failed.
pub fn is_unsupported(error: &io::Error) -> bool {
    let lacking = [Errno::INVAL, Errno::NOTSUP, Errno::OPNOTSUPP, Errno::NOTTY, Errno::NOSYS];
    Errno::from_io_error(error).is_some_and(|errno| lacking.contains(&errno))
}

/// Rust's runtime opens `/dev/null` in place of a closed standard stream, so that output would
/// vanish with status 0. This runs before it, and opens `/dev/null` the wrong way round: using that
/// fails.
// SAFETY: the section holds functions that the loader calls, and this one needs nothing of the
// runtime.
#[allow(unsafe_code)]
#[used]
#[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
#[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
static PLUG_CLOSED_STREAMS: extern "C" fn() = {
    extern "C" fn plug() {
        for (number, access) in [(0, OFlags::WRONLY), (1, OFlags::RDONLY)] {
            // SAFETY: the call only asks whether the number is in use.
            if unsafe { libc::fcntl(number, libc::F_GETFD) } == -1 {
                // A new descriptor takes the lowest free number, and keeps it for good.
                std::mem::forget(rustix::fs::open(c"/dev/null", access, Mode::empty()));
            }
        }
    }
    plug
};
