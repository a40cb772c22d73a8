//! Why compressing or decompressing failed.

use core::fmt;

/// Why compressing or decompressing failed. Offsets count bytes of compressed input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input, or what follows its last whole frame, is not a frame.
    NotAFrame {
        /// Where a frame should have begun.
        offset: u64,
    },
    /// The input uses a version or a reserved value that this release does not know.
    NewerVersion {
        /// Where the header or block that holds it begins.
        offset: u64,
    },
    /// The input ends before its frame does.
    Truncated {
        /// The length of the input.
        offset: u64,
    },
    /// The input breaks the format or fails a check.
    Damaged {
        /// Where the damaged block or end marker begins.
        offset: u64,
        /// What is wrong with it.
        cause: Damage,
    },
    /// The result does not fit in the caller's buffer, or passes the caller's limit.
    OutputTooSmall,
    /// The caller's workspace is too small.
    WorkspaceTooSmall {
        /// A size in bytes that is enough.
        needed: usize,
    },
    /// An allocation failed.
    OutOfMemory,
    /// The content is longer than the 1 MiB that a bare block holds.
    BlockTooLong,
    /// The content is not a whole count of the numbers that were asked for.
    PartialNumber {
        /// The bytes after the last whole one.
        extra: usize,
    },
}

/// What is wrong with a damaged frame or bare block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Damage {
    /// A block's sizes are malformed, or larger than its frame allows.
    BlockSize,
    /// A block's coding is shorter or longer than the block says.
    Length,
    /// A list of symbols or of code lengths is not valid.
    Table,
    /// Coded bits disagree with the count or the padding that goes with them.
    Bits,
    /// A block nests more deeply than the format allows.
    Depth,
    /// A block's content is not what was written at this place in the frame.
    Checksum,
    /// The total at the end of the frame is not the sum of its blocks.
    Total,
    /// A map of numbers is not valid: a scale, a rank or a count of exceptions is out of range.
    Map,
}

impl Error {
    /// Restates a shortage in one part of a workspace as the size of the whole.
    pub(crate) fn needing(self, needed: usize) -> Self {
        match self {
            Self::WorkspaceTooSmall { .. } => Self::WorkspaceTooSmall { needed },
            other => other,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotAFrame { offset: 0 } => write!(f, "not in huffman format"),
            Self::NotAFrame { offset } => {
                write!(f, "trailing data at byte {offset} is not in huffman format")
            }
            Self::NewerVersion { offset } => {
                write!(f, "written by a newer version, or damaged: unknown value at byte {offset}")
            }
            Self::Truncated { offset: 0 } => write!(f, "truncated: the input is empty"),
            Self::Truncated { offset } => {
                write!(f, "truncated: the input ends at byte {offset}, inside a frame")
            }
            Self::Damaged { offset, cause } => write!(f, "damaged at byte {offset}: {cause}"),
            Self::OutputTooSmall => write!(f, "the output does not fit in the space allowed"),
            Self::WorkspaceTooSmall { needed } => {
                write!(f, "the workspace is too small: {needed} bytes are needed")
            }
            Self::OutOfMemory => write!(f, "out of memory"),
            Self::BlockTooLong => write!(f, "a bare block holds at most 1 MiB"),
            Self::PartialNumber { extra } => {
                write!(
                    f,
                    "the content is not of this type: {extra} bytes follow its last whole number"
                )
            }
        }
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::BlockSize => "the block there has an impossible size",
            Self::Length => "the coding of the block there does not match its length",
            Self::Table => "the block there has an invalid code table",
            Self::Bits => "the coded bits of the block there disagree with their count",
            Self::Depth => "the block there nests too deeply",
            Self::Checksum => "the block there fails its checksum",
            Self::Total => "the frame's total size is not the sum of its blocks",
            Self::Map => "the block there has an invalid map of numbers",
        })
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        use std::io::ErrorKind;
        let kind = match error {
            Error::Truncated { .. } => ErrorKind::UnexpectedEof,
            Error::OutOfMemory => ErrorKind::OutOfMemory,
            Error::OutputTooSmall | Error::WorkspaceTooSmall { .. } | Error::BlockTooLong => {
                ErrorKind::InvalidInput
            }
            _ => ErrorKind::InvalidData,
        };
        crate::headroom::io_error(kind, error)
    }
}
