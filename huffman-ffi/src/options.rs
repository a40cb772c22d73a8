//! Options cross the boundary as a list of integer pairs, so that new ones change no layout.

use crate::status::{Failure, HUFFMAN_ERROR_OPTION, Result};
use core::ffi::c_int;
use huffman_core::{BlockSize, ByteOrder, Element, Level, Options, Release};

/// Level 1: sampled counts, and codes bent toward speed.
pub const HUFFMAN_LEVEL_FASTEST: c_int = 1;
/// Level 2: also recognises numeric data, and codes the coded bits again where that pays.
pub const HUFFMAN_LEVEL_DEFAULT: c_int = 2;
/// Level 3: exact counts, optimal codes, and a new code wherever the statistics change.
pub const HUFFMAN_LEVEL_SMALLEST: c_int = 3;

/// A `HUFFMAN_LEVEL_*`. One decoder reads every level.
pub const HUFFMAN_OPTION_LEVEL: c_int = 1;
/// A `HUFFMAN_ELEMENT_*`: what an array of numbers holds. A wrong choice, here or in the byte order,
/// channels or row length, costs size, never correctness.
pub const HUFFMAN_OPTION_ELEMENT: c_int = 2;
/// The most content in one block, which bounds the memory of writer and reader: a power of two
/// from 256 to 1048576 bytes. The default is 131072.
pub const HUFFMAN_OPTION_BLOCK_SIZE: c_int = 3;
/// 1 codes with ordinary bit streams only, which a CPU without vector units decodes fastest.
/// The default is 0.
pub const HUFFMAN_OPTION_BIT_STREAM_ONLY: c_int = 4;
/// A `HUFFMAN_BYTE_ORDER_*`: the order of an element's bytes.
pub const HUFFMAN_OPTION_BYTE_ORDER: c_int = 5;
/// How many series of elements are interleaved: 2 for stereo sound, 3 for points in space. The
/// default, 0, leaves that to be found.
pub const HUFFMAN_OPTION_CHANNELS: c_int = 6;
/// How many elements of each channel make a row of a picture or a grid. The default, 0, leaves that
/// to be found.
pub const HUFFMAN_OPTION_ROW_LENGTH: c_int = 7;
/// A `HUFFMAN_RELEASE_*`: writes only what that release reads, for devices that are already in the
/// field. The default is the library's own release.
pub const HUFFMAN_OPTION_READABLE_BY: c_int = 8;

/// No element type is given, so levels 2 and 3 guess for each block. This is the default.
pub const HUFFMAN_ELEMENT_AUTO: c_int = 0;
/// 8-bit samples.
pub const HUFFMAN_ELEMENT_U8: c_int = 1;
/// 16-bit integers, signed or not.
pub const HUFFMAN_ELEMENT_I16: c_int = 2;
/// 32-bit integers, signed or not.
pub const HUFFMAN_ELEMENT_I32: c_int = 3;
/// Pixels of three 8-bit channels.
pub const HUFFMAN_ELEMENT_RGB: c_int = 4;
/// Brain floating point.
pub const HUFFMAN_ELEMENT_BF16: c_int = 5;
/// IEEE half precision.
pub const HUFFMAN_ELEMENT_F16: c_int = 6;
/// IEEE single precision.
pub const HUFFMAN_ELEMENT_F32: c_int = 7;
/// IEEE double precision.
pub const HUFFMAN_ELEMENT_F64: c_int = 8;
// 9 stays unused: programs written against 1.0 count on its refusal.
/// 24-bit integers, signed or not.
pub const HUFFMAN_ELEMENT_I24: c_int = 10;
/// 64-bit integers, signed or not.
pub const HUFFMAN_ELEMENT_I64: c_int = 11;

/// The least significant byte comes first. This is the default.
pub const HUFFMAN_BYTE_ORDER_LITTLE: c_int = 0;
/// The most significant byte comes first.
pub const HUFFMAN_BYTE_ORDER_BIG: c_int = 1;
/// The order of the CPU that the library runs on.
pub const HUFFMAN_BYTE_ORDER_NATIVE: c_int = 2;

/// Release 1.0.0, by its `HUFFMAN_VERSION_NUMBER`.
pub const HUFFMAN_RELEASE_V1_0: c_int = 10000;
/// Release 1.1.0, which reads more kinds of array.
pub const HUFFMAN_RELEASE_V1_1: c_int = 10100;
/// Release 1.2.0, which reads mapped numbers and elements of over 32 bytes.
pub const HUFFMAN_RELEASE_V1_2: c_int = 10200;

/// One choice of how to compress. Constructors take an array of these: `(NULL, 0)` gives the
/// defaults, and of two with the same key the later counts.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct huffman_option {
    /// A `HUFFMAN_OPTION_*`.
    pub key: c_int,
    /// Its value.
    pub value: i64,
}

pub(crate) const OUT_OF_RANGE: Failure = Failure(HUFFMAN_ERROR_OPTION);

pub(crate) fn options_of(list: &[huffman_option]) -> Result<Options> {
    let (mut options, mut element) = (Options::new(), None);
    for &huffman_option { key, value } in list {
        match (key, value) {
            (HUFFMAN_OPTION_LEVEL, _) => options = options.level(level_of(value)?),
            (HUFFMAN_OPTION_ELEMENT, _) => element = element_of(value)?,
            (HUFFMAN_OPTION_BLOCK_SIZE, _) => options = options.block_size(block_size_of(value)?),
            (HUFFMAN_OPTION_BIT_STREAM_ONLY, 0 | 1) => {
                options = options.bit_stream_only(value == 1)
            }
            (HUFFMAN_OPTION_BYTE_ORDER, _) => options = options.byte_order(byte_order_of(value)?),
            (HUFFMAN_OPTION_CHANNELS, _) => options = options.channels(count_of(value)?),
            (HUFFMAN_OPTION_ROW_LENGTH, _) => options = options.row_length(count_of(value)?),
            (HUFFMAN_OPTION_READABLE_BY, _) => options = options.readable_by(release_of(value)?),
            _ => return Err(OUT_OF_RANGE),
        }
    }
    Ok(element.map_or(options, |element| options.element(element)))
}

pub(crate) fn level_of(value: i64) -> Result<Level> {
    value.try_into().ok().and_then(Level::new).ok_or(OUT_OF_RANGE)
}

fn block_size_of(value: i64) -> Result<BlockSize> {
    value.try_into().ok().and_then(BlockSize::new).ok_or(OUT_OF_RANGE)
}

fn count_of(value: i64) -> Result<usize> {
    value.try_into().map_err(|_| OUT_OF_RANGE)
}

fn byte_order_of(value: i64) -> Result<ByteOrder> {
    match value.try_into() {
        Ok(HUFFMAN_BYTE_ORDER_LITTLE) => Ok(ByteOrder::Little),
        Ok(HUFFMAN_BYTE_ORDER_BIG) => Ok(ByteOrder::Big),
        Ok(HUFFMAN_BYTE_ORDER_NATIVE) => Ok(ByteOrder::NATIVE),
        _ => Err(OUT_OF_RANGE),
    }
}

fn release_of(value: i64) -> Result<Release> {
    match value.try_into() {
        Ok(HUFFMAN_RELEASE_V1_0) => Ok(Release::V1_0),
        Ok(HUFFMAN_RELEASE_V1_1) => Ok(Release::V1_1),
        Ok(HUFFMAN_RELEASE_V1_2) => Ok(Release::V1_2),
        _ => Err(OUT_OF_RANGE),
    }
}

fn element_of(value: i64) -> Result<Option<Element>> {
    Ok(Some(match value.try_into() {
        Ok(HUFFMAN_ELEMENT_AUTO) => return Ok(None),
        Ok(HUFFMAN_ELEMENT_U8) => Element::U8,
        Ok(HUFFMAN_ELEMENT_I16) => Element::I16,
        Ok(HUFFMAN_ELEMENT_I32) => Element::I32,
        Ok(HUFFMAN_ELEMENT_RGB) => Element::Rgb,
        Ok(HUFFMAN_ELEMENT_BF16) => Element::Bf16,
        Ok(HUFFMAN_ELEMENT_F16) => Element::F16,
        Ok(HUFFMAN_ELEMENT_F32) => Element::F32,
        Ok(HUFFMAN_ELEMENT_F64) => Element::F64,
        Ok(HUFFMAN_ELEMENT_I24) => Element::I24,
        Ok(HUFFMAN_ELEMENT_I64) => Element::I64,
        _ => return Err(OUT_OF_RANGE),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(pairs: &[(c_int, i64)]) -> Options {
        let list = Vec::from_iter(pairs.iter().map(|&(key, value)| huffman_option { key, value }));
        options_of(&list).unwrap()
    }

    /// The numbers are spelled out because compiled programs depend on them.
    #[test]
    fn each_number_selects_its_rust_option() {
        use Element::*;
        let default = Options::new();
        assert_eq!(parse(&[]), default);
        assert_eq!(parse(&[(1, 1)]), default.level(Level::Fastest));
        assert_eq!(parse(&[(3, 256)]), default.block_size(BlockSize::MIN));
        assert_eq!(parse(&[(4, 1)]), default.bit_stream_only(true));
        assert_eq!(parse(&[(6, 2), (7, 640)]), default.channels(2).row_length(640));
        assert_eq!(parse(&[(8, 10000)]), default.readable_by(Release::V1_0));
        assert_eq!(parse(&[(8, 10100)]), default.readable_by(Release::V1_1));
        assert_eq!(parse(&[(8, 10200)]), default);
        for (number, order) in (0..).zip([ByteOrder::Little, ByteOrder::Big, ByteOrder::NATIVE]) {
            assert_eq!(parse(&[(5, number)]), default.byte_order(order));
        }
        for (number, element) in
            (1..9).chain(10..).zip([U8, I16, I32, Rgb, Bf16, F16, F32, F64, I24, I64])
        {
            assert_eq!(parse(&[(2, number)]), default.element(element));
        }
    }

    #[test]
    fn the_later_of_two_options_counts() {
        assert_eq!(parse(&[(1, 3), (2, 5), (4, 1), (1, 2), (2, 0), (4, 0)]), Options::new());
    }
}
