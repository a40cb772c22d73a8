//! What every system can say of a file.

use std::fs::Metadata;
use std::iter;
use std::time::SystemTime;

#[derive(Clone, Copy, PartialEq)]
pub enum Standard {
    Input,
    Output,
    Error,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// A regular file.
    File,
    Folder,
    /// A block device.
    Disk,
    /// A pipe, a socket, a terminal, or another device that stores nothing.
    Channel,
}

pub struct Status {
    pub kind: Kind,
    /// The volume, and the file's number in it.
    pub identity: Option<(u64, u64)>,
    /// Only a regular file has any.
    pub metadata: Option<Metadata>,
}

impl Status {
    /// Whether the system says that both are one file. Some file systems fail to.
    pub fn is_same_file(&self, other: &Self) -> bool {
        self.identity.is_some() && self.identity == other.identity
    }

    /// The length of a regular file, and when it was last written.
    pub fn stamp(&self) -> Option<(u64, Option<SystemTime>)> {
        self.metadata.as_ref().map(|metadata| (metadata.len(), metadata.modified().ok()))
    }
}

/// A name for a file that is being written. It is short, so it fits wherever the real name does.
pub fn temporary_name() -> String {
    ".huffman-".chars().chain(iter::repeat_with(fastrand::alphanumeric).take(10)).collect()
}
