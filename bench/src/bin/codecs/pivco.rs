//! PivCo-Huffman, from OpenZL. It takes its code as zstd's weights, so zstd counts the bytes,
//! builds the code and writes it down, as it does for huff0.

use crate::huff0::{TABLE_LOG, cpu_flags};
use crate::stage::{BLOCK_LEN, Stage};
use openzl_sys as _;
use std::ffi::{c_int, c_uint, c_void};
use std::ptr::null;

/// The bytes that it takes through its tree at once.
const STRIP_LEN: usize = 32 << 10;

type Kernels = *const c_void;

#[rustfmt::skip]
unsafe extern "C" {
    fn HIST_count_wksp(counts: *mut c_uint, last: *mut c_uint, src: *const u8, len: usize, workspace: *mut u64, workspace_len: usize) -> usize;
    fn HUF_buildCTable_wksp(table: *mut usize, counts: *const c_uint, last: c_uint, longest: c_uint, workspace: *mut u64, workspace_len: usize) -> usize;
    fn HUF_getNbBitsFromCTable(table: *const usize, symbol: c_uint) -> c_uint;
    fn HUF_writeCTable_wksp(dst: *mut u8, dst_len: usize, table: *const usize, last: c_uint, longest: c_uint, workspace: *mut u64, workspace_len: usize) -> usize;
    fn HUF_readStats_wksp(weights: *mut u8, weights_len: usize, ranks: *mut c_uint, symbols: *mut c_uint, longest: *mut c_uint, src: *const u8, len: usize, workspace: *mut u64, workspace_len: usize, flags: c_int) -> usize;

    fn ZL_PivCoHuffmanEncode_select(cpuid: *const c_void) -> Kernels;
    fn ZL_PivCoHuffmanDecode_select(cpuid: *const c_void) -> Kernels;
    static ZL_PivCoHuffmanEncode_avx2: u8;
    static ZL_PivCoHuffmanDecode_avx2: u8;
    fn ZL_PivCoHuffmanEncode_scratchElements(len: usize, strip_len: usize) -> usize;
    fn ZL_PivCoHuffmanDecode_scratchBytes(len: usize, strip_len: usize) -> usize;
    fn ZL_PivCoHuffman_encode(dst: *mut u8, dst_len: usize, scratch: *mut u8, scratch_len: usize, weights: *const u8, symbols: usize, longest: c_int, src: *const u8, len: usize, strip_len: usize, kernels: Kernels) -> usize;
    fn ZL_PivCoHuffman_decode(dst: *mut u8, len: usize, scratch: *mut u8, scratch_len: usize, weights: *const u8, symbols: usize, src: *const u8, src_len: usize, strip_len: usize, kernels: Kernels) -> bool;
}

pub struct PivCo {
    name: &'static str,
    /// Chosen once. Left to choose, each call runs CPUID, which is slow in a virtual machine.
    kernels: [Kernels; 2],
    flags: c_int,
    workspace: Vec<u64>,
    scratch: Vec<u8>,
}

impl PivCo {
    /// On the best kernels that it has for this CPU.
    pub fn best() -> Self {
        // SAFETY: given null, these ask the CPU.
        Self::on("PivCo", unsafe {
            [ZL_PivCoHuffmanEncode_select(null()), ZL_PivCoHuffmanDecode_select(null())]
        })
    }

    /// The caller has found that the CPU has AVX2.
    pub fn avx2() -> Self {
        let kernels =
            [&raw const ZL_PivCoHuffmanEncode_avx2, &raw const ZL_PivCoHuffmanDecode_avx2];
        Self::on("PivCo, avx2", kernels.map(<*const u8>::cast))
    }

    fn on(name: &'static str, kernels: [Kernels; 2]) -> Self {
        // SAFETY: these only do arithmetic.
        let scratch_len = unsafe {
            ZL_PivCoHuffmanEncode_scratchElements(BLOCK_LEN, STRIP_LEN)
                .max(ZL_PivCoHuffmanDecode_scratchBytes(BLOCK_LEN, STRIP_LEN))
        };
        let (workspace, scratch) = (vec![0; 2048], vec![0; scratch_len]);
        Self { name, kernels, flags: cpu_flags(), workspace, scratch }
    }
}

impl Stage for PivCo {
    fn name(&self) -> String {
        self.name.into()
    }

    #[rustfmt::skip]
    fn encode(&mut self, block: &[u8], output: &mut [u8]) -> usize {
        let (mut counts, mut last, mut table, mut weights) = ([0; 256], 255, [0; 257], [0; 256]);
        let (space, space_len) = (self.workspace.as_mut_ptr(), size_of_val(&*self.workspace));
        // SAFETY: the arrays have an entry for every byte, and each other pointer comes with its
        // slice's length. The weights are those of a code for all the bytes of the block.
        unsafe {
            if HIST_count_wksp(counts.as_mut_ptr(), &mut last, block.as_ptr(), block.len(), space, space_len) == block.len() {
                output[0] = block[0];
                return 1;
            }
            let longest = HUF_buildCTable_wksp(table.as_mut_ptr(), counts.as_ptr(), last, TABLE_LOG, space, space_len) as c_uint;
            let head = HUF_writeCTable_wksp(output.as_mut_ptr(), output.len(), table.as_ptr(), last, longest, space, space_len);
            let Some(body) = output.get_mut(head..) else { return 0 };
            for (symbol, weight) in (0..=last).zip(&mut weights) {
                let length = HUF_getNbBitsFromCTable(table.as_ptr(), symbol);
                *weight = if length == 0 { 0 } else { (longest + 1 - length) as u8 };
            }
            head.saturating_add(ZL_PivCoHuffman_encode(
                body.as_mut_ptr(), body.len(), self.scratch.as_mut_ptr(), self.scratch.len(),
                weights.as_ptr(), last as usize + 1, longest as c_int,
                block.as_ptr(), block.len(), STRIP_LEN, self.kernels[0],
            ))
        }
    }

    #[rustfmt::skip]
    fn decode(&mut self, coded: &[u8], block: &mut [u8]) {
        let (mut weights, mut ranks, mut symbols, mut longest) = ([0; 256], [0; 16], 0, 0);
        let (space, space_len) = (self.workspace.as_mut_ptr(), size_of_val(&*self.workspace));
        // SAFETY: `ranks` has an entry for every weight, and each other pointer comes with its
        // slice's length.
        unsafe {
            let head = HUF_readStats_wksp(
                weights.as_mut_ptr(), weights.len(), ranks.as_mut_ptr(), &mut symbols, &mut longest,
                coded.as_ptr(), coded.len(), space, space_len, self.flags,
            );
            let body = &coded[head..];
            assert!(ZL_PivCoHuffman_decode(
                block.as_mut_ptr(), block.len(), self.scratch.as_mut_ptr(), self.scratch.len(),
                weights.as_ptr(), symbols as usize, body.as_ptr(), body.len(), STRIP_LEN, self.kernels[1],
            ));
        }
    }
}
