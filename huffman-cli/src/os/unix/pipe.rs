//! Widens busy pipes, within a share of the user's quota.
//!
//! A Linux pipe holds 64 KiB unless asked, which is less than a block and makes its two ends take
//! turns. But a user's pipes have a quota, past which each new one gets two pages: see pipe(7).
//! So a wide pipe needs a *permit*, and all runs of the command share a fixed number of those.
//! Every refusal here costs only speed.

use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size};
use std::fs::File;
use std::io::read_to_string;
use std::mem;
use std::os::fd::AsRawFd;

const WIDTH: usize = 1 << 20;
/// A pipe that carries less than this is left alone.
const BUSY: usize = 256 << 10;
/// The quota in pages, or 0 for none. A permit is a lock on one byte of this file, which ends with
/// the process however that ends.
const QUOTA: &str = "/proc/sys/fs/pipe-user-pages-soft";
/// Wide pipes take at most one part in this many of the quota.
const SHARE: usize = 4;
const MAX_PERMITS: usize = 64;

#[derive(Default)]
pub struct Widener {
    carried: usize,
    wide: Option<Wide>,
}

impl Widener {
    /// Notes that `file`, which need not be a pipe, has carried `len` more bytes.
    pub fn count(&mut self, len: usize, file: &File) {
        if self.carried < BUSY {
            self.carried += len;
            if self.carried >= BUSY {
                self.wide = Wide::new(file);
            }
        }
    }
}

/// A pipe that is wide until this is dropped.
struct Wide {
    pipe: File,
    former_width: usize,
    _permit: File,
}

impl Wide {
    fn new(pipe: &File) -> Option<Self> {
        let former_width = fcntl_getpipe_size(pipe).ok().filter(|&width| width < WIDTH)?;
        let wide = Self { pipe: pipe.try_clone().ok()?, former_width, _permit: permit()? };
        fcntl_setpipe_size(pipe, WIDTH).ok().map(|_| wide)
    }
}

impl Drop for Wide {
    fn drop(&mut self) {
        // This is refused while the pipe holds more than that.
        let _ = fcntl_setpipe_size(&self.pipe, self.former_width);
    }
}

fn permit() -> Option<File> {
    let file = File::open(QUOTA).ok()?;
    let permits = match read_to_string(&file).ok()?.trim().parse::<usize>().ok()? {
        0 => return Some(file),
        pages => pages / SHARE / (WIDTH / rustix::param::page_size()),
    };
    // The file is read-only, so locks on it are shared: take one, and then see if it is the only
    // one.
    for byte in 0..permits.min(MAX_PERMITS) {
        lock(&file, libc::F_OFD_SETLK, libc::F_RDLCK, byte)?;
        if lock(&file, libc::F_OFD_GETLK, libc::F_WRLCK, byte)? == libc::F_UNLCK {
            return Some(file);
        }
        lock(&file, libc::F_OFD_SETLK, libc::F_UNLCK, byte)?;
    }
    None
}

/// Sets or tests a lock on one byte, and returns the kind of lock that the call leaves in its
/// answer.
#[allow(unsafe_code)]
fn lock(file: &File, command: i32, kind: i32, byte: usize) -> Option<i32> {
    // SAFETY: all zeros is a valid `flock`, which is what both commands take and all that they
    // write.
    unsafe {
        let mut lock: libc::flock = mem::zeroed();
        (lock.l_type, lock.l_start, lock.l_len) = (kind as _, byte as _, 1);
        (libc::fcntl(file.as_raw_fd(), command, &raw mut lock) == 0).then_some(lock.l_type.into())
    }
}
