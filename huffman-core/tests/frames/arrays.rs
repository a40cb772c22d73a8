//! Arrays of any layout: what is found unasked, and what a hint or a higher level promises.

use crate::data::Source;
use crate::{LEVELS, round_trip};
use huffman_core::{ByteOrder, Element, Level, Options, Release, compress_to_vec};
use std::path::PathBuf;

const LEN: usize = 96_000;
/// What [`Source::waves`] leaves to chance in each number is just under this.
const BITS: f64 = 3.3;

fn size(content: &[u8], options: impl Into<Options>) -> f64 {
    compress_to_vec(content, options).unwrap().len() as f64
}

fn element_of(size: usize) -> Element {
    use Element::*;
    [U8, I16, I24, I32, I64][size.min(5) - 1]
}

#[test]
fn every_layout_is_found_unasked_and_at_level_1_with_a_hint() {
    let source = &mut Source(1);
    #[rustfmt::skip]
    let layouts = [
        (1, 1, 1, 0), (1, 13, 1, 0), (1, 3, 1, 200), (2, 1, 0, 0), (2, 1, 1, 333), (2, 2, 2, 0),
        (2, 6, 1, 0), (2, 16, 1, 0), (3, 2, 2, 0), (3, 7, 1, 0), (4, 1, 3, 0), (4, 3, 1, 0),
        (4, 4, 0, 0), (8, 1, 2, 0), (8, 4, 1, 0),
    ];
    for (case, (bytes, channels, order, row)) in layouts.into_iter().enumerate() {
        for byte_order in [ByteOrder::Little, ByteOrder::Big] {
            let mut array = source.waves(LEN, bytes, channels, order, row);
            if byte_order == ByteOrder::Big {
                array.chunks_mut(bytes).for_each(<[u8]>::reverse);
            }
            let content = [&b"a header of sorts"[..case], &array].concat();
            let hinted = Options::from(Level::Fastest).element(element_of(bytes));
            let hinted = hinted.byte_order(byte_order).channels(channels).row_length(row);
            for options in [Level::Default.into(), hinted] {
                let ideal = (LEN / bytes) as f64 * BITS / 8.0;
                let len = round_trip(&content, options).len() as f64;
                // A sample that meets no carry cannot tell the order. Any other miss costs more.
                assert!(len < 1.4 * ideal, "{len} for {ideal}: case {case}, {options:?}");
            }
        }
    }
}

/// Arrays whose best coding is not the one that their type suggests.
fn deceptive_arrays() -> Vec<(Element, Vec<u8>)> {
    let source = &mut Source(2);
    let ramp = (0..LEN as u32 / 8).flat_map(|at| f64::from(at).to_le_bytes()).collect();
    let mut arrays = vec![(Element::I16, source.walk(LEN, 2, 2, 20)), (Element::F64, ramp)];
    for tenths in [1, 3, 5, 7, 9] {
        let mut weights = source.floats(LEN, 2);
        weights.chunks_mut(2).filter(|_| source.below(10) < tenths).for_each(|it| it.fill(0));
        arrays.push((Element::Bf16, weights));
    }
    arrays.push((
        Element::I32,
        source.runs(LEN / 4, 50, 40).into_iter().flat_map(|it| [it, 0, 0, 0]).collect(),
    ));
    arrays
}

#[test]
fn a_true_hint_does_no_harm() {
    for (case, (element, array)) in deceptive_arrays().into_iter().enumerate() {
        for options in LEVELS.map(Options::from) {
            let (with, without) = (size(&array, options.element(element)), size(&array, options));
            assert!(with <= 1.01 * without, "case {case}, {options:?}: {with} against {without}");
        }
    }
}

#[test]
fn a_wrong_hint_does_no_harm_with_bit_streams_only() {
    let source = &mut Source(6);
    for (case, content) in (0..40).map(|_| source.any(9000)).enumerate() {
        let options = Options::from(LEVELS[1 + case % 2]).bit_stream_only(true);
        let hinted = options.element(element_of(1 + case % 5));
        assert!(size(&content, hinted) <= size(&content, options), "case {case}");
    }
}

#[test]
fn four_rows_are_enough_to_be_found() {
    let source = &mut Source(7);
    for (row, level) in [(8192, Level::Smallest), (2048, Level::Default), (1000, Level::Default)] {
        let first = source.walk(4 * row, 4, 1, 2000);
        let content = first.repeat(4);
        let hinted = Options::from(level).element(Element::I32).channels(1).row_length(row);
        assert!(size(&content, level) <= 1.01 * size(&content, hinted), "rows of {row}");
        assert!(size(&content, level) < size(&first, level) * 2.5, "rows of {row}");
    }
}

#[test]
fn level_3_is_never_larger_than_level_2() {
    let source = &mut Source(3);
    let others =
        (0..60).map(|case| if case % 2 == 0 { source.any(20_000) } else { source.array(20_000) });
    for (case, content) in deceptive_arrays().into_iter().map(|it| it.1).chain(others).enumerate() {
        assert!(size(&content, Level::Smallest) <= size(&content, Level::Default), "case {case}");
    }
}

#[test]
fn level_3_gives_alternate_residuals_a_code_each() {
    let source = &mut Source(4);
    for count in [20_000, 20_001, 20_007] {
        // Two bits of chance in every second step and six in the others. One code would take five.
        let mut level = 0_u16;
        let sample = |at: usize| {
            level = level.wrapping_add(source.below([4, 64][at % 2]) as u16);
            level.to_le_bytes()
        };
        let content: Vec<u8> = (0..count).flat_map(sample).collect();
        let len = round_trip(&content, Level::Smallest).len();
        assert!(len < count * 42 / 80, "{len} for {count} numbers");
    }
}

#[test]
fn hints_of_any_size_round_trip() {
    let content = Source(5).waves(5000, 2, 3, 1, 40);
    for channels in [0, 1, 3, 16, 17, 1000, usize::MAX] {
        for row in [0, 1, 2, 40, 416, 2499, 2500, usize::MAX] {
            for element in [Element::U8, Element::I16, Element::Rgb, Element::F64] {
                let options = Options::from(LEVELS[row % 3]).element(element);
                let options = options.channels(channels).row_length(row);
                round_trip(&content, options);
                round_trip(&content, options.readable_by(Release::V1_0));
            }
        }
    }
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn real_arrays_come_near_a_coder_that_was_told_their_layout() {
    let corpus = PathBuf::from(std::env::var_os("HUFFMAN_DATA").unwrap()).join("corpus");
    let list = std::fs::read_to_string(corpus.join("arrays.tsv")).unwrap();
    let mut logs = [Vec::new(), Vec::new()];
    for row in list.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let content = std::fs::read(corpus.join("arrays").join(row[0])).unwrap();
        let order = if row[2].starts_with('>') { ByteOrder::Big } else { ByteOrder::Little };
        for (index, level) in [Level::Default, Level::Smallest].into_iter().enumerate() {
            let len = round_trip(&content, level).len() as f64;
            let percent = 100.0 * len / content.len() as f64;
            assert!(
                percent <= 1.04 * row[10 + index].parse::<f64>().unwrap(),
                "{}: {percent}",
                row[0]
            );
            logs[index].push(percent.ln());

            let hinted = Options::from(level).element(element_of(row[2][2..].parse().unwrap()));
            let hinted = hinted.byte_order(order).channels(row[3].parse().unwrap());
            assert!(
                size(&content, hinted.row_length(row[4].parse().unwrap_or(0))) <= len,
                "{}",
                row[0]
            );
        }
    }
    let means = logs.map(|logs| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
    assert!(means[0] <= 45.0 && means[1] <= 40.5, "{means:?}");
}
