//! All that depends on the operating system. Each system's module offers the same names.

mod status;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub use status::{Kind, Standard, Status};
#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

pub use system::{Entry, Handle, Temporary};
pub use system::{affordable_threads, expand_wildcards, is_device_name, status_of};
