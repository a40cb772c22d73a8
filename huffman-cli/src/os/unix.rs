//! Linux, macOS and the other Unix systems.

mod entry;
mod handle;
#[cfg(target_os = "linux")]
mod pipe;
mod signals;

pub use entry::{Entry, Temporary};
pub use handle::{Handle, status_of};

use rustix::process::{Resource, getrlimit};
use std::fs;
use std::path::{Path, PathBuf};

/// The shell has done it.
pub fn expand_wildcards(path: PathBuf) -> Vec<PathBuf> {
    vec![path]
}

/// Whether `path` is in a folder of devices or of open files, as `/dev/stdin` and `/dev/fd/63` are.
/// Such a name is not the user's to remove, and no file belongs beside it.
pub fn is_device_name(path: &Path) -> bool {
    fs::canonicalize(path.with_file_name(".")).is_ok_and(|folder| {
        folder.starts_with("/proc") || folder.starts_with("/dev") && !folder.starts_with("/dev/shm")
    })
}

/// How many threads fit under `ulimit -v` and `ulimit -d`.
///
/// Trying would not tell: the last thread that starts can leave no room for the others' buffers.
pub fn affordable_threads() -> usize {
    /// A stack, and the buffers for the largest blocks.
    const DATA: u64 = 16 << 20;
    /// glibc reserves this much while it sets up a heap for a thread.
    const HEAP: u64 = 128 << 20;
    let fitting = |resource, each| getrlimit(resource).current.map_or(u64::MAX, |all| all / each);
    let threads = fitting(Resource::As, DATA + HEAP).min(fitting(Resource::Data, DATA));
    threads.try_into().unwrap_or(usize::MAX)
}
