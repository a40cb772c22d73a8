//! One string of bits.

use core::{fmt, str::FromStr};

use super::{CodeError, MAX_CODE_LEN};

/// A string of 1 to [`MAX_CODE_LEN`] bits. Codewords sort in dictionary order.
///
/// ```
/// use huffman_core::code::Codeword;
///
/// let code: Codeword = "0110".parse()?;
/// assert_eq!(code, Codeword::new(0b0110, 4)?);
/// assert_eq!((code.bits(), code.length(), code.to_string()), (6, 4, "0110".into()));
/// # Ok::<(), huffman_core::code::CodeError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Codeword(
    /// The bits from the top down, then zeros, then the length in the low byte.
    pub(crate) u64,
);

const _: () = assert!(MAX_CODE_LEN as u32 + u8::BITS <= u64::BITS);

impl Codeword {
    /// The low `length` bits of `bits`, most significant first. Higher bits must be zero.
    pub const fn new(bits: u64, length: u8) -> Result<Self, CodeError> {
        if length > MAX_CODE_LEN {
            Err(CodeError::TooLong)
        } else if length == 0 || bits >> length != 0 {
            Err(CodeError::BadCodeword)
        } else {
            Ok(Self(bits << (64 - length) | length as u64))
        }
    }

    /// The bits as a number, the first of them the most significant.
    #[inline]
    pub const fn bits(self) -> u64 {
        self.0 >> (64 - self.length())
    }

    /// The number of bits.
    #[inline]
    pub const fn length(self) -> u8 {
        self.0 as u8
    }

    /// The bits at the top of a word, followed by zeros.
    #[inline]
    pub(crate) const fn aligned(self) -> u64 {
        self.0 & !0xff
    }

    /// How many of this codeword's bits agree with the top of `window` before the first that differs.
    #[inline]
    pub(crate) fn shared_bits(self, window: u64) -> u8 {
        self.length().min((self.0 ^ window).leading_zeros() as u8)
    }
}

impl FromStr for Codeword {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        let length = u8::try_from(text.len()).map_err(|_| CodeError::TooLong)?;
        let bits = text.bytes().try_fold(0, |bits, digit| match digit {
            b'0' | b'1' => Ok(bits << 1 | u64::from(digit - b'0')),
            _ => Err(CodeError::BadCodeword),
        })?;
        Self::new(bits, length)
    }
}

impl fmt::Display for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits: [u8; 64] = core::array::from_fn(|i| b'0' + (self.0 << i >> 63) as u8);
        f.pad(str::from_utf8(&digits[..self.length().into()]).map_err(|_| fmt::Error)?)
    }
}

impl fmt::Debug for Codeword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
