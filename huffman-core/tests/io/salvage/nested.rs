//! Compressed files inside a frame, whose own blocks pass their checksums.

use super::{Stream, noise, salvage, sized, text};
use huffman_core::Level;

/// Frames whose blocks hold frames: one long one of the same block size, or many short ones.
fn archives() -> [Stream; 3] {
    let inner = |seed, size, len| Stream::default().whole(size, &noise(seed, len)).bytes;
    let mut rng = fastrand::Rng::with_seed(1);
    let halved: Vec<_> = (0..8000).map(|_| rng.u8(..16)).collect();
    let long = Stream::default().whole(1024, &halved).bytes;
    let members = (0..9).flat_map(|seed| [inner(seed, 256, 300), noise(seed, 20)].concat());
    let archives = [long, members.collect(), inner(9, 1024, 50)];
    archives.map(|archive| Stream::default().whole(1024, &archive))
}

#[test]
fn damage_to_any_byte_lets_no_nested_content_out() {
    for archive in archives() {
        for stream in [archive.clone(), archive.whole(1024, &text(1, 1500))] {
            for (at, byte) in stream.bytes.iter().enumerate() {
                let is_near_head = stream.blocks.iter().any(|it| it.0.start.abs_diff(at) < 12);
                for bit in 0..if is_near_head { 8 } else { 1 } {
                    let salvaged = stream.overwrite(at, &[byte ^ 1 << bit]);
                    assert_eq!(salvaged.output.len(), stream.content.len(), "{at} {bit}");
                }
            }
        }
    }
}

#[test]
fn destroyed_heads_let_no_nested_content_out() {
    for stream in archives() {
        for (index, count) in (0..stream.blocks.len()).flat_map(|index| [(index, 1), (index, 2)]) {
            for fill in (0..20).map(|seed| noise(seed, 9)).chain([vec![0; 9]]) {
                let heads = stream.blocks.iter().skip(index).take(count);
                let damage: Vec<_> = heads.map(|(bytes, _)| bytes.start..bytes.start + 9).collect();
                let mut input = stream.bytes.clone();
                damage.iter().for_each(|head| input[head.clone()].copy_from_slice(&fill));
                stream.check(&input, &damage);
            }
        }
        stream.overwrite(0, &[0xff; 14]);
    }
}

#[test]
fn a_cut_lets_no_nested_content_out_unless_it_mimics_an_appended_frame() {
    for stream in archives() {
        let appended = Stream::default().whole(1024, &text(1, 99));
        let content = [&stream.content[..], &appended.content].concat();
        for len in 6..stream.bytes.len() {
            let cut = &stream.bytes[..len];
            let ends_with_frame = |start| huffman_core::decompressed_size(&cut[start..]).is_ok();
            if !(1..len).any(ends_with_frame) {
                stream.check(cut, std::slice::from_ref(&(len..usize::MAX)));
                let salvaged = salvage(&[cut, &appended.bytes].concat());
                salvaged.assert_honest(&content, len);
                assert!(salvaged.output.ends_with(&appended.content), "{len}");
            }
        }
    }
}

#[test]
fn a_frame_in_a_stored_part_of_a_block_stays_in() {
    let inner = Stream::default().whole(1024, &noise(1, 30_000)).bytes;
    let content = [vec![1; 16_384], inner, text(2, 30_000)].concat();
    let stream =
        Stream::default().frame(sized(1 << 16).level(Level::Smallest), content.chunks(1 << 16));
    assert!(super::find(&stream.bytes, &content[20_000..30_000]).is_some());
    for (at, bit) in (0..40).flat_map(|at| (0..8).map(move |bit| (at, bit))) {
        stream.overwrite(at, &[stream.bytes[at] ^ 1 << bit]);
    }
    stream.overwrite(6, &[0; 20]);
    stream.check(&stream.bytes[..20_000], std::slice::from_ref(&(20_000..usize::MAX)));
}
