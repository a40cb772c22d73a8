//! Entropy coders that take one block and add no framing, as huff0 and PivCo-Huffman do.

use crate::measure::Codec;

pub const BLOCK_LEN: usize = 128 << 10;
const HEAD_LEN: usize = 3;

pub trait Stage {
    fn name(&self) -> String;
    /// Returns the coded length: 1 for a run, and 0 or too much where it gives up.
    fn encode(&mut self, block: &[u8], output: &mut [u8]) -> usize;
    /// `coded` is longer than a byte, and shorter than the `block`.
    fn decode(&mut self, coded: &[u8], block: &mut [u8]);

    /// Stores a block that does not shrink, as zstd does.
    fn write(&mut self, block: &[u8], output: &mut [u8]) -> usize {
        let len = self.encode(block, output);
        if (1..block.len()).contains(&len) {
            return len;
        }
        output[..block.len()].copy_from_slice(block);
        block.len()
    }

    fn read(&mut self, coded: &[u8], block: &mut [u8]) {
        match coded.len() {
            len if len == block.len() => block.copy_from_slice(coded),
            1 => block.fill(coded[0]),
            _ => self.decode(coded, block),
        }
    }

    /// As [`Self::write`], after the least framing that lets blocks be joined: their length.
    fn write_framed(&mut self, block: &[u8], output: &mut [u8]) -> usize {
        let (head, body) = output.split_at_mut(HEAD_LEN);
        let len = self.write(block, body);
        head.copy_from_slice(&len.to_le_bytes()[..HEAD_LEN]);
        HEAD_LEN + len
    }
}

/// Takes the first framed block off the `input`, and returns its coded bytes.
pub fn next_block<'i>(input: &mut &'i [u8]) -> &'i [u8] {
    let head = input.split_off(..HEAD_LEN).unwrap();
    input.split_off(..head.iter().rfold(0, |len, &byte| len << 8 | usize::from(byte))).unwrap()
}

/// Any input, in blocks of 128 KiB with no checksum.
pub struct Framed<S>(pub S);

impl<S: Stage> Codec for Framed<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        let blocks = input.chunks(BLOCK_LEN);
        blocks.fold(0, |len, block| len + self.0.write_framed(block, &mut output[len..]))
    }

    fn decompress(&mut self, mut input: &[u8], output: &mut [u8]) {
        output.chunks_mut(BLOCK_LEN).for_each(|block| self.0.read(next_block(&mut input), block));
    }
}

/// One block, whose lengths the caller keeps.
pub struct Bare<S>(pub S);

impl<S: Stage> Codec for Bare<S> {
    fn name(&self) -> String {
        self.0.name()
    }

    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize {
        self.0.write(input, output)
    }

    fn decompress(&mut self, input: &[u8], output: &mut [u8]) {
        self.0.read(input, output);
    }
}
