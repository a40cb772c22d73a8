//! Seeking in a `Reader`.

use crate::mocks::Metered;
use crate::{KIB, SMALL_BLOCKS, fault, frame, joined_frames, sample};
use huffman_core::io::Reader;
use huffman_core::{Error, Options};
use std::io::{Cursor, Read, Seek, SeekFrom};

fn take(reader: impl Read, len: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    reader.take(len).read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn seeks_and_reads_match_those_in_the_plain_content() {
    let (frames, content) = joined_frames();
    let mut file = Cursor::new([b"a preamble", &frames[..]].concat());
    file.set_position(10);
    let (mut reader, mut model) = (Reader::new(file), Cursor::new(&content));
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let distance = rng.i64(-1 << 19..1 << 19) >> rng.u32(..20);
        let from = match rng.u8(..4) {
            0 => SeekFrom::Start(distance.unsigned_abs()),
            1 => SeekFrom::Start(distance.unsigned_abs() & !0xff),
            2 => SeekFrom::Current(distance),
            _ => SeekFrom::End(distance),
        };
        let sought = reader.seek(from).map_err(|error| error.kind());
        assert_eq!(sought, model.seek(from).map_err(|error| error.kind()), "{from:?}");
        let len = rng.u64(..2000) >> rng.u32(..16);
        assert_eq!(take(&mut reader, len), take(&mut model, len), "{from:?}");
        assert_eq!(reader.stream_position().unwrap(), model.position());
    }
}

#[test]
fn the_farthest_position_holds_nothing() {
    let mut reader = Reader::new(Cursor::new(frame(b"short", Options::new())));
    assert_eq!(reader.seek(SeekFrom::Start(u64::MAX)).unwrap(), u64::MAX);
    assert_eq!((take(&mut reader, 9), reader.skip(9).unwrap()), (vec![], 0));
    assert!(reader.seek(SeekFrom::Current(1)).is_err());
    reader.rewind().unwrap();
    assert_eq!(take(reader, 9), b"short");
}

#[test]
fn other_blocks_are_not_read() {
    let content = sample(4096 * KIB);
    let mut reader = Reader::new(Metered::new(Cursor::new(frame(&content, Options::new()))));
    reader.seek(SeekFrom::End(-100)).unwrap();
    assert_eq!(take(&mut reader, 100), content[content.len() - 100..]);
    assert!(reader.get_ref().moved < 200 * KIB);
}

#[test]
fn a_seek_backwards_does_not_start_over() {
    let content = sample(2048 * KIB);
    let mut reader = Reader::new(Metered::new(Cursor::new(frame(&content, SMALL_BLOCKS))));
    reader.seek(SeekFrom::End(0)).unwrap();
    for position in (0..content.len()).step_by(99_999).rev() {
        let before = reader.get_ref().moved;
        reader.seek(SeekFrom::Start(position as u64)).unwrap();
        assert_eq!(take(&mut reader, 10), content[position..][..10]);
        assert!(reader.get_ref().moved - before < 10 * KIB);
    }
}

#[test]
fn every_cut_is_noticed_and_leaves_the_position_alone() {
    let content = sample(1500);
    let whole = frame(&content, SMALL_BLOCKS);
    let first_block = frame(&content[..256], SMALL_BLOCKS).len();
    for len in 0..whole.len() {
        let mut file = Cursor::new([b"abc", &whole[..len]].concat());
        file.set_position(3);
        let mut reader = Reader::new(file);
        for from in [SeekFrom::End(0), SeekFrom::Start(1501)] {
            assert_eq!(fault(reader.seek(from)), Error::Truncated { offset: len as u64 });
        }
        if len >= first_block {
            assert_eq!(take(reader, 256), content[..256]);
        }
    }
}

#[test]
fn a_seek_gets_past_a_damaged_block() {
    let content = sample(1000);
    let mut input = frame(&content, SMALL_BLOCKS);
    input[10] ^= 1; // In the first block's checksum.
    let mut reader = Reader::new(Cursor::new(input));
    for _ in 0..2 {
        assert!(matches!(fault(reader.read(&mut [0; 9])), Error::Damaged { offset: 6, .. }));
        reader.seek(SeekFrom::Start(300)).unwrap();
        assert_eq!(take(&mut reader, 1000), content[300..]);
        reader.rewind().unwrap();
    }
}
