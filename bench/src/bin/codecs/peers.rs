//! The codecs that are there for context.

use crate::measure::Codec;
use zlib_rs::{DeflateConfig, InflateConfig, ReturnCode, Strategy};

/// zlib-rs with `Z_HUFFMAN_ONLY`.
pub struct Zlib;

impl Codec for Zlib {
    fn name(&self) -> String {
        "zlib, Huffman only".into()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let config = DeflateConfig { strategy: Strategy::HuffmanOnly, ..Default::default() };
        let (compressed, status) = zlib_rs::compress_slice(output, input, config);
        assert_eq!(status, ReturnCode::Ok);
        compressed.len()
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        assert_eq!(
            zlib_rs::decompress_slice(output, input, InflateConfig::default()).1,
            ReturnCode::Ok
        );
    }
}

pub struct Zstd {
    level: i32,
    compressor: *mut zstd_sys::ZSTD_CCtx,
    decompressor: *mut zstd_sys::ZSTD_DCtx,
}

impl Zstd {
    pub fn new(level: i32) -> Self {
        // SAFETY: these take no arguments.
        let (compressor, decompressor) =
            unsafe { (zstd_sys::ZSTD_createCCtx(), zstd_sys::ZSTD_createDCtx()) };
        assert!(!compressor.is_null() && !decompressor.is_null());
        Self { level, compressor, decompressor }
    }
}

impl Codec for Zstd {
    fn name(&self) -> String {
        format!("zstd -{}", self.level)
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let (dst, src) = (output.as_mut_ptr().cast(), input.as_ptr().cast());
        // SAFETY: the context is live, and each pointer comes with its slice's length.
        let len = unsafe {
            zstd_sys::ZSTD_compressCCtx(
                self.compressor,
                dst,
                output.len(),
                src,
                input.len(),
                self.level,
            )
        };
        assert!(len <= output.len());
        len
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        let (dst, src) = (output.as_mut_ptr().cast(), input.as_ptr().cast());
        // SAFETY: as in `compress`.
        let len = unsafe {
            zstd_sys::ZSTD_decompressDCtx(self.decompressor, dst, output.len(), src, input.len())
        };
        assert_eq!(len, output.len());
    }
}

impl Drop for Zstd {
    fn drop(&mut self) {
        // SAFETY: `new` made both, and nothing uses them again.
        unsafe {
            zstd_sys::ZSTD_freeCCtx(self.compressor);
            zstd_sys::ZSTD_freeDCtx(self.decompressor);
        }
    }
}

/// The reference C library.
pub struct Lz4;

impl Codec for Lz4 {
    fn name(&self) -> String {
        "lz4".into()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        lz4::block::compress_to_buffer(input, None, false, output).unwrap()
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        lz4::block::decompress_to_buffer(input, output.len().try_into().ok(), output).unwrap();
    }
}

/// The speed that no codec can pass.
pub struct Memcpy;

impl Codec for Memcpy {
    fn name(&self) -> String {
        "memcpy".into()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        output[..input.len()].copy_from_slice(input);
        input.len()
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        output.copy_from_slice(input);
    }
}
