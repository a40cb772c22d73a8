//! Writes frames that no encoder would, straight from `docs/format.md`.

use twox_hash::XxHash3_64;

pub const MAX_DEPTH: usize = 16;
const BLOCK_SIZE_LOG2: u8 = 20;
pub const MAX_BLOCK: usize = 1 << BLOCK_SIZE_LOG2;

const RUN: u8 = 1;
const BIT_STREAM: u8 = 2;
const BRANCH: u8 = 3;
const GROUP: u8 = 4;
const PARTS: u8 = 6;
const NESTED: u8 = 8;
const MAPPED: u8 = 15;

/// A coding, and how many bytes it stands for.
#[derive(Clone)]
pub struct Node {
    pub len: usize,
    coding: Vec<u8>,
}

/// A frame of `count` equal blocks, whose content must be zeros.
pub fn frame(block: &Node, count: usize) -> Vec<u8> {
    let mut frame = [&huffman_core::MAGIC[..], &[1, BLOCK_SIZE_LOG2]].concat();
    let content = vec![0; block.len];
    for index in 0..count {
        let seed = 256 * (index * block.len) as u64 + u64::from(BLOCK_SIZE_LOG2);
        frame.extend(varint(block.len));
        frame.extend(field(block.coding.len(), block.len + 1));
        frame.extend((XxHash3_64::oneshot_with_seed(seed, &content) as u32).to_le_bytes());
        frame.extend(&block.coding);
    }
    [frame, vec![0], varint(count * block.len)].concat()
}

fn varint(value: usize) -> Vec<u8> {
    match value {
        ..0x80 => vec![value as u8],
        _ => [vec![value as u8 | 0x80], varint(value >> 7)].concat(),
    }
}

fn field(value: usize, max: usize) -> Vec<u8> {
    value.to_le_bytes()[..=max.ilog2() as usize / 8].to_vec()
}

pub fn run(byte: u8, len: usize) -> Node {
    Node { len, coding: vec![RUN, byte] }
}

pub fn parts(parts: &[Node]) -> Node {
    let len = parts.iter().map(|part| part.len).sum();
    let (mut coding, mut left) = (vec![PARTS, (parts.len() - 1) as u8], len);
    for part in parts {
        if part.len < left {
            coding.extend(field(part.len, left));
        }
        coding.extend(&part.coding);
        left -= part.len;
    }
    Node { len, coding }
}

/// `content`, which has few runs, under as many branches as fit in `levels` levels. Each branch sets
/// one byte aside and hands all the rest down, and so do the trees of its bitmap, `nestings` deep.
pub fn deep_tree(content: &[u8], levels: usize, nestings: usize) -> Node {
    let len = content.len();
    if levels == 1 || nestings == 0 {
        let runs = content.chunk_by(u8::eq).map(|equal| run(equal[0], equal.len()));
        return parts(&runs.collect::<Vec<_>>());
    }
    let mut bitmap = vec![0xff; len.div_ceil(8)];
    bitmap[0] = 0xfe;
    bitmap[(len - 1) / 8] >>= len.wrapping_neg() % 8;
    let payload = deep_tree(&bitmap, levels - 1, nestings - 1).coding;
    let mut rest = content[1..].to_vec();
    rest.reverse();
    let fields = [
        vec![BRANCH | NESTED],
        field(1, len),
        field(payload.len(), bitmap.len()),
        payload,
        run(content[0], 1).coding,
        deep_tree(&rest, levels - 1, nestings).coding,
    ];
    Node { len, coding: fields.concat() }
}

/// The set of the first `count` byte values. With *g* = 0, each gap of 0 is a single 1.
fn symbol_set(count: usize) -> Vec<u8> {
    let mut set = [vec![(count - 1) as u8], vec![0xff; count.div_ceil(8)]].concat();
    set[count.div_ceil(8)] <<= count.wrapping_neg() % 8;
    set
}

/// Zeros, as a group of `symbols` symbols whose payload is such a group too, `nestings` deep.
pub fn group(len: usize, symbols: usize, nestings: usize) -> Node {
    let packed = (len * symbols.ilog2() as usize).div_ceil(8);
    let (tag, payload) = match nestings {
        0 => (GROUP, vec![0; packed]),
        _ => {
            let inner =
                if nestings > 1 { group(packed, symbols, nestings - 1) } else { run(0, packed) };
            (GROUP | NESTED, [field(inner.coding.len(), packed), inner.coding].concat())
        }
    };
    Node { len, coding: [vec![tag], symbol_set(symbols), payload].concat() }
}

/// Zeros, in a code whose lengths are 1, 2, 3 and so on up to two of `longest`.
pub fn bit_stream(len: usize, longest: u8) -> Node {
    let lengths: Vec<_> = (1..=longest).chain([longest]).collect();
    let mut coding = [vec![BIT_STREAM], symbol_set(lengths.len())].concat();
    coding.extend(lengths.chunks(2).map(|pair| pair[0] << 4 | pair.get(1).unwrap_or(&0)));
    let share = if len < 512 { len } else { len.div_ceil(4) };
    let streams = (0..len).step_by(share).map(|start| share.min(len - start).div_ceil(8));
    coding.extend(streams.clone().flat_map(|bytes| field(bytes, len)));
    coding.resize(coding.len() + streams.sum::<usize>(), 0);
    Node { len, coding }
}

/// Zeros as f32, each scaled and corrected twice, only to be replaced by an exception.
pub fn exceptions(len: usize) -> Node {
    const SCALE: u8 = 2;
    const CORRECTED_SCALE: u8 = 3;
    /// A map's byte, and a column whose integers are all 1, or 0 at the deepest level.
    fn column(count: usize, level: u8) -> Vec<u8> {
        let scaled = [22, 1, 1, u8::from(level < 2), 1, 1, 0, RUN, 0];
        if level == 2 {
            return [&[SCALE], &scaled[..]].concat();
        }
        let (corrections, batches) = ([0, RUN, 255], column(count / 4, level + 1).repeat(4));
        [&[CORRECTED_SCALE], &scaled[..], &field(count, count), &corrections, &batches].concat()
    }
    Node { len, coding: [vec![MAPPED, 0, 3], column(len / 4, 0)].concat() }
}

/// As many channels as there can be, of four two-byte numbers under a zigzag.
pub fn tiny_channels() -> Node {
    let channels = [8, RUN, 0, RUN, 0].repeat(256);
    Node { len: 2048, coding: [vec![MAPPED, 255, 1], vec![0; 256], channels].concat() }
}
