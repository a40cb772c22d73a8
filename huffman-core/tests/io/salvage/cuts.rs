//! Streams that were cut, and appended to afterwards.

use super::{READING, Stream, find, noise, salvage, several_frames, text};
use crate::fault;
use crate::mocks::Metered;
use huffman_core::Error;
use std::io;

#[test]
fn a_cut_anywhere_keeps_the_blocks_before_it() {
    let stream = several_frames();
    for len in 6..stream.bytes.len() {
        let input = &stream.bytes[..len];
        match huffman_core::decompress_to_vec(input, usize::MAX) {
            Ok(content) => assert!(salvage(input).output == content),
            Err(_) => {
                let salvaged = stream.check(input, std::slice::from_ref(&(len..usize::MAX)));
                assert!(!salvaged.is_exact() && salvaged.losses.len() == 1, "{len}");
            }
        }
    }
}

#[test]
fn frames_appended_after_a_cut_anywhere_are_found_and_not_said_to_be_in_place() {
    let first = Stream::default().whole(512, &[text(1, 512), noise(2, 1024), text(3, 99)].concat());
    let short = Stream::default().whole(512, &text(4, 30));
    let long = Stream::default().whole(512, &[text(5, 2048), noise(6, 700)].concat());
    for appended in [&short, &short.clone().whole(256, &noise(7, 50)), &long] {
        for len in 1..first.bytes.len() {
            let salvaged = salvage(&[&first.bytes[..len], &appended.bytes].concat());
            salvaged.assert_honest(&[&first.content[..], &appended.content].concat(), len);
            let whole = first.blocks.iter().rfind(|(bytes, _)| bytes.end <= len);
            let kept = &first.content[..whole.map_or(0, |(_, content)| content.end)];
            assert!(salvaged.output.starts_with(kept), "{len}");
            assert!(salvaged.output.ends_with(&appended.content), "{len}: {:?}", salvaged.losses);
        }
    }
}

#[test]
fn a_log_that_crashed_many_times_keeps_every_whole_block() {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut log, mut content, mut whole) = (Vec::new(), Vec::new(), Vec::new());
    for seed in 0..600 {
        let run = Stream::default().whole(256, &text(seed, 1000));
        let len = rng.usize(1..run.bytes.len());
        log.extend(&run.bytes[..len]);
        let blocks = run.blocks.iter().filter(|(bytes, _)| bytes.end <= len);
        whole.extend(blocks.map(|(_, range)| run.content[range.clone()].to_vec()));
        content.extend(run.content);
    }
    let salvaged = salvage(&log);
    salvaged.assert_honest(&content, ());
    let mut rest = &salvaged.output[..];
    for block in whole {
        rest = &rest[find(rest, &block).unwrap()..];
    }
}

#[test]
fn an_appended_frame_may_be_damaged_too() {
    let first = Stream::default().whole(4096, &noise(1, 4096));
    let appended = Stream::default().whole(256, &text(2, 9000));
    let mut input = [&first.bytes[..1000], &appended.bytes].concat();
    input[1000 + appended.blocks[2].0.end - 1] ^= 1;
    let output = salvage(&input).output;
    assert!(find(&output, &appended.content[..512]).is_some());
    assert!(output.ends_with(&appended.content[768..]));
}

#[test]
fn input_with_no_frame_and_a_failed_read_are_errors() {
    let run = |input: &[u8]| READING.salvage(input, io::sink(), |loss| panic!("{loss:?}"));
    assert_eq!(fault(run(b"")), Error::Truncated { offset: 0 });
    for input in [text(1, 9999), noise(2, 9999), vec![0; 99]] {
        assert_eq!(fault(run(&input)), Error::NotAFrame { offset: 0 });
    }
    let bytes = several_frames().bytes;
    let reader = Metered::failing(&bytes[..], 500, || io::ErrorKind::TimedOut.into());
    let error = READING.salvage(reader, io::sink(), |loss| panic!("{loss:?}")).unwrap_err();
    assert_eq!(error.kind(), io::ErrorKind::TimedOut);
}
