//! What goes in comes out, and is as small as it should be.

use crate::data::Source;
use crate::{ELEMENTS, LEVELS, block_size, every_option, kinds, round_trip};
use huffman_core::{BlockKind, Error, Level, Options, compress, decompress, decompress_to_vec};

#[test]
fn many_distributions_round_trip_under_random_options() {
    let mut source = Source(1);
    for _ in 0..400 {
        let len = 1 << source.below(17);
        let len = len + source.below(len);
        let mut options = Options::from(LEVELS[source.below(3)])
            .block_size(block_size(256 << source.below(13)))
            .bit_stream_only(source.below(5) == 0);
        if let Some(&element) = ELEMENTS.get(source.below(24)) {
            options = options.element(element);
        }
        round_trip(&source.any(len), options);
    }
}

#[test]
fn every_length_to_64_and_around_each_block_size_fits_exact_buffers() {
    let mut source = Source(2);
    for level in LEVELS {
        for len in 0..=64 {
            round_trip(&source.uniform(len, 3), level);
        }
        for size in (8..=20).map(|log2| 1 << log2) {
            let content = source.text(size + 1);
            for len in size - 1..=size + 1 {
                round_trip(&content[..len], Options::from(level).block_size(block_size(size)));
            }
        }
    }
}

#[test]
fn two_bytes_a_run_and_noise_are_ordinary_successes() {
    for level in LEVELS {
        assert_eq!(kinds(&round_trip(b"ab", level)), [BlockKind::Stored]);
        assert_eq!(kinds(&round_trip(&[b'a'; 30], level)), [BlockKind::Run]);
        assert_eq!(kinds(&round_trip(&[b'a'; 100_000], level)), [BlockKind::Run]);
        let frame = round_trip(&Source(3).noise(300_000), level);
        assert_eq!(kinds(&frame), [BlockKind::Stored]);
        assert!(frame.len() < 300_300, "noise grows by under 0.1%");
    }
}

#[test]
fn one_byte_under_every_option_fits_its_bound() {
    for options in every_option() {
        let mut frame = vec![0; options.compress_bound(1)];
        let len = compress(b"x", &mut frame, options).unwrap();
        assert_eq!(decompress_to_vec(&frame[..len], 1).unwrap(), b"x");
    }
    assert_eq!(huffman_core::compress_bound(usize::MAX), usize::MAX);
}

#[test]
fn a_byte_that_a_sample_misses_round_trips_and_costs_little() {
    let mut source = Source(4);
    for mut content in [source.text(60_000), source.uniform(60_000, 4), vec![9; 60_000]] {
        content[31_337] = 0xf7;
        let exact = round_trip(&content, Options::from(Level::Fastest).bit_stream_only(true)).len();
        for level in LEVELS {
            assert!(round_trip(&content, level).len() < exact + exact / 25);
        }
    }
}

#[test]
fn every_byte_round_trips_as_the_one_that_a_sample_misses() {
    let mut source = Source(11);
    let skewed = |source: &mut Source| {
        source.geometric(20_000, 2).iter().map(|byte| 63 - byte % 64).collect()
    };
    for content in [skewed(&mut source), source.text(20_000)] {
        for byte in (0..=u8::MAX).flat_map(|byte| [byte; 2]) {
            let mut content: Vec<u8> = content.clone();
            content[source.below(20_000)] = byte;
            round_trip(&content, Level::Fastest);
        }
    }
}

#[test]
fn codes_deeper_than_the_format_allows_round_trip() {
    let (mut content, mut counts) = (Vec::new(), (1, 1));
    for symbol in 0..27 {
        content.extend(std::iter::repeat_n(symbol, counts.0));
        counts = (counts.1, counts.0 + counts.1);
    }
    let mut source = Source(5);
    for index in 1..content.len() {
        content.swap(index, source.below(index + 1));
    }
    for options in LEVELS.map(|level| Options::from(level).block_size(block_size(1 << 20))) {
        // The entropy of these counts is 2.51 bits, and their Huffman code takes 2.62.
        assert!(round_trip(&content, options).len() * 8 < content.len() * 27 / 10);
        round_trip(&content, options.bit_stream_only(true));
    }
}

#[test]
fn bent_codes_stay_near_the_optimal_size() {
    let mut source = Source(6);
    let len = 1 << 17;
    for content in [
        source.text(len),
        source.geometric(len, 3),
        source.geometric(len, 30),
        source.uniform(len, 5),
    ] {
        let mut counts = [0_u32; 256];
        content.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        let lengths = huffman_core::code::limited_lengths(&counts, 32).unwrap();
        let optimal =
            counts.iter().zip(lengths).map(|(count, bits)| count * u32::from(bits)).sum::<u32>()
                / 8;
        for (level, per_mille) in LEVELS.into_iter().zip([1030, 1015, 1004]) {
            let size = round_trip(&content, level).len() as u32;
            assert!(size * 1000 <= optimal * per_mille, "{level:?}: {size} against {optimal}");
        }
    }
}

#[test]
fn nesting_goes_below_one_bit_for_each_byte() {
    let content = Source(7).runs(100_000, 2, 200);
    let [fastest, default, smallest] = LEVELS.map(|level| round_trip(&content, level).len());
    assert!(fastest > 100_000 / 8 && default < fastest / 3 && smallest <= default);
}

#[test]
fn level_3_cuts_a_block_where_it_changes() {
    let mut source = Source(8);
    let content = [source.text(16_384), source.geometric(16_384, 20)].concat();
    assert_eq!(kinds(&round_trip(&content, Level::Smallest)), [BlockKind::Parts]);
}

#[test]
fn bit_stream_only_writes_nothing_else() {
    let mut source = Source(9);
    let content =
        [source.text(50_000), source.floats(150_000, 2), source.runs(70_000, 3, 50)].concat();
    for level in LEVELS {
        let frame = round_trip(&content, Options::from(level).bit_stream_only(true));
        assert_eq!(kinds(&frame), [BlockKind::BitStream]);
    }
}

#[test]
fn a_buffer_one_byte_short_is_refused() {
    let content = Source(10).text(5000);
    let frame = round_trip(&content, Level::Default);
    for len in [0, 5, 6, frame.len() / 2, frame.len() - 1] {
        assert_eq!(
            compress(&content, &mut vec![0; len], Level::Default),
            Err(Error::OutputTooSmall)
        );
    }
    assert_eq!(decompress(&frame, &mut [0; 4999]), Err(Error::OutputTooSmall));
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn the_corpus_round_trips_and_higher_levels_are_smaller() {
    let corpus = std::path::Path::new(&std::env::var_os("HUFFMAN_DATA").unwrap()).join("corpus");
    for folder in ["bytes", "numeric", "edge"] {
        for entry in corpus.join(folder).read_dir().unwrap() {
            let path = entry.unwrap().path();
            let content = std::fs::read(&path).unwrap();
            let sizes = LEVELS.map(|level| round_trip(&content, level).len());
            assert!(sizes.is_sorted_by(|a, b| *b <= a + a / 200), "{path:?}: {sizes:?}");
        }
    }
}

#[test]
fn long_bit_streams_may_end_in_any_order() {
    let mut source = Source(23);
    // Around the length from which several symbols are read at once.
    for len in [16_383, 16_384, 16_385, 16_387, 40_001] {
        for busy_quarters in 0..16 {
            let mut content = Vec::new();
            for quarter in 0..4 {
                let symbols = if busy_quarters >> quarter & 1 == 1 { 200 } else { 2 };
                content.extend(source.uniform(len / 4 + 1, symbols));
            }
            let options = Options::from(Level::Fastest).bit_stream_only(true);
            assert_eq!(kinds(&round_trip(&content[..len], options)), [BlockKind::BitStream]);
        }
    }
}
