//! Numbers that are small integers in disguise: which maps are found, and the inputs on which other
//! codecs have gone wrong.

use crate::data::Source;
use crate::{LEVELS, round_trip};
use huffman_core::{BlockSize, ByteOrder, Element, Level, Map, Options, Release};
use huffman_core::{compress_to_vec, io};
use std::path::PathBuf;

const COUNT: usize = 65_536;

fn doubles(floats: impl IntoIterator<Item = f64>) -> Vec<u8> {
    floats.into_iter().flat_map(f64::to_le_bytes).collect()
}

fn singles(floats: impl IntoIterator<Item = f32>) -> Vec<u8> {
    floats.into_iter().flat_map(f32::to_le_bytes).collect()
}

fn longs(integers: impl IntoIterator<Item = i64>) -> Vec<u8> {
    integers.into_iter().flat_map(i64::to_le_bytes).collect()
}

fn maps(frame: &[u8]) -> Vec<Map> {
    io::inspect(frame).unwrap().maps.into_keys().collect()
}

/// A walk whose steps hold 4 bits of chance.
fn walk(source: &mut Source, count: usize) -> Vec<i64> {
    let mut level = 100_000;
    let step = |_| {
        level += source.below(16) as i64 - 7;
        level
    };
    (0..count).map(step).collect()
}

/// Round-trips `COUNT` numbers at each level with and without their hint. Returns the maps of the
/// default frame, and its bits for each number.
fn survives(content: &[u8], element: Element) -> (Vec<Map>, f64) {
    for options in LEVELS.map(Options::from) {
        let (with, without) =
            (round_trip(content, options.element(element)), round_trip(content, options));
        assert!(
            with.len() <= without.len(),
            "{options:?}: {} against {}",
            with.len(),
            without.len()
        );
    }
    let frame = compress_to_vec(content, Level::Default).unwrap();
    (maps(&frame), 8.0 * frame.len() as f64 / COUNT as f64)
}

/// A walk in each disguise, with its element and the map that sees through it.
fn disguises(source: &mut Source) -> Vec<(Vec<u8>, Element, Map)> {
    let walk = walk(source, 12_000);
    let each = || walk.iter().copied();
    let cents = || each().map(|it| it as f64 / 100.0);
    let with_gaps = cents().enumerate().map(|(at, it)| if at % 97 == 0 { f64::NAN } else { it });
    let mut sum = 1e6 / 3.0;
    let sums = each().map(|it| {
        sum += (it % 16) as f64 / 3.0;
        sum
    });
    vec![
        (longs(each().map(|it| 1_700_000_000 + 60 * it)), Element::I64, Map::Divisor),
        (
            each().flat_map(|it| (25 * it as i32).to_le_bytes()).collect(),
            Element::I32,
            Map::Divisor,
        ),
        (doubles(cents()), Element::F64, Map::Scale),
        (singles(cents().map(|it| it as f32)), Element::F32, Map::Scale),
        (singles(each().map(|it| (it - 103_000) as f32 / 32768.0)), Element::F32, Map::Scale),
        (doubles(with_gaps), Element::F64, Map::CorrectedScale),
        (doubles(each().map(|it| ((it % 16) as f64 + 2.0).sqrt())), Element::F64, Map::Lookup),
        (doubles(sums), Element::F64, Map::DifferenceLookup),
    ]
}

#[test]
fn each_disguise_is_seen_through_in_any_byte_order_after_any_header() {
    for (case, (numbers, element, map)) in disguises(&mut Source(1)).into_iter().enumerate() {
        let size = numbers.len() / 12_000;
        for (order, header) in
            [ByteOrder::Little, ByteOrder::Big].into_iter().flat_map(|it| [(it, 0), (it, 3)])
        {
            let mut content = [&b"abc"[..header], &numbers].concat();
            if order == ByteOrder::Big {
                content[header..].chunks_mut(size).for_each(<[u8]>::reverse);
            }
            let hinted = Options::from(Level::Fastest).element(element).byte_order(order);
            for options in
                [Level::Default.into()].into_iter().chain((header == 0).then_some(hinted))
            {
                let frame = round_trip(&content, options);
                let case = format!("case {case}, {order:?} after {header}, {options:?}");
                // A header spoils a divisor, and a lookup then stands in.
                assert!(
                    maps(&frame) == [map] || (header > 0 && map == Map::Divisor),
                    "{case}: {:?}",
                    maps(&frame)
                );
                assert!(frame.len() < 12_000 * 13 / 16, "{case}: {}", frame.len());
            }
        }
    }
}

#[test]
fn older_readers_and_bit_streams_get_no_maps() {
    for (numbers, element, _) in disguises(&mut Source(2)) {
        let older = [Release::V1_0, Release::V1_1].map(|it| Options::new().readable_by(it));
        for options in older.into_iter().chain([Options::new().bit_stream_only(true)]) {
            assert_eq!(maps(&round_trip(&numbers, options.element(element))), []);
        }
    }
}

#[test]
fn each_channel_of_a_wide_table_has_a_map_of_its_own() {
    let source = &mut Source(3);
    for (channels, element) in [
        (5, Element::F64),
        (9, Element::F64),
        (32, Element::F64),
        (32, Element::F32),
        (40, Element::I64),
        (32, Element::I32),
    ] {
        let rows = 130_000 / 8 / channels;
        let columns = Vec::from_iter((0..channels).map(|_| walk(source, rows)));
        let number = |at: usize| {
            let channel = at % channels;
            let integer = columns[channel][at / channels] + 5000 * channel as i64;
            let float = integer as f64 / [10.0, 1000.0, 1e5, 100.0][channel % 4];
            match element {
                Element::F64 => doubles([float]),
                Element::F32 => singles([float as f32]),
                Element::I64 => longs([integer * [60, 7, 1000][channel % 3]]),
                _ => (integer as i32 * [60, 7, 1000][channel % 3]).to_le_bytes().to_vec(),
            }
        };
        // The last element is incomplete.
        let content = Vec::from_iter((0..rows * channels - 2).flat_map(number));
        for options in
            [Options::new(), Options::from(Level::Fastest).element(element).channels(channels)]
        {
            let frame = round_trip(&content, options);
            let maps = io::inspect(&frame[..]).unwrap().maps;
            let case = format!("{channels} of {element:?}, {options:?}: {maps:?}, {}", frame.len());
            assert!(
                !maps.contains_key(&Map::None) && maps.values().sum::<u64>() == channels as u64,
                "{case}"
            );
            assert!(frame.len() < channels * (rows * 10 / 16 + 60), "{case}");
        }
    }
}

#[test]
fn a_recording_may_be_wider_than_an_array_node() {
    let source = &mut Source(4);
    for (size, element, channels) in
        [(2, Element::I16, 32), (3, Element::I24, 32), (4, Element::I32, 48), (1, Element::U8, 64)]
    {
        let content = source.waves(130_000, size, channels, size.min(2), 0);
        let hinted = Options::from(Level::Fastest).element(element).channels(channels);
        for options in [hinted].into_iter().chain((size > 1).then(Options::new)) {
            let bits = 8 * round_trip(&content, options).len() * size / content.len();
            assert!(bits < 5, "{bits} for {channels} of {size}, {options:?}");
        }
    }
}

#[test]
fn integers_with_a_byte_like_an_exponent_are_no_floats() {
    let walk = walk(&mut Source(16), 12_000);
    for (size, byte) in [(4, 2), (4, 3), (8, 4), (8, 5), (8, 6)] {
        let numbers = walk.iter().map(|it| 6 * (it - 99_000) + (0x40 << (8 * byte)));
        let content =
            Vec::from_iter(numbers.flat_map(|it| it.to_le_bytes().into_iter().take(size)));
        let len = round_trip(&content, Level::Default).len();
        assert!(len < 12_000 * 9 / 16, "byte {byte} of {size}: {len}");
    }
}

#[test]
fn floats_are_found_among_zeros_and_beside_integers() {
    let source = &mut Source(17);
    let rain = |_| if source.below(20) == 0 { source.below(200) as f64 / 10.0 } else { 0.0 };
    let sparse = doubles((0..16_000).map(rain));
    let reading = |it: i64| {
        [longs([1_700_000_000_000_000_000 + 1_000_000 * it]), doubles([it as f64 / 100.0; 2])]
    };
    let records = walk(source, 5000).into_iter().flat_map(reading).flatten().collect();
    for (content, most) in [(sparse, 3200), (records, 8500)] {
        let frame = round_trip(&content, Level::Default);
        assert!(
            !maps(&frame).is_empty() && frame.len() < most,
            "{:?}, {}",
            maps(&frame),
            frame.len()
        );
    }
}

#[test]
fn minus_zero_is_not_zero() {
    let source = &mut Source(5);
    let noise = |_| (0..6).map(|_| source.below(1001) as f64).sum::<f64>() / 235.0 - 12.78;
    let floats = Vec::from_iter((0..COUNT).map(noise).map(|it| it.round() / 10.0));
    let minus_zeros = floats.iter().filter(|it| it.to_bits() == 1 << 63).count();
    assert!(minus_zeros > COUNT / 20, "{minus_zeros}");
    let (maps, bits) = survives(&doubles(floats), Element::F64);
    assert!(!maps.is_empty() && bits < 4.5, "{maps:?}, {bits}");
}

#[test]
fn decimals_that_are_a_last_place_off_are_corrected() {
    let source = &mut Source(6);
    let float =
        |_| (source.below(1_000_000) as f64 / 1000.0).to_bits() + u64::from(source.below(10) < 3);
    let (maps, bits) = survives(&doubles((0..COUNT).map(float).map(f64::from_bits)), Element::F64);
    // The integer and the correction hold 20.8 bits of chance.
    assert!(maps == [Map::CorrectedScale] && bits < 22.0, "{maps:?}, {bits}");
}

#[test]
fn floats_that_no_integer_holds_are_exceptions() {
    let source = &mut Source(7);
    let huge = (1_u64 << 63) as f64;
    for (strays, scale) in [(&[huge, -huge, 2.0 * huge][..], 1.0), (&[3e-314], 100.0)] {
        let float = |_| match source.below(2000) {
            0 => strays[source.below(strays.len())],
            _ => source.below(1 << 16) as f64 / scale,
        };
        let (maps, bits) = survives(&doubles((0..COUNT).map(float)), Element::F64);
        assert!(maps == [Map::CorrectedScale] && bits < 16.3, "{maps:?}, {bits}");
    }
}

#[test]
fn singles_are_divided_as_doubles() {
    let source = &mut Source(8);
    let content = singles((0..COUNT).map(|_| (source.below(11) as f64 / 100.0) as f32));
    let (maps, bits) = survives(&content, Element::F32);
    assert!(maps == [Map::Scale] && bits < 3.6, "{maps:?}, {bits}");
}

#[test]
fn a_divisor_is_found_across_signs_and_among_zeros() {
    let source = &mut Source(9);
    let wide = longs((0..COUNT).map(|_| (source.below(1000) as i64 - 500) * 10_i64.pow(15)));
    let (maps, bits) = survives(&wide, Element::I64);
    assert!(maps == [Map::Divisor] && bits < 10.2, "{maps:?}, {bits}");

    let late = (0..COUNT).map(|at| if at < 20_000 { 0 } else { 1000 * source.below(1024) as i64 });
    let (maps, bits) = survives(&longs(late), Element::I64);
    assert!(maps.contains(&Map::Divisor) && bits < 8.0, "{maps:?}, {bits}");
}

#[test]
fn one_stray_integer_only_lowers_the_divisor() {
    let mut integers = Vec::from_iter(walk(&mut Source(10), COUNT).into_iter().map(|it| 600 * it));
    integers.iter_mut().step_by(16_384).for_each(|it| *it += 200);
    assert_eq!(survives(&longs(integers), Element::I64).0, [Map::Divisor]);
}

#[test]
fn no_range_overflows() {
    let source = &mut Source(11);
    let (_, bits) = survives(
        &longs((0..COUNT).map(|_| [i64::MIN, 0, i64::MAX][source.below(3)])),
        Element::I64,
    );
    assert!(bits < 1.8, "{bits}");
    for ends in [[i32::MIN, i32::MAX], [0, -1]] {
        let near = |_| ends[source.below(2)] ^ (3 * source.below(300) as i32);
        survives(&Vec::from_iter((0..COUNT).map(near).flat_map(i32::to_le_bytes)), Element::I32);
    }
}

#[test]
fn subnormals_get_no_scale() {
    let source = &mut Source(12);
    let content = singles((0..COUNT).map(|_| f32::from_bits(1000 * (1 + source.below(15) as u32))));
    let (maps, bits) = survives(&content, Element::F32);
    assert!(
        !maps.contains(&Map::Scale) && !maps.contains(&Map::CorrectedScale) && bits < 4.1,
        "{maps:?}, {bits}"
    );
}

/// `map/lookup.rs` has the test of values that all fall into one slot.
#[test]
fn nans_and_large_whole_floats_are_told_apart_by_their_bits() {
    let source = &mut Source(13);
    let nans = [0x7ff8 << 48, 0xfff8 << 48, 0x7ff0 << 48 | 1954].map(f64::from_bits);
    let float = |_| {
        if source.below(2) == 0 {
            nans[source.below(3)]
        } else {
            source.below(1 << 20) as f64 / 100.0
        }
    };
    let (maps, bits) = survives(&doubles((0..COUNT).map(float)), Element::F64);
    assert!(maps == [Map::CorrectedScale] && bits < 16.0, "{maps:?}, {bits}");

    let (maps, bits) =
        survives(&doubles((0..COUNT).map(|_| 1e9 + source.below(4000) as f64)), Element::F64);
    assert!(bits < 12.2, "{maps:?}, {bits}");
}

#[test]
fn ranks_widen_or_the_lookup_is_given_up() {
    let source = &mut Source(14);
    for (values, count) in
        [(255, 8000), (256, 8000), (257, 8000), (65_536, 131_072), (65_537, 131_072)]
    {
        let table = Vec::from_iter((0..values).map(|it| f64::from(it + 2).sqrt()));
        let floats =
            (0..count).map(|at| table[if at < table.len() { at } else { source.below(200) }]);
        let options = Options::from(Level::Smallest).block_size(BlockSize::MAX);
        let maps = maps(&round_trip(&doubles(floats), options));
        assert!(maps.contains(&Map::Lookup) == (values <= 65_536), "{values}: {maps:?}");
    }
}

#[test]
fn disguised_numbers_of_any_length_round_trip() {
    let source = &mut Source(15);
    for case in 0..150 {
        let len = [case, 3000 + source.below(9000)][usize::from(case % 3 == 0)] * (1 + case % 5);
        let (content, options) = (source.disguised(len), Options::from(LEVELS[case % 3]));
        let element =
            [Element::I16, Element::I32, Element::I64, Element::F32, Element::F64][source.below(5)];
        round_trip(&content, options);
        round_trip(&content, options.element(element).channels(source.below(4) * source.below(20)));
    }
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn real_numbers_come_near_a_coder_that_was_told_their_layout() {
    let corpus = PathBuf::from(std::env::var_os("HUFFMAN_DATA").unwrap()).join("corpus");
    let list = std::fs::read_to_string(corpus.join("numbers.tsv")).unwrap();
    let mut logs = [Vec::new(), Vec::new()];
    for row in list.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let content = std::fs::read(corpus.join("numbers").join(row[0])).unwrap();
        let figure = |column: usize| row[column].parse::<f64>().unwrap();
        for (index, level) in [Level::Default, Level::Smallest].into_iter().enumerate() {
            let percent = 100.0 * round_trip(&content, level).len() as f64 / content.len() as f64;
            let told = figure(9 + index);
            assert!(percent <= (1.1 * told).max(told + 0.2), "{}: {percent}", row[0]);
            logs[index].push((percent / figure(8)).ln());
        }
    }
    let against_pcodec = logs.map(|logs| (logs.iter().sum::<f64>() / logs.len() as f64).exp());
    assert!(against_pcodec[0] <= 0.93 && against_pcodec[1] <= 0.89, "{against_pcodec:?}");
}
