//! Names in folders. Windows lets nobody rename a folder that has an open file, so paths serve.

use super::handle::status_of;
use crate::os::status::{Status, temporary_name};
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::windows::ffi::OsStrExt;
use std::path::{self, Path, PathBuf};
use std::process;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use windows_sys::Win32::Foundation::STATUS_CONTROL_C_EXIT;
use windows_sys::Win32::Storage::FileSystem::{
    MOVEFILE_REPLACE_EXISTING, MOVEFILE_WRITE_THROUGH, MoveFileExW,
};
use windows_sys::Win32::System::Console::SetConsoleCtrlHandler;
use windows_sys::core::BOOL;

/// A name in a folder, which no file need have yet.
pub struct Entry(PathBuf);

impl Entry {
    pub fn new(path: &Path) -> io::Result<Self> {
        let path = path::absolute(path)?;
        let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else {
            return Err(ErrorKind::IsADirectory.into());
        };
        if path.to_string_lossy().ends_with(path::is_separator) {
            return Err(ErrorKind::NotADirectory.into());
        }
        // The canonical form may be longer than 260 characters. Some drives have none.
        Ok(Self(fs::canonicalize(folder).unwrap_or_else(|_| folder.to_owned()).join(name)))
    }

    /// The status of the file that the name now leads to.
    pub fn status(&self) -> io::Result<Status> {
        status_of(&self.0)
    }

    pub fn remove(&self) -> io::Result<()> {
        despite_read_only(&self.0, || fs::remove_file(&self.0))
    }

    /// The rename was written through to the disk.
    pub fn sync_folder(&self) -> io::Result<()> {
        Ok(())
    }
}

/// Creating, renaming and dying of Ctrl-C all hold the lock, so none sees another half done.
static CURRENT: Mutex<Option<Entry>> = Mutex::new(None);

/// The file that is being written, which no error and no Ctrl-C leaves behind. There is one at a
/// time.
pub struct Temporary(());

impl Temporary {
    /// Creates a file in the folder of `entry`, with the access rights that the folder hands down.
    #[allow(unsafe_code)]
    pub fn beside(entry: &Entry, _private: bool) -> io::Result<(File, Self)> {
        static INSTALL: Once = Once::new();
        // SAFETY: the handler is a function, which any thread may call at any time.
        INSTALL.call_once(|| _ = unsafe { SetConsoleCtrlHandler(Some(clean_up), 1) });
        let mut current = current();
        let path = entry.0.with_file_name(temporary_name());
        let file = File::create_new(&path)?;
        *current = Some(Entry(path));
        Ok((file, Self(())))
    }

    /// Unless `replace` is set, this fails if `entry` exists, however lately it was made.
    pub fn rename(self, Entry(to): &Entry, replace: bool) -> io::Result<()> {
        let mut current = current();
        let Entry(from) = current.as_ref().ok_or(ErrorKind::NotFound)?;
        if replace {
            despite_read_only(to, || rename(from, to, MOVEFILE_REPLACE_EXISTING))?;
        } else {
            rename(from, to, 0)?;
        }
        *current = None;
        Ok(())
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        current().take().map(|entry| entry.remove());
    }
}

/// Runs on a thread of its own at Ctrl-C or Ctrl-Break, and when the console closes.
extern "system" fn clean_up(_event: u32) -> BOOL {
    let mut current = current();
    current.take().map(|entry| entry.remove());
    // The lock is still held, so no file is made or named from here on.
    process::exit(STATUS_CONTROL_C_EXIT)
}

fn current() -> MutexGuard<'static, Option<Entry>> {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}

#[allow(unsafe_code)]
fn rename(from: &Path, to: &Path, flags: u32) -> io::Result<()> {
    let [from, to] =
        [from, to].map(|path| path.as_os_str().encode_wide().chain([0]).collect::<Vec<_>>());
    // SAFETY: both strings end in a zero, and outlive the call.
    match unsafe { MoveFileExW(from.as_ptr(), to.as_ptr(), flags | MOVEFILE_WRITE_THROUGH) } {
        0 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

/// Runs `call`, which does away with the file at `path`. As on Unix, being read-only is no bar.
fn despite_read_only(path: &Path, call: impl Fn() -> io::Result<()>) -> io::Result<()> {
    call().or_else(|error| {
        let file = fs::symlink_metadata(path).ok().filter(fs::Metadata::is_file);
        let Some(read_only) = file.map(|it| it.permissions()).filter(fs::Permissions::readonly)
        else {
            return Err(error);
        };
        let mut writable = read_only.clone();
        // The lint is about Unix, where this would let everyone write.
        #[allow(clippy::permissions_set_readonly_false)]
        writable.set_readonly(false);
        fs::set_permissions(path, writable)?;
        call().inspect_err(|_| _ = fs::set_permissions(path, read_only))
    })
}
