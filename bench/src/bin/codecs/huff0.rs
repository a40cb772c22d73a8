//! huff0, the Huffman coder inside zstd, called as zstd calls it: BMI2 and its assembly loop on.

use crate::layout::Layout;
use crate::measure::Codec;
use crate::stage::{BLOCK_LEN, Stage, next_block};
use huffman_core::internals::Kernels;
use std::ffi::{c_int, c_uint};

pub const TABLE_LOG: c_uint = 11;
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

/// Turns zstd's BMI2 code on where the CPU has it.
pub fn cpu_flags() -> c_int {
    #[cfg(target_arch = "x86_64")]
    return is_x86_feature_detected!("bmi2").into();
    #[cfg(not(target_arch = "x86_64"))]
    0
}

impl Default for Huff0 {
    fn default() -> Self {
        Self {
            flags: cpu_flags(),
            workspace: vec![0; 2048],
            decoding_table: vec![0; 1 + (1 << DECODING_TABLE_LOG)],
        }
    }
}

impl Stage for Huff0 {
    fn name(&self) -> String {
        "huff0".into()
    }

    fn encode(&mut self, block: &[u8], output: &mut [u8]) -> usize {
        // SAFETY: each pointer comes with its slice's length. Without `repeat`, no old table is used.
        unsafe {
            HUF_compress4X_repeat(
                output.as_mut_ptr(),
                output.len(),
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
        }
    }

    fn decode(&mut self, coded: &[u8], block: &mut [u8]) {
        self.decoding_table[0] = DECODING_TABLE_LOG * 0x0100_0001;
        // SAFETY: the table is as large as its first word says, and each other pointer comes with
        // its slice's length.
        let written = unsafe {
            HUF_decompress4X_hufOnly_wksp(
                self.decoding_table.as_mut_ptr(),
                block.as_mut_ptr(),
                block.len(),
                coded.as_ptr(),
                coded.len(),
                self.workspace.as_mut_ptr(),
                size_of_val(&*self.workspace),
                self.flags,
            )
        };
        assert_eq!(written, block.len());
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
    pub fn new(layout: Layout) -> Self {
        let rotate = layout.kind == 'f';
        let width = if layout.size == 1 { layout.channels.clamp(2, 32) } else { layout.size };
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
                len += self.huff0.write_framed(plane, &mut output[len..]);
            }
        }
        len
    }

    fn decompress(&mut self, mut input: &[u8], output: &mut [u8]) {
        let (elements, tail) = output.split_at_mut(output.len() - output.len() % self.width);
        tail.copy_from_slice(input.split_off(..tail.len()).unwrap());
        for elements in elements.chunks_mut(self.buffer.len()) {
            let buffers = self.buffer[..elements.len()].chunks_mut(elements.len() / self.width);
            let mut planes = Vec::new();
            for buffer in buffers {
                let coded = next_block(&mut input);
                if coded.len() < buffer.len() {
                    self.huff0.read(coded, buffer);
                }
                planes.push(if coded.len() < buffer.len() { buffer } else { coded });
            }
            self.kernels.join(&planes, self.rotate, elements);
        }
    }
}
