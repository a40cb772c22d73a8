//! huff0, the Huffman coder inside zstd, called as zstd calls it: BMI2 and its assembly loop on.
//!
//! It gets the least framing that lets it round-trip, three bytes a block, and no checksum.

use crate::measure::Codec;
use huffman_core::Element;
use huffman_core::internals::Kernels;
use std::ffi::{c_int, c_uint};

const BLOCK_LEN: usize = 128 << 10;
const HEAD_LEN: usize = 3;
const TABLE_LOG: c_uint = 11;
/// The decoding table that zstd provides, whatever the encoder used.
const DECODING_TABLE_LOG: u32 = 12;
/// Makes the encoder sample a block before it counts all of it.
const SUSPECT_NOISE: c_int = 1 << 3;

unsafe extern "C" {
    fn HUF_compress4X_repeat(
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        src_len: usize,
        max_symbol: c_uint,
        table_log: c_uint,
        workspace: *mut u64,
        workspace_len: usize,
        old_table: *mut usize,
        repeat: *mut c_int,
        flags: c_int,
    ) -> usize;

    fn HUF_decompress4X_hufOnly_wksp(
        table: *mut u32,
        dst: *mut u8,
        dst_len: usize,
        src: *const u8,
        src_len: usize,
        workspace: *mut u64,
        workspace_len: usize,
        flags: c_int,
    ) -> usize;
}

pub struct Huff0 {
    flags: c_int,
    workspace: Vec<u64>,
    decoding_table: Vec<u32>,
}

impl Default for Huff0 {
    fn default() -> Self {
        #[cfg(target_arch = "x86_64")]
        let flags = is_x86_feature_detected!("bmi2").into();
        #[cfg(not(target_arch = "x86_64"))]
        let flags = 0;
        Self {
            flags,
            workspace: vec![0; 2048],
            decoding_table: vec![0; 1 + (1 << DECODING_TABLE_LOG)],
        }
    }
}

impl Huff0 {
    /// A length of 0 in the head means stored, and 1 means a run.
    fn write_block(&mut self, block: &[u8], output: &mut [u8]) -> usize {
        let (head, body) = output.split_at_mut(HEAD_LEN);
        // SAFETY: each pointer comes with its slice's length. Without `repeat`, no old table is used.
        let len = unsafe {
            HUF_compress4X_repeat(
                body.as_mut_ptr(),
                body.len(),
                block.as_ptr(),
                block.len(),
                255,
                TABLE_LOG,
                self.workspace.as_mut_ptr(),
                size_of_val(&*self.workspace),
                std::ptr::null_mut(),
                std::ptr::null_mut(),
                self.flags,
            )
        };
        // It reports an error for a table that it cannot write, and zstd then stores the block.
        let len = if len < block.len() { len } else { 0 };
        head.copy_from_slice(&len.to_le_bytes()[..HEAD_LEN]);
        if len > 0 {
            return HEAD_LEN + len;
        }
        body[..block.len()].copy_from_slice(block);
        HEAD_LEN + block.len()
    }

    /// Returns the content: in `buffer`, or where it stands in the input if it was stored.
    fn read_block<'a, 'i: 'a>(&mut self, input: &mut &'i [u8], buffer: &'a mut [u8]) -> &'a [u8] {
        let mut take = |len| input.split_off(..len).unwrap();
        match take(HEAD_LEN).iter().rfold(0, |len, &byte| len << 8 | usize::from(byte)) {
            0 => return take(buffer.len()),
            1 => buffer.fill(take(1)[0]),
            len => {
                self.decoding_table[0] = DECODING_TABLE_LOG * 0x0100_0001;
                // SAFETY: the table is as large as its first word says, and each other pointer
                // comes with its slice's length.
                let written = unsafe {
                    HUF_decompress4X_hufOnly_wksp(
                        self.decoding_table.as_mut_ptr(),
                        buffer.as_mut_ptr(),
                        buffer.len(),
                        take(len).as_ptr(),
                        len,
                        self.workspace.as_mut_ptr(),
                        size_of_val(&*self.workspace),
                        self.flags,
                    )
                };
                assert_eq!(written, buffer.len());
            }
        }
        buffer
    }
}

impl Codec for Huff0 {
    fn name(&self) -> String {
        "huff0".into()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        input
            .chunks(BLOCK_LEN)
            .fold(0, |len, block| len + self.write_block(block, &mut output[len..]))
    }

    fn decompress(&mut self, mut input: &[u8], output: &mut [u8]) {
        for block in output.chunks_mut(BLOCK_LEN) {
            let before = input;
            let stored = self.read_block(&mut input, block).as_ptr() != block.as_ptr();
            if stored {
                block.copy_from_slice(&before[HEAD_LEN..][..block.len()]);
            }
        }
    }
}

/// Byte planes, each coded by huff0: the way of ZipNN. It splits and joins with huffman's own
/// kernels, rotates floats, gives up on noise early, and reads stored planes where they stand.
pub struct Planes {
    huff0: Huff0,
    kernels: Kernels,
    width: usize,
    rotate: bool,
    buffer: Vec<u8>,
}

impl Planes {
    pub fn new(element: Element) -> Self {
        let (width, rotate) = match element {
            Element::Bf16 | Element::F16 => (2, true),
            Element::F32 => (4, true),
            Element::F64 => (8, true),
            Element::Rgb => (3, false),
            _ => (2, false),
        };
        let mut huff0 = Huff0::default();
        huff0.flags |= SUSPECT_NOISE;
        let kernels = Kernels::available().next().unwrap();
        Self { huff0, kernels, width, rotate, buffer: vec![0; width * BLOCK_LEN] }
    }
}

impl Codec for Planes {
    fn name(&self) -> String {
        "planes, then huff0".into()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let (tail, elements) = (input.len() % self.width, input.len() - input.len() % self.width);
        output[..tail].copy_from_slice(&input[elements..]);
        let mut len = tail;
        for elements in input[..elements].chunks(self.buffer.len()) {
            let planes = &mut self.buffer[..elements.len()];
            self.kernels.split(elements, self.width, self.rotate, planes);
            for plane in planes.chunks(elements.len() / self.width) {
                len += self.huff0.write_block(plane, &mut output[len..]);
            }
        }
        len
    }

    fn decompress(&mut self, mut input: &[u8], output: &mut [u8]) {
        let (elements, tail) = output.split_at_mut(output.len() - output.len() % self.width);
        tail.copy_from_slice(input.split_off(..tail.len()).unwrap());
        for elements in elements.chunks_mut(self.buffer.len()) {
            let buffers = self.buffer[..elements.len()].chunks_mut(elements.len() / self.width);
            let planes: Vec<_> =
                buffers.map(|buffer| self.huff0.read_block(&mut input, buffer)).collect();
            self.kernels.join(&planes, self.rotate, elements);
        }
    }
}
