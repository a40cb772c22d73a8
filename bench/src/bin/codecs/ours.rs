//! huffman's public calls, with code building, framing and checksum.

use crate::measure::Codec;
use huffman::*;
use huffman_core::internals::Kernels;
use huffman_core::{Compressor, Decompressor, Level, Options, bare};
use std::ffi::c_int;
use std::ptr;

/// Makes a call of the C ABI that ends in `src, src_len, dst, dst_cap, dst_len`.
fn call(
    input: &[u8],
    output: &mut [u8],
    call: impl FnOnce(*const u8, usize, *mut u8, usize, *mut usize) -> c_int,
) -> usize {
    let mut len = 0;
    assert_eq!(call(input.as_ptr(), input.len(), output.as_mut_ptr(), output.len(), &mut len), 0);
    len
}

/// The C calls that take no context, and so allocate their memory each time.
pub struct OneShot(pub c_int);

impl Codec for OneShot {
    fn name(&self) -> String {
        format!("huffman -{}", self.0)
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        // SAFETY: the pointers and lengths are those of live slices.
        call(input, output, |a, b, c, d, e| unsafe {
            huffman_compress_level(a, b, c, d, e, self.0)
        })
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        // SAFETY: as in `compress`.
        call(input, output, |a, b, c, d, e| unsafe { huffman_decompress(a, b, c, d, e) });
    }
}

/// The C calls with reused contexts.
pub struct Context {
    level: c_int,
    compressor: *mut huffman_compressor,
    decompressor: *mut huffman_decompressor,
}

impl Context {
    pub fn new(level: c_int) -> Self {
        let mut it = Self { level, compressor: ptr::null_mut(), decompressor: ptr::null_mut() };
        let option = huffman_option { key: HUFFMAN_OPTION_LEVEL, value: level.into() };
        // SAFETY: one option, and a place for each result.
        unsafe {
            assert_eq!(huffman_compressor_new(&option, 1, &mut it.compressor), 0);
            assert_eq!(huffman_decompressor_new(&mut it.decompressor), 0);
        }
        it
    }
}

impl Codec for Context {
    fn name(&self) -> String {
        OneShot(self.level).name()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let it = self.compressor;
        // SAFETY: the context is live, and the pointers and lengths are those of live slices.
        call(input, output, |a, b, c, d, e| unsafe {
            huffman_compressor_compress(it, a, b, c, d, e)
        })
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        let it = self.decompressor;
        // SAFETY: as in `compress`.
        call(input, output, |a, b, c, d, e| unsafe {
            huffman_decompressor_decompress(it, a, b, c, d, e)
        });
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: `new` made both, and nothing uses them again.
        unsafe {
            huffman_compressor_free(self.compressor);
            huffman_decompressor_free(self.decompressor);
        }
    }
}

/// The Rust calls, with a new context each time, on the given kernels or on those detected.
pub struct Rust {
    name: String,
    options: Options,
    kernels: Option<Kernels>,
}

impl Rust {
    pub fn new(name: String, options: Options, kernels: Option<Kernels>) -> Self {
        Self { name, options, kernels }
    }
}

impl Codec for Rust {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let options = self.options;
        let mut compressor =
            self.kernels.map_or(Compressor::new(options), |it| it.compressor(options));
        compressor.compress(input, output).unwrap()
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        let mut decompressor = self.kernels.map_or(Decompressor::new(), Kernels::decompressor);
        decompressor.decompress(input, output).unwrap();
    }
}

/// Blocks with no frame, in a workspace that serves every call.
pub struct Bare {
    level: Level,
    workspace: Vec<u8>,
}

impl Bare {
    pub fn new(level: Level) -> Self {
        let len = bare::compress_workspace_size(bare::MAX_LEN, level.into());
        Self { level, workspace: vec![0; len.max(bare::decompress_workspace_size(bare::MAX_LEN))] }
    }
}

impl Codec for Bare {
    fn name(&self) -> String {
        OneShot(self.level as c_int).name()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        bare::compress(input, output, self.level, &mut self.workspace).unwrap()
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        bare::decompress(input, output, &mut self.workspace).unwrap();
    }
}
