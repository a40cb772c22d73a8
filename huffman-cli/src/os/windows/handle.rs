//! An open file, pipe or device.

use crate::os::status::{Kind, Standard, Status};
use encoding_rs::{Decoder, UTF_8};
use std::fs::{File, FileTimes, Metadata};
use std::io::{self, IsTerminal, Read, Write};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsHandle;
use std::path::{self, Component, Path, Prefix};
use winapi_util::file;
use windows_sys::Win32::Storage::FileSystem::FILE_FLAG_BACKUP_SEMANTICS;

/// Bytes pass through files and pipes as they are. A console holds text, and its bytes are UTF-8.
pub struct Handle {
    pub file: File,
    /// For a standard stream that is a console. It keeps a character that a write cut in two.
    console: Option<(Standard, Decoder)>,
}

impl From<File> for Handle {
    fn from(file: File) -> Self {
        Self { file, console: None }
    }
}

impl Handle {
    /// A standard stream, without the buffer and the search for line ends that Rust gives it.
    pub fn standard(which: Standard) -> io::Result<Self> {
        let file = File::from(match which {
            Standard::Input => io::stdin().as_handle().try_clone_to_owned(),
            Standard::Output => io::stdout().as_handle().try_clone_to_owned(),
            Standard::Error => io::stderr().as_handle().try_clone_to_owned(),
        }?);
        // The terminals of MSYS and Cygwin are pipes, and take bytes.
        let is_console = file.is_terminal() && file::typ(&file)?.is_char();
        Ok(Self {
            file,
            console: is_console.then(|| (which, UTF_8.new_decoder_without_bom_handling())),
        })
    }

    /// The nearest thing to a name for standard input. It leads to no file.
    pub const STANDARD_INPUT: &str = "CONIN$";

    pub fn status(&self) -> io::Result<Status> {
        if !file::typ(&self.file)?.is_disk() {
            return Ok(device(Kind::Channel));
        }
        // A whole volume has no metadata.
        let Ok(metadata) = self.file.metadata() else { return Ok(device(Kind::Disk)) };
        let kind = if metadata.is_dir() { Kind::Folder } else { Kind::File };
        let about = file::information(&self.file)?;
        // File systems that do not number their files give 0 for all.
        let identity =
            Some((about.volume_serial_number(), about.file_index())).filter(|&(_, it)| it != 0);
        Ok(Status { kind, identity, metadata: (kind == Kind::File).then_some(metadata) })
    }

    /// Fails if the process was given no such stream.
    pub fn check_writable(&self) -> io::Result<()> {
        file::typ(&self.file).map(drop)
    }

    /// Holes need the file marked as sparse, and Windows refuses to mount a disk image that is.
    pub fn can_leave_holes(&self) -> bool {
        false
    }

    /// Copies the times and the read-only attribute, as far as the file system allows.
    pub fn take_after(&self, original: &Metadata) {
        if let (Ok(accessed), Ok(modified)) = (original.accessed(), original.modified()) {
            let times = FileTimes::new().set_accessed(accessed).set_modified(modified);
            let _ = self.file.set_times(times);
        }
        if let (true, Ok(own)) = (original.permissions().readonly(), self.file.metadata()) {
            let mut permissions = own.permissions();
            permissions.set_readonly(true);
            let _ = self.file.set_permissions(permissions);
        }
    }

    pub fn sync(&self) -> io::Result<()> {
        self.file.sync_all()
    }

    /// Closing reports no failed write here.
    pub fn close(self) -> io::Result<()> {
        Ok(())
    }
}

impl Read for Handle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.console.is_some() { io::stdin().read(buffer) } else { self.file.read(buffer) }
    }
}

impl Write for Handle {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some((which, decoder)) = &mut self.console else { return self.file.write(bytes) };
        // Rust's streams hand the console UTF-16, whatever its code page, but refuse all else than
        // text.
        let mut text = String::with_capacity(16 << 10);
        let (_, taken, _) = decoder.decode_to_string(bytes, &mut text, false);
        let console: &mut dyn Write =
            if *which == Standard::Error { &mut io::stderr() } else { &mut io::stdout() };
        console.write_all(text.as_bytes())?;
        console.flush().map(|()| taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The status of what `path` leads to. A device is not opened, since that would use up a named
/// pipe.
pub fn status_of(path: &Path) -> io::Result<Status> {
    if let Some(kind) = kind_of_device(path) {
        return Ok(device(kind));
    }
    let opened = File::options().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path);
    Handle::from(opened?).status()
}

/// Whether `path` names a device, as `NUL`, `CON` and `\\.\pipe\name` do.
pub fn is_device_name(path: &Path) -> bool {
    kind_of_device(path).is_some()
}

fn kind_of_device(path: &Path) -> Option<Kind> {
    let path = path::absolute(path).ok()?;
    let mut parts = path.components();
    let Component::Prefix(prefix) = parts.next()? else { return None };
    let Prefix::DeviceNS(name) = prefix.kind() else { return None };
    let name = name.to_string_lossy().to_ascii_lowercase();
    let is_disk =
        name.ends_with(':') || name.starts_with("physicaldrive") || name.contains("volume");
    match parts.any(|part| part != Component::RootDir) {
        true if is_disk || name == "unc" => None,
        _ if is_disk => Some(Kind::Disk),
        _ => Some(Kind::Channel),
    }
}

fn device(kind: Kind) -> Status {
    Status { kind, identity: None, metadata: None }
}
