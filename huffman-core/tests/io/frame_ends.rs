//! What follows a frame: zeros, or a wait.

use crate::mocks::{Fitful, Metered};
use crate::{KIB, fault, frame, joined_frames, sample};
use huffman_core::io::{ReadOptions, Reader, decompress};
use huffman_core::{Error, Options};
use std::io::{self, BufWriter, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::num::NonZeroUsize;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

const THREADS: [NonZeroUsize; 2] = [NonZeroUsize::MIN, NonZeroUsize::MAX];
const LENIENT: ReadOptions = ReadOptions::new().ignore_trailing_zeros(true);

#[test]
fn trailing_zeros_are_ignored_on_request() {
    let (frames, content) = joined_frames();
    for zeros in [0, 1, 11, 12, 40 * KIB] {
        let padded = [&frames[..], &vec![0; zeros]].concat();
        for threads in THREADS {
            let (input, mut back) = (Fitful::new(&padded[..], ErrorKind::Interrupted), Vec::new());
            let totals = LENIENT.decompress(input, &mut back, threads).unwrap();
            assert!(back == content && totals.read == padded.len() as u64);
        }
        assert_eq!(LENIENT.inspect(&padded[..]).unwrap().content_size, content.len() as u64);

        let mut reader = Reader::new(Cursor::new(&padded)).ignore_trailing_zeros(true);
        for _ in 0..2 {
            assert_eq!(reader.seek(SeekFrom::End(0)).unwrap(), content.len() as u64);
            reader.rewind().unwrap();
            let mut back = Vec::new();
            reader.read_to_end(&mut back).unwrap();
            assert!(back == content);
        }
    }
}

#[test]
fn zeros_alone_or_before_anything_else_are_an_error() {
    let one = frame(b"one", Options::new());
    let end = one.len() as u64;
    for (input, offset) in [
        (vec![0; 512], 0),
        ([&one, &[0; 2000][..], b"x"].concat(), end),
        ([&one, &[0][..], &one].concat(), end),
    ] {
        let expected = Error::NotAFrame { offset };
        assert_eq!(fault(LENIENT.decompress(&input[..], io::sink(), THREADS[0])), expected);
        assert_eq!(fault(LENIENT.inspect(&input[..])), expected);
        let mut reader = Reader::new(&input[..]).ignore_trailing_zeros(true);
        assert_eq!(fault(reader.read_to_end(&mut Vec::new())), expected);
    }
}

/// Hands each write to another thread.
struct Courier(mpsc::Sender<Vec<u8>>);

impl Write for Courier {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.send(bytes.to_vec()).map(|()| bytes.len()).map_err(io::Error::other)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_whole_frame_is_delivered_while_the_pipe_stays_open() {
    let contents = [5, 256 * KIB, 1300 * KIB, 1, 40 * KIB].map(sample);
    let frames = contents.each_ref().map(|content| frame(content, Options::new()));
    let input = frames.concat();
    // With each frame comes nothing of the next, some of its header, or its first block's head.
    for (threads, early) in THREADS.into_iter().flat_map(|it| [0, 3, 13].map(|early| (it, early))) {
        let (pipe, mut feed) = io::pipe().unwrap();
        let (sender, deliveries) = mpsc::channel();
        let writer = BufWriter::with_capacity(4096 * KIB, Courier(sender));
        let decompressor = thread::spawn(move || decompress(pipe, writer, threads));
        let (mut sent, mut end) = (0, 0);
        for (frame, content) in frames.iter().zip(&contents) {
            end += frame.len();
            let piece = &input[sent..input.len().min(end + early)];
            feed.write_all(piece).unwrap();
            sent += piece.len();
            assert!(deliveries.recv_timeout(Duration::from_secs(60)).unwrap() == *content);
        }
        drop(feed);
        decompressor.join().unwrap().unwrap();
    }
}

#[test]
fn short_frames_that_are_at_hand_share_a_write() {
    let input = frame(b"a line of a log\n", Options::new()).repeat(1000);
    let mut writer = Metered::new(io::sink());
    decompress(&input[..], &mut writer, THREADS[0]).unwrap();
    assert!(writer.moved == 16_000 && writer.longest_write > 4000);
}
