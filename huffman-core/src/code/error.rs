//! What can go wrong with a tree, a codebook or a bit stream.

use core::fmt;

use super::{Codeword, MAX_CODE_LEN, MAX_SYMBOLS};

/// Why a tree or codebook could not be built, or bits could not be written or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CodeError {
    /// A tree needs at least one symbol.
    NoSymbols,
    /// The alphabet is larger than [`MAX_SYMBOLS`].
    TooManySymbols,
    /// The weights add up to more than `u64::MAX`.
    WeightOverflow,
    /// Weights that should ascend do not.
    NotSorted {
        /// The first weight that is smaller than the one before.
        index: usize,
    },
    /// There are more symbols than codewords within the length limit.
    LimitTooSmall {
        /// The smallest limit that works.
        smallest: u8,
    },
    /// A codeword, or a field of raw bits, is longer than [`MAX_CODE_LEN`].
    TooLong,
    /// A codeword is empty, or is not made of as many zeros and ones as its length says.
    BadCodeword,
    /// The lengths ask for more codewords than exist.
    Overfull {
        /// The length at which they run out.
        length: u8,
    },
    /// One codeword equals another, or is the start of it.
    Clash {
        /// The shorter codeword, after its symbol.
        prefix: (u32, Codeword),
        /// The codeword that starts with it, after its symbol.
        other: (u32, Codeword),
    },
    /// A symbol is listed twice.
    DuplicateSymbol {
        /// The symbol.
        symbol: u32,
    },
    /// Two arguments disagree about the number of symbols.
    CountMismatch {
        /// How many the weights or counts describe.
        expected: u64,
        /// How many the other argument has.
        found: u64,
    },
    /// A symbol to be written has no codeword.
    NoCode {
        /// The symbol.
        symbol: u32,
    },
    /// A decoded symbol does not fit the integer type of the output.
    SymbolTooWide {
        /// The symbol.
        symbol: u32,
    },
    /// The bits match no codeword, whatever follows them.
    InvalidBits {
        /// Where the codeword should have started, in bits.
        position: u64,
    },
    /// The input ends before a codeword or field does. More input may complete it.
    OutOfBits {
        /// Where the codeword or field starts, in bits.
        position: u64,
    },
    /// The output buffer is too small.
    OutputTooSmall,
    /// The bytes do not start as a saved codebook does.
    NotACodebook,
    /// The saved codebook has a version or kind that this library does not know.
    NewerVersion,
    /// The saved codebook is cut short.
    Truncated,
    /// The saved codebook breaks the rules of its format.
    Damaged {
        /// The first byte at fault.
        offset: usize,
    },
    /// The workspace is too small.
    WorkspaceTooSmall {
        /// The length it needs, in `u64`s.
        needed: usize,
    },
    /// The allocator has no memory left.
    OutOfMemory,
    /// A weight is negative, infinite or NaN.
    BadWeight {
        /// The first such weight.
        index: usize,
    },
    /// The saved codebook is not that of a [`MessageCode`](crate::message::MessageCode).
    NotAMessageCode,
    /// The bytes are not a message in this code: they are damaged, cut short, or in another code.
    NotAMessage,
}

impl CodeError {
    /// Checks that two arguments agree about the number of symbols.
    pub(crate) fn unless_equal(expected: usize, found: usize) -> Result<(), Self> {
        let mismatch = Self::CountMismatch { expected: expected as u64, found: found as u64 };
        if expected == found { Ok(()) } else { Err(mismatch) }
    }
}

impl fmt::Display for CodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoSymbols => write!(f, "there are no symbols"),
            Self::TooManySymbols => write!(f, "the alphabet has more than {MAX_SYMBOLS} symbols"),
            Self::WeightOverflow => write!(f, "the weights add up to more than {}", u64::MAX),
            Self::NotSorted { index } => write!(f, "weight {index} is less than the one before it"),
            Self::LimitTooSmall { smallest } => {
                write!(f, "the length limit is too small: the smallest that works is {smallest}")
            }
            Self::TooLong => write!(f, "a code or field is longer than {MAX_CODE_LEN} bits"),
            Self::BadCodeword => {
                write!(f, "a code must be one or more 0s and 1s, within its length")
            }
            Self::Overfull { length } => {
                write!(f, "there is no room for so many {length}-bit codes")
            }
            Self::Clash { prefix: (a, prefix), other: (b, other) } => {
                let relation = if prefix == other { "the same as" } else { "a prefix of" };
                write!(f, "code {prefix} of symbol {a} is {relation} code {other} of symbol {b}")
            }
            Self::DuplicateSymbol { symbol } => write!(f, "symbol {symbol} is listed twice"),
            Self::CountMismatch { expected, found } => {
                write!(f, "expected {expected} symbols but found {found}")
            }
            Self::NoCode { symbol } => write!(f, "symbol {symbol} has no code"),
            Self::SymbolTooWide { symbol } => {
                write!(f, "symbol {symbol} does not fit the output type")
            }
            Self::InvalidBits { position } => {
                write!(f, "no code matches the bits at offset {position}")
            }
            Self::OutOfBits { position } => {
                write!(f, "the bits run out in the code or field at offset {position}")
            }
            Self::OutputTooSmall => write!(f, "the output buffer is too small"),
            Self::NotACodebook => write!(f, "not a saved codebook"),
            Self::NewerVersion => write!(f, "the codebook was written by a newer version"),
            Self::Truncated => write!(f, "the saved codebook is cut short"),
            Self::Damaged { offset } => write!(f, "the saved codebook is damaged at byte {offset}"),
            Self::WorkspaceTooSmall { needed } => {
                write!(f, "the workspace is too small: it needs {needed} 64-bit words")
            }
            Self::OutOfMemory => write!(f, "out of memory"),
            Self::BadWeight { index } => write!(f, "weight {index} is negative, infinite or NaN"),
            Self::NotAMessageCode => write!(f, "the saved codebook is not a code for messages"),
            Self::NotAMessage => write!(f, "the message is damaged, cut short, or in another code"),
        }
    }
}

impl core::error::Error for CodeError {}

#[cfg(feature = "std")]
impl From<CodeError> for std::io::Error {
    fn from(error: CodeError) -> Self {
        use std::io::ErrorKind;
        let kind = match error {
            CodeError::OutOfMemory => ErrorKind::OutOfMemory,
            _ => ErrorKind::InvalidData,
        };
        crate::headroom::io_error(kind, error)
    }
}
