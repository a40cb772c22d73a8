//! Bytes that are changed, missing or added.

use super::{READING, Stream, lines, noise, salvage, several_frames, text};
use huffman_core::Options;

#[test]
fn a_sound_stream_has_no_losses_and_padding_is_none_if_allowed() {
    let stream = several_frames();
    let padded = [&stream.bytes[..], &[0; 999]].concat();
    for input in [&stream.bytes, &padded] {
        assert_eq!(stream.check(input, &[]).losses, []);
    }
    let mut losses = 0;
    let strict = READING.ignore_trailing_zeros(false);
    strict.salvage(&padded[..], std::io::sink(), |_| losses += 1).unwrap();
    assert_eq!(losses, 1);
}

#[test]
fn damage_to_any_byte_costs_at_most_its_block_and_moves_no_other() {
    let stream = several_frames();
    for (at, &byte) in stream.bytes.iter().enumerate() {
        let block = stream.blocks.iter().find(|(bytes, _)| bytes.contains(&at));
        for wrong in (0..8).map(|bit| byte ^ 1 << bit).chain([0, 0xff]).filter(|&it| it != byte) {
            let salvaged = stream.overwrite(at, &[wrong]);
            let case = format!("{wrong} at {at}: {:?}", salvaged.losses);
            let mut expected = stream.content.clone();
            for hole in salvaged.holes().into_iter().filter(|hole| !hole.is_empty()) {
                assert_eq!(Some(&hole), block.map(|(_, content)| content), "{case}");
                expected[hole].fill(0);
            }
            assert!(salvaged.output == expected, "{case}");
            assert!(block.is_none() || salvaged.is_exact(), "{case}");
            let mut input = stream.bytes.clone();
            input[at] = wrong;
            let is_sound = READING.decompress(&input[..], std::io::sink(), 1.try_into().unwrap());
            assert_eq!(is_sound.is_ok(), salvaged.losses.is_empty(), "{case}");
        }
    }
}

#[test]
fn a_block_whose_lengths_alone_are_damaged_is_repaired() {
    let stream = Stream::default().whole(1024, &text(1, 3000));
    for (bytes, _) in &stream.blocks {
        let salvaged = stream.overwrite(bytes.start, &[0xff; 4]);
        assert!(salvaged.output == stream.content && salvaged.losses.len() == 1);
    }
}

#[test]
fn a_burst_anywhere_spares_the_blocks_around_it() {
    let stream = several_frames();
    for len in [3, 12, 40, 300, 700] {
        for start in (0..stream.bytes.len() - len - 3).step_by(3) {
            stream.overwrite(start, &noise(start as u64, len));
            stream.overwrite(start, &vec![0; len]);
        }
    }
}

#[test]
fn damaged_blocks_in_a_row_keep_later_offsets() {
    let content = text(1, 40_000);
    let regular = Stream::default().whole(256, &content);
    let flushed = Stream::default().frame(Options::new(), lines(&content, 30..300));
    for (stream, count) in
        [&regular, &flushed].into_iter().flat_map(|it| [2, 5, 30].map(|n| (it, n)))
    {
        let hit = &stream.blocks[100 - count..100];
        let (first, last) = (&hit[0], &hit[count - 1]);
        // Their codings, their heads, or all of them; with the end marker or without.
        for (skip, len, cut) in [(12, 1, 0), (0, 8, 0), (0, 999, 0), (0, 999, 2)] {
            let mut input = stream.bytes[..stream.bytes.len() - cut].to_vec();
            for (bytes, _) in hit {
                input[bytes.clone()].iter_mut().skip(skip).take(len).for_each(|it| *it ^= 0xa5);
            }
            let salvaged = stream.check(&input, std::slice::from_ref(&(first.0.start..last.0.end)));
            assert_eq!(salvaged.holes()[0], first.1.start..last.1.end);
            assert!(salvaged.output[last.1.end..] == content[last.1.end..]);
        }
    }
}

#[test]
fn scattered_damage_spares_the_blocks_between() {
    let stream = several_frames();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut input = stream.bytes.clone();
        let damage: Vec<_> =
            (0..3).map(|_| rng.usize(..input.len())).map(|at| at..at + 1).collect();
        damage.iter().for_each(|it| input[it.start] ^= rng.u8(1..));
        stream.check(&input, &damage);
    }
}

#[test]
fn missing_and_added_bytes_keep_later_offsets() {
    let stream =
        Stream::default().whole(256, &[text(1, 1024), noise(2, 1024), text(3, 999)].concat());
    let (bytes, tail) = (&stream.bytes, stream.content.len() - 200);
    for (at, len) in (6..bytes.len() - 800).step_by(7).flat_map(|at| [(at, 1), (at, 30), (at, 600)])
    {
        let missing = [&bytes[..at], &bytes[at + len..]].concat();
        let added = [&bytes[..at], &noise(4, len), &bytes[at..]].concat();
        for input in [missing, added] {
            // Of two equal bytes, either may be the one that is missing.
            let salvaged = stream.check(&input, std::slice::from_ref(&(at..at + len + 1)));
            let is_in_place = salvaged.output.get(tail..) == Some(&stream.content[tail..]);
            assert!(is_in_place || at <= stream.blocks[0].0.start + 8, "{at} {len}");
        }
    }
}

#[test]
fn a_long_hole_in_a_file_of_default_blocks_is_measured_exactly() {
    let stream = Stream::default().whole(1 << 17, &text(1, 1 << 17).repeat(60));
    let mut input = stream.bytes[..stream.bytes.len() - 1].to_vec();
    input[stream.blocks[50].0.start - 99..stream.blocks[53].0.start + 99].fill(0);
    let salvaged = salvage(&input);
    assert_eq!((&salvaged.holes()[0], salvaged.losses[0].exact), (&(49 << 17..54 << 17), true));
    assert!(salvaged.output[54 << 17..] == stream.content[54 << 17..]);
}
