//! Expands a few choices into options, and into content that is long and regular enough for the
//! encoder to sample it, nest its payloads and cut it into parts.

use crate::Choices;
use crate::data::Source;
use huffman_core::{BlockSize, ByteOrder, Element, Level, Options, Release};

const MAX_CONTENT: usize = 300_000;

pub fn options(choices: &mut Choices<'_>) -> (Options, BlockSize) {
    use Element::*;
    let block_size = BlockSize::new(256 << choices.below(13)).unwrap();
    let options = Options::new()
        .level(choices.pick(&[Level::Default, Level::Fastest, Level::Smallest]))
        .block_size(block_size)
        .bit_stream_only(choices.below(4) == 3);
    let options = options.readable_by(choices.pick(&[
        Release::V1_2,
        Release::V1_2,
        Release::V1_1,
        Release::V1_0,
    ]));
    let element = [U8, I16, I24, I32, I64, Rgb, Bf16, F16, F32, F64].get(choices.below(24));
    let hinted = options
        .byte_order(choices.pick(&[ByteOrder::Little, ByteOrder::Big]))
        .channels(choices.below(36))
        .row_length(choices.below(256));
    (element.map_or(options, |&element| hinted.element(element)), block_size)
}

/// Uses up the choices. Each step adds a stretch or alters what is there.
pub fn content(choices: &mut Choices<'_>) -> Vec<u8> {
    let mut content = Vec::new();
    while !choices.0.is_empty() && content.len() < MAX_CONTENT {
        match choices.below(8) {
            0 => (0..choices.byte()).for_each(|_| content.push(choices.byte())),
            1 if !content.is_empty() => {
                let place = choices.number(3) as usize % content.len();
                content[place] = choices.byte();
            }
            _ => content.extend(stretch(choices, MAX_CONTENT - content.len())),
        }
    }
    content
}

fn stretch(choices: &mut Choices<'_>, room: usize) -> Vec<u8> {
    // Close to a small multiple of a power of two, where thresholds lie.
    let round = (1 + choices.below(8)) << choices.below(16);
    let len = (round + choices.below(256)).saturating_sub(128).min(room);
    let mut source = Source(choices.byte().into());
    let (small, large) = (1 + choices.below(4), 1 + choices.below(256));
    let mut bytes = match choices.below(14) {
        0 => source.uniform(len, large),
        1 => source.geometric(len, 1 + small),
        2 => source.text(len),
        3 => source.runs(len, small * small, large),
        4 => source.walk(len, 1, small, large),
        5 => source.walk(len, 2 << (small % 3), 1 + small / 4, large),
        6 => source.floats(len, 2 << (small % 3)),
        7 => source.noise(large).into_iter().cycle().take(len).collect(),
        8 | 9 => source.array(len),
        10..13 => source.disguised(len),
        _ => tiers(choices, &mut source, len),
    };
    for _ in 0..(choices.below(256).saturating_sub(128)).min(len) {
        bytes[source.below(len)] = source.below(256) as u8;
    }
    bytes
}

/// Any skew: the alphabet falls into tiers, each with a size and a weight of its own.
fn tiers(choices: &mut Choices<'_>, source: &mut Source, len: usize) -> Vec<u8> {
    let (mut urn, mut symbols) = (Vec::new(), 0..=u8::MAX);
    for _ in 0..=choices.below(12) {
        let (size, weight) = (1 + choices.below(64), 1 << choices.below(12));
        for symbol in symbols.by_ref().take(size) {
            urn.resize(urn.len() + weight, symbol);
        }
    }
    (0..len).map(|_| urn[source.below(urn.len())]).collect()
}
