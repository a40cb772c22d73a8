//! Status codes, and the guard that turns a failure or a panic into one.

use crate::panic::contain;
use core::ffi::{c_char, c_int};
use huffman_core::Error;
use huffman_core::code::CodeError;

/// Success. Every error is negative, and keeps its number in all later releases.
pub const HUFFMAN_OK: c_int = 0;
/// A pointer is NULL or misaligned, a length is impossible, or the input and output overlap.
pub const HUFFMAN_ERROR_ARGUMENT: c_int = -1;
/// A level, option, bit order or symbol size is unknown or out of range.
pub const HUFFMAN_ERROR_OPTION: c_int = -2;
/// An allocation failed.
pub const HUFFMAN_ERROR_OUT_OF_MEMORY: c_int = -3;
/// The result does not fit in `dst`.
pub const HUFFMAN_ERROR_OUTPUT_TOO_SMALL: c_int = -4;
/// The input, or what follows its last whole frame, is not a frame.
pub const HUFFMAN_ERROR_NOT_A_FRAME: c_int = -5;
/// The input uses a version or a reserved value that this release does not know.
pub const HUFFMAN_ERROR_NEWER_VERSION: c_int = -6;
/// The input ends too soon.
pub const HUFFMAN_ERROR_TRUNCATED: c_int = -7;
/// The input breaks its format or fails a check.
pub const HUFFMAN_ERROR_DAMAGED: c_int = -8;
/// A bug in this library. Free the object that was in use.
pub const HUFFMAN_ERROR_INTERNAL: c_int = -9;
/// The alphabet is larger than `HUFFMAN_MAX_SYMBOLS`.
pub const HUFFMAN_ERROR_TOO_MANY_SYMBOLS: c_int = -10;
/// The weights add up to more than `UINT64_MAX`.
pub const HUFFMAN_ERROR_WEIGHT_OVERFLOW: c_int = -11;
/// There are more symbols than codewords within the length limit.
pub const HUFFMAN_ERROR_LIMIT_TOO_SMALL: c_int = -12;
/// A codeword is longer than `HUFFMAN_MAX_CODE_LEN`, or has bits set beyond its length.
pub const HUFFMAN_ERROR_BAD_CODEWORD: c_int = -13;
/// The lengths ask for more codewords than exist, or one codeword is the start of another.
pub const HUFFMAN_ERROR_NOT_A_PREFIX_CODE: c_int = -14;
/// A symbol is listed twice, or the counts do not add up to the number of symbols.
pub const HUFFMAN_ERROR_SYMBOL_LIST: c_int = -15;
/// A symbol has no codeword.
pub const HUFFMAN_ERROR_NO_CODE: c_int = -16;
/// A decoded symbol does not fit in `symbol_size` bytes.
pub const HUFFMAN_ERROR_SYMBOL_TOO_WIDE: c_int = -17;
/// The bits match no codeword.
pub const HUFFMAN_ERROR_INVALID_BITS: c_int = -18;
/// The input is not a saved codebook.
pub const HUFFMAN_ERROR_NOT_A_CODEBOOK: c_int = -19;
// -20 stays unused: programs written against 1.0 take it for an unknown status.
/// The workspace is too small.
pub const HUFFMAN_ERROR_WORKSPACE_TOO_SMALL: c_int = -21;
/// The content is longer than `HUFFMAN_BARE_MAX_LEN`.
pub const HUFFMAN_ERROR_BLOCK_TOO_LONG: c_int = -22;
/// The saved codebook is not that of a `huffman_message_code`.
pub const HUFFMAN_ERROR_NOT_A_MESSAGE_CODE: c_int = -23;
/// A probability is negative, infinite or NaN.
pub const HUFFMAN_ERROR_BAD_WEIGHT: c_int = -24;

/// Describes a status, in a static string. Any number may be given; the result is never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn huffman_strerror(status: c_int) -> *const c_char {
    let text = match status {
        HUFFMAN_OK => c"success",
        HUFFMAN_ERROR_ARGUMENT => c"invalid pointer or length, or overlapping buffers",
        HUFFMAN_ERROR_OPTION => c"unknown option, or value out of range",
        HUFFMAN_ERROR_OUT_OF_MEMORY => c"out of memory",
        HUFFMAN_ERROR_OUTPUT_TOO_SMALL => c"the output does not fit in the space allowed",
        HUFFMAN_ERROR_NOT_A_FRAME => c"not in huffman format",
        HUFFMAN_ERROR_NEWER_VERSION => c"written by a newer version, or damaged",
        HUFFMAN_ERROR_TRUNCATED => c"the input is truncated",
        HUFFMAN_ERROR_DAMAGED => c"the input is damaged",
        HUFFMAN_ERROR_INTERNAL => c"internal error in libhuffman",
        HUFFMAN_ERROR_TOO_MANY_SYMBOLS => c"the alphabet has too many symbols",
        HUFFMAN_ERROR_WEIGHT_OVERFLOW => c"the sum of the weights does not fit in 64 bits",
        HUFFMAN_ERROR_LIMIT_TOO_SMALL => c"the length limit is too small for so many symbols",
        HUFFMAN_ERROR_BAD_CODEWORD => c"a codeword is too long, or has bits beyond its length",
        HUFFMAN_ERROR_NOT_A_PREFIX_CODE => c"the lengths or codewords do not form a prefix code",
        HUFFMAN_ERROR_SYMBOL_LIST => c"the symbols repeat, or disagree with the counts",
        HUFFMAN_ERROR_NO_CODE => c"a symbol has no codeword",
        HUFFMAN_ERROR_SYMBOL_TOO_WIDE => c"a symbol does not fit the output type",
        HUFFMAN_ERROR_INVALID_BITS => c"the bits match no codeword",
        HUFFMAN_ERROR_NOT_A_CODEBOOK => c"not a saved codebook",
        HUFFMAN_ERROR_WORKSPACE_TOO_SMALL => c"the workspace is too small",
        HUFFMAN_ERROR_BLOCK_TOO_LONG => c"a bare block holds at most 1 MiB",
        HUFFMAN_ERROR_NOT_A_MESSAGE_CODE => c"the saved codebook is not a code for messages",
        HUFFMAN_ERROR_BAD_WEIGHT => c"a probability is negative, infinite or NaN",
        _ => c"unknown status",
    };
    text.as_ptr()
}

/// One of the negative statuses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Failure(pub c_int);

pub(crate) type Result<T> = core::result::Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self(match error {
            Error::NotAFrame { .. } => HUFFMAN_ERROR_NOT_A_FRAME,
            Error::NewerVersion { .. } => HUFFMAN_ERROR_NEWER_VERSION,
            Error::Truncated { .. } => HUFFMAN_ERROR_TRUNCATED,
            Error::Damaged { .. } => HUFFMAN_ERROR_DAMAGED,
            Error::OutputTooSmall => HUFFMAN_ERROR_OUTPUT_TOO_SMALL,
            Error::WorkspaceTooSmall { .. } => HUFFMAN_ERROR_WORKSPACE_TOO_SMALL,
            Error::BlockTooLong => HUFFMAN_ERROR_BLOCK_TOO_LONG,
            Error::OutOfMemory => HUFFMAN_ERROR_OUT_OF_MEMORY,
            _ => HUFFMAN_ERROR_INTERNAL,
        })
    }
}

impl From<CodeError> for Failure {
    fn from(error: CodeError) -> Self {
        use CodeError::*;
        Self(match error {
            TooManySymbols => HUFFMAN_ERROR_TOO_MANY_SYMBOLS,
            WeightOverflow => HUFFMAN_ERROR_WEIGHT_OVERFLOW,
            LimitTooSmall { .. } => HUFFMAN_ERROR_LIMIT_TOO_SMALL,
            TooLong | BadCodeword => HUFFMAN_ERROR_BAD_CODEWORD,
            Overfull { .. } | Clash { .. } => HUFFMAN_ERROR_NOT_A_PREFIX_CODE,
            DuplicateSymbol { .. } | CountMismatch { .. } => HUFFMAN_ERROR_SYMBOL_LIST,
            NoCode { .. } => HUFFMAN_ERROR_NO_CODE,
            SymbolTooWide { .. } => HUFFMAN_ERROR_SYMBOL_TOO_WIDE,
            InvalidBits { .. } => HUFFMAN_ERROR_INVALID_BITS,
            OutOfBits { .. } | Truncated => HUFFMAN_ERROR_TRUNCATED,
            OutputTooSmall => HUFFMAN_ERROR_OUTPUT_TOO_SMALL,
            NotACodebook => HUFFMAN_ERROR_NOT_A_CODEBOOK,
            NewerVersion => HUFFMAN_ERROR_NEWER_VERSION,
            Damaged { .. } | NotAMessage => HUFFMAN_ERROR_DAMAGED,
            NotAMessageCode => HUFFMAN_ERROR_NOT_A_MESSAGE_CODE,
            BadWeight { .. } => HUFFMAN_ERROR_BAD_WEIGHT,
            WorkspaceTooSmall { .. } => HUFFMAN_ERROR_WORKSPACE_TOO_SMALL,
            OutOfMemory => HUFFMAN_ERROR_OUT_OF_MEMORY,
            _ => HUFFMAN_ERROR_INTERNAL,
        })
    }
}

/// An empty vector with room for `len` items. `Vec::with_capacity` would abort on failure.
#[cfg(not(target_os = "none"))]
pub(crate) fn reserved<T>(len: usize) -> core::result::Result<Vec<T>, CodeError> {
    let mut items = Vec::new();
    items.try_reserve_exact(len).map_err(|_| CodeError::OutOfMemory)?;
    Ok(items)
}

/// Runs the body of an entry point, and lets no panic out.
pub(crate) fn guard(body: impl FnOnce() -> Result<()>) -> c_int {
    match contain(body) {
        Some(Ok(())) => HUFFMAN_OK,
        Some(Err(Failure(status))) => status,
        None => HUFFMAN_ERROR_INTERNAL,
    }
}

/// Where in its input a decompressor last found fault.
#[derive(Default)]
pub(crate) struct ErrorOffset(pub u64);

impl ErrorOffset {
    /// Notes the offset of `error`, or 0 if it has none, and passes the error on.
    pub fn note(&mut self, error: Error) -> Failure {
        self.0 = match error {
            Error::NotAFrame { offset }
            | Error::NewerVersion { offset }
            | Error::Truncated { offset }
            | Error::Damaged { offset, .. } => offset,
            _ => 0,
        };
        error.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guard(|| panic!("a bug")), HUFFMAN_ERROR_INTERNAL);
    }
}
