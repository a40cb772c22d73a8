//! Blocks of 4 KiB that take a decoder as deep as the format allows. No encoder of ours writes them.

use huffman_core::internals::Kernels;
use twox_hash::XxHash3_64;

const LOG2: u8 = 12;
const LEN: usize = 1 << LOG2;

#[derive(Clone, Copy)]
enum Node {
    Planes,
    Array,
    Parts,
    NestedBranch,
    NestedGroup,
    Branch,
    Group,
    BitStream,
}

/// A frame for each way to nest twice below an array and end in a leaf at `depth`.
///
/// Parts make up the depth. They are read by the same function as branches, at the same cost in stack.
pub fn frames(depth: usize) -> Vec<Vec<u8>> {
    use Node::*;
    let mut frames = Vec::new();
    for outer in [NestedBranch, NestedGroup] {
        for inner in [NestedBranch, NestedGroup] {
            for (last, levels) in [(Branch, 2), (Group, 1), (BitStream, 1)] {
                let parts = vec![Parts; depth - 2 - levels];
                let below = [&parts[..], &[outer, inner, last]].concat();
                frames.extend([Planes, Array].map(|root| frame(&[&[root], &below[..]].concat())));
            }
        }
    }
    frames
}

fn frame(path: &[Node]) -> Vec<u8> {
    // Parts do not change the content, so this is known even if the path is too deep to decode.
    let shallow: Vec<_> =
        path.iter().copied().filter(|node| !matches!(node, Node::Parts)).collect();
    let content = decode(&coding(&shallow, LEN), LEN);
    let checksum = XxHash3_64::oneshot_with_seed(LOG2.into(), &content) as u32;
    let (coding, varint) = (coding(path, LEN), [0x80, (LEN >> 7) as u8]);
    let head = [&varint[..], &field(coding.len(), LEN + 1), &checksum.to_le_bytes()].concat();
    [&huffman_core::MAGIC[..], &[1, LOG2], &head, &coding, &[0], &varint].concat()
}

/// A node for `len` bytes, a power of two, in which each of `path` contains the next.
fn coding(path: &[Node], len: usize) -> Vec<u8> {
    const TWO_SYMBOLS: &[u8] = &[1, 0b1100_0000];
    const SIXTEEN_SYMBOLS: &[u8] = &[15, 0xff, 0xff];
    const TWO_RUNS: &[u8] = &[1, 0x01, 1, 0x13];
    let child = |len| coding(&path[1..], len);
    let nested = |len| [field(child(len).len(), len), child(len)].concat();
    let bits = vec![0x55; len / 8];
    match path[0] {
        Node::Planes => [&[5, 2, 3], &child(len / 2)[..], &[1, 0]].concat(),
        Node::Array => [&[7, 0x21, 0x80, 13, 1, 0, 7, 7], &child(len / 2)[..], &[1, 0]].concat(),
        Node::Parts => [&[6, 0], &child(len)[..]].concat(),
        Node::NestedBranch => {
            let zeros = decode(&child(len / 8), len / 8).into_iter().map(u8::count_zeros);
            let zeros = field(zeros.sum::<u32>() as usize, len);
            [&[3 | 8], &zeros[..], &nested(len / 8), TWO_RUNS].concat()
        }
        Node::NestedGroup => [&[4 | 8], SIXTEEN_SYMBOLS, &nested(len / 2)].concat(),
        Node::Branch => [&[3], &field(len / 2, len)[..], &bits, TWO_RUNS].concat(),
        Node::Group => [&[4], TWO_SYMBOLS, &bits].concat(),
        Node::BitStream => {
            let streams = if len < 512 { 1 } else { 4 };
            let lengths = field(bits.len() / streams, len).repeat(streams);
            [&[2], TWO_SYMBOLS, &[0x11], &lengths, &bits].concat()
        }
    }
}

fn field(value: usize, max: usize) -> Vec<u8> {
    value.to_le_bytes()[..if max < 256 { 1 } else { 2 }].to_vec()
}

fn decode(coding: &[u8], len: usize) -> Vec<u8> {
    Kernels::available().next().unwrap().decode_block(coding, len).unwrap()
}
