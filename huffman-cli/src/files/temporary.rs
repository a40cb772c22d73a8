//! The file that is being written, which no error and no signal leaves behind.

use super::signals;
use std::fs::File;
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tempfile::TempPath;

/// Files are written one at a time. Dropping the path removes the file.
///
/// Creating, renaming and dying of a signal all hold the lock, so none sees another half done.
static CURRENT: Mutex<Option<TempPath>> = Mutex::new(None);

/// Stands for the current temporary file, and removes it when dropped.
pub struct Temporary(());

impl Temporary {
    pub fn create(folder: &Path, mode: u32) -> io::Result<(File, Self)> {
        signals::watch(clean_up_and_die)?;
        let mut current = lock();
        let create =
            |path: &Path| File::options().write(true).create_new(true).mode(mode).open(path);
        let (file, path) =
            tempfile::Builder::new().prefix(".huffman-").make_in(folder, create)?.into_parts();
        *current = Some(path);
        Ok((file, Self(())))
    }

    /// Unless `replace` is set, this fails if `path` exists, however lately it was made.
    pub fn rename(self, path: &Path, replace: bool) -> io::Result<()> {
        // Ctrl-C also stops the program that feeds us, and that end of input is not the real one.
        if let Some(signal) = signals::received() {
            clean_up_and_die(signal);
        }
        let mut current = lock();
        let temporary = current.take().ok_or(io::ErrorKind::NotFound)?;
        let renamed =
            if replace { temporary.persist(path) } else { temporary.persist_noclobber(path) };
        renamed.map_err(|failed| failed.error)
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        *lock() = None;
    }
}

fn clean_up_and_die(signal: i32) -> ! {
    let mut current = lock();
    *current = None;
    signals::die_of(signal)
}

fn lock() -> MutexGuard<'static, Option<TempPath>> {
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}
