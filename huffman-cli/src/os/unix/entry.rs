//! Names in folders. The folder is held open, so it may be renamed, and its parents may be closed
//! to us.

use super::handle::{Handle, is_unsupported};
use super::signals::{self, Address};
use crate::os::status::{Status, temporary_name};
use rustix::fs::{self, AtFlags, Mode, OFlags};
use rustix::io::Errno;
use std::ffi::CString;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::fd::OwnedFd;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::Arc;

/// Only Linux can hold a folder that the user may not list.
#[cfg(any(target_os = "linux", target_os = "android"))]
const HOLD: OFlags = OFlags::PATH;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
const HOLD: OFlags = OFlags::RDONLY;

/// A name in a folder, which no file need have yet.
pub struct Entry {
    folder: Option<Arc<OwnedFd>>,
    /// The way to a folder that could not be held, with its last slash.
    prefix: Vec<u8>,
    name: Vec<u8>,
}

impl Entry {
    pub fn new(path: &Path) -> io::Result<Self> {
        // `Path` would take `a/` and `a/.` for `a`.
        let path = path.as_os_str().as_bytes();
        let (prefix, name) =
            path.split_at(path.iter().rposition(|&byte| byte == b'/').map_or(0, |at| at + 1));
        let flags = HOLD | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let (folder, prefix) = match fs::open([prefix, b"."].concat(), flags, Mode::empty()) {
            Ok(folder) => (Some(Arc::new(folder)), Vec::new()),
            Err(Errno::ACCESS) => (None, prefix.to_vec()),
            Err(errno) => return Err(errno.into()),
        };
        Ok(Self { folder, prefix, name: name.to_vec() })
    }

    /// The status of the file that the name now leads to.
    pub fn status(&self) -> io::Result<Status> {
        self.open(&self.name)?.status()
    }

    pub fn remove(&self) -> io::Result<()> {
        Ok(unlink(&self.beside(&self.name)?)?)
    }

    /// Puts the folder's names on disk, unless the user's rights or the file system rule that out.
    pub fn sync_folder(&self) -> io::Result<()> {
        match self.open(b".").and_then(|folder| folder.sync()) {
            Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
            // Some systems sync only what is open for writing, which a folder cannot be.
            Err(error) if Errno::from_io_error(&error) == Some(Errno::BADF) => Ok(()),
            Err(error) if is_unsupported(&error) => Ok(()),
            synced => synced,
        }
    }

    fn open(&self, name: &[u8]) -> io::Result<Handle> {
        let at = self.beside(name)?;
        let flags = OFlags::RDONLY | OFlags::NONBLOCK | OFlags::NOCTTY | OFlags::CLOEXEC;
        Ok(File::from(fs::openat(at.folder(), &at.path, flags, Mode::empty())?).into())
    }

    fn beside(&self, name: &[u8]) -> io::Result<Address> {
        let path = CString::new([&self.prefix, name].concat())?;
        Ok(Address { folder: self.folder.clone(), path })
    }
}

/// The file that is being written, which no error and no signal leaves behind. There is one at a
/// time.
pub struct Temporary {
    /// `None` once the file has lost this name.
    address: Option<Arc<Address>>,
}

impl Temporary {
    /// Creates a file in the folder of `entry`. Unless it is `private`, the umask decides its mode.
    pub fn beside(entry: &Entry, private: bool) -> io::Result<(File, Self)> {
        let address = Arc::new(entry.beside(temporary_name().as_bytes())?);
        let flags = OFlags::WRONLY | OFlags::CREATE | OFlags::EXCL | OFlags::CLOEXEC;
        let mode = Mode::from_raw_mode(if private { 0o600 } else { 0o666 });
        // This comes first, so that there is no moment at which a signal would miss the file.
        signals::remove_on_death(Some(Arc::clone(&address)));
        let mut temporary = Self { address: None };
        let file = fs::openat(address.folder(), &address.path, flags, mode)?;
        temporary.address = Some(address);
        Ok((file.into(), temporary))
    }

    /// Unless `replace` is set, this fails if `entry` exists, however lately it was made.
    pub fn rename(mut self, entry: &Entry, replace: bool) -> io::Result<()> {
        let (from, to) = (self.address.as_ref().ok_or(Errno::NOENT)?, entry.beside(&entry.name)?);
        if replace { rename(from, &to) } else { rename_if_free(from, &to) }?;
        self.address = None;
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        if let Some(address) = &self.address {
            let _ = unlink(address);
        }
        signals::remove_on_death(None);
    }
}

fn unlink(at: &Address) -> Result<(), Errno> {
    fs::unlinkat(at.folder(), &at.path, AtFlags::empty())
}

fn rename(from: &Address, to: &Address) -> Result<(), Errno> {
    fs::renameat(from.folder(), &from.path, to.folder(), &to.path)
}

/// Tries three ways, because file systems refuse the first two with all manner of errors.
fn rename_if_free(from: &Address, to: &Address) -> Result<(), Errno> {
    let (source, target) = (from.folder(), to.folder());
    #[cfg(any(target_os = "linux", target_vendor = "apple"))]
    if let settled @ (Ok(()) | Err(Errno::EXIST)) =
        fs::renameat_with(source, &from.path, target, &to.path, fs::RenameFlags::NOREPLACE)
    {
        return settled;
    }
    match fs::linkat(source, &from.path, target, &to.path, AtFlags::empty()) {
        Ok(()) => return unlink(from),
        Err(Errno::EXIST) => return Err(Errno::EXIST),
        Err(_) => {}
    }
    // Only a file that is made between these two calls can be lost.
    match fs::statat(target, &to.path, AtFlags::SYMLINK_NOFOLLOW) {
        Ok(_) => Err(Errno::EXIST),
        Err(Errno::NOENT) => rename(from, to),
        Err(errno) => Err(errno),
    }
}
