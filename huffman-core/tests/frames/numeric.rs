//! Arrays of numbers: recognised unasked, at any alignment.

use crate::data::Source;
use crate::{ELEMENTS, LEVELS, kinds, round_trip};
use huffman_core::{BlockKind, Element, Level, Options};

const LEN: usize = 48_000;

fn arrays() -> [(Element, Vec<u8>); 7] {
    let mut source = Source(1);
    [
        (Element::U8, source.walk(LEN, 1, 1, 3)),
        (Element::I16, source.walk(LEN, 2, 1, 60)),
        (Element::Rgb, source.walk(LEN, 1, 3, 3)),
        (Element::I32, source.walk(LEN, 4, 1, 5000)),
        (Element::Bf16, source.floats(LEN, 2)),
        (Element::F32, source.floats(LEN, 4)),
        (Element::F64, source.floats(LEN, 8)),
    ]
}

#[test]
fn the_guess_is_as_good_as_a_hint_after_any_header_and_with_any_tail() {
    for (element, array) in arrays() {
        let [fastest, default] = [Level::Fastest, Level::Default].map(Options::from);
        let size = |options| round_trip(&array, options).len();
        assert!(size(fastest.element(element)) < size(fastest) / 100 * 98, "{element:?}");
        let aligned = size(default.element(element));
        for options in [default, default.element(element)] {
            for header in 0..9 {
                let content = [&b"a header"[..header], &array[..LEN - header / 2]].concat();
                let frame = round_trip(&content, options);
                assert_eq!(kinds(&frame), [BlockKind::Planes], "{element:?} after {header}");
                assert!(frame.len() < aligned + aligned / 40, "{element:?} after {header}");
            }
        }
    }
}

#[test]
fn stereo_audio_is_coded_a_channel_at_a_time() {
    let frame = round_trip(&Source(2).walk(LEN, 2, 2, 20), Level::Default);
    assert!(frame.len() < LEN * 45 / 100, "{}", frame.len());
}

#[test]
fn each_block_of_a_mixed_file_gets_its_own_choice() {
    let (mut source, block) = (Source(3), 1 << 17);
    let parts = [source.floats(block, 4), source.text(block), source.walk(block, 2, 1, 60)];
    let apart: usize = parts.iter().map(|part| round_trip(part, Level::Default).len()).sum();
    let frame = round_trip(&parts.concat(), Level::Default);
    assert!(frame.len() < apart);
    assert_eq!(kinds(&frame), [BlockKind::Pivot, BlockKind::Planes]);
}

#[test]
fn text_in_columns_is_not_taken_for_numbers() {
    let mut source = Source(4);
    let rows = (0..6000)
        .map(|row| format!("{row:06},{},{},0,1,{}\n", source.below(10), source.below(2), row % 7));
    let frame = round_trip(rows.collect::<String>().as_bytes(), Level::Default);
    assert_eq!(kinds(&frame), [BlockKind::Pivot]);
}

#[test]
fn every_hint_round_trips_arbitrary_bytes_at_every_length_and_offset() {
    let mut source = Source(5);
    let nans = [0xff, 0xff, 0xff, 0x7f, 0x01, 0x00, 0x80, 0xff].repeat(10);
    let content =
        [source.floats(100, 4), nans, source.noise(20), source.walk(200, 2, 1, 9)].concat();
    for element in ELEMENTS {
        for len in (0..8).chain(185..260) {
            for offset in 0..8 {
                round_trip(
                    &content[offset..][..len],
                    Options::from(LEVELS[len % 3]).element(element),
                );
            }
        }
    }
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn real_arrays_reach_their_stated_sizes_with_no_hint() {
    let folder =
        std::path::Path::new(&std::env::var_os("HUFFMAN_DATA").unwrap()).join("corpus/numeric");
    for (name, per_mille) in [
        ("weights.bf16", 678),
        ("weights.f16", 864),
        ("weights.f32", 859),
        ("speech.wav", 663),
        ("photo.ppm", 542),
        ("silesia-mr", 298),
    ] {
        let content = [&[0x55][..], &std::fs::read(folder.join(name)).unwrap()].concat();
        for content in [&content[1..], &content] {
            let size = round_trip(content, Level::Default).len();
            assert!(size * 1000 <= content.len() * per_mille, "{name}: {size}");
        }
    }
}
