//! Whole streams, on any number of threads.

use crate::mocks::{Fitful, Metered};
use crate::{KIB, SMALL_BLOCKS, fault, frame, joined_frames, reference, sample};
use huffman_core::io::{Reader, Totals, Writer, compress, compress_gzip, decompress};
use huffman_core::{BlockSize, Error, Level, Options, gzip};
use std::io::ErrorKind::{BrokenPipe, Interrupted, StorageFull};
use std::io::{self, Read, Write};
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

const TWO: NonZeroUsize = NonZeroUsize::new(2).unwrap();
const THREADS: [NonZeroUsize; 3] = [NonZeroUsize::MIN, TWO, NonZeroUsize::MAX];

type Call = fn(&mut (dyn Read + Send), &mut (dyn Write + Send), NonZeroUsize) -> io::Result<Totals>;

/// Each call, with an input and the output that it should give.
fn calls(len: usize) -> [(Call, Vec<u8>, Vec<u8>); 3] {
    let content = sample(len);
    let (frame, file) = (frame(&content, Options::new()), gzip::compress_to_vec(&content).unwrap());
    [
        (|r, w, threads| compress(r, w, Options::new(), threads), content.clone(), frame.clone()),
        (|r, w, threads| compress_gzip(r, w, threads), content.clone(), file),
        (|r, w, threads| decompress(r, w, threads), frame, content),
    ]
}

#[test]
fn the_bytes_are_the_one_shot_calls_whatever_the_threads_and_the_reads() {
    for len in [0, 1, 16 * KIB, 256 * KIB - 1, 256 * KIB, 256 * KIB + 1, 3000 * KIB] {
        for (call, input, expected) in calls(len) {
            for threads in THREADS {
                let mut reader = Fitful::new(&input[..], Interrupted);
                let mut writer = Fitful::new(Vec::new(), Interrupted);
                let Totals { read, written, .. } = call(&mut reader, &mut writer, threads).unwrap();
                assert!(writer.inner == expected, "{len} bytes on {threads} threads");
                assert_eq!((read, written), (input.len() as u64, expected.len() as u64));
            }
        }
    }
}

#[test]
fn the_smallest_and_largest_blocks_round_trip() {
    let content = sample(3100 * KIB);
    for options in [SMALL_BLOCKS, Options::new().block_size(BlockSize::MAX)] {
        let (mut coded, mut back) = (Vec::new(), Vec::new());
        compress(&content[..], &mut coded, options, TWO).unwrap();
        decompress(&coded[..], &mut back, TWO).unwrap();
        assert!(coded == frame(&content, options) && back == content);
    }
}

#[test]
fn frames_join_but_a_stray_byte_or_no_bytes_is_an_error() {
    let (mut frames, content) = joined_frames();
    let mut back = Vec::new();
    decompress(&frames[..], &mut back, TWO).unwrap();
    assert!(back == content);
    let offset = frames.len() as u64;
    frames.push(0);
    assert_eq!(fault(decompress(&frames[..], io::sink(), TWO)), Error::NotAFrame { offset });
    assert_eq!(fault(decompress(io::empty(), io::sink(), TWO)), Error::Truncated { offset: 0 });
}

#[test]
fn the_earliest_fault_is_reported_after_all_content_before_it() {
    let options = Options::new().block_size(BlockSize::new(32 * KIB).unwrap());
    let whole = frame(&sample(2500 * KIB), options);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let mut input = whole[..rng.usize(whole.len() / 2..whole.len())].to_vec();
        for _ in 0..rng.u8(..4) {
            let at = rng.usize(..input.len());
            input[at] ^= rng.u8(1..);
        }
        let (content, verdict) = reference(&input);
        for threads in THREADS {
            let mut writer = io::BufWriter::with_capacity(4096 * KIB, Vec::new());
            assert_eq!(Err(fault(decompress(&input[..], &mut writer, threads))), verdict);
            assert!(*writer.get_ref() == content);
        }
    }
}

#[test]
fn a_failing_reader_or_writer_ends_the_call_with_its_error() {
    for (call, input, expected) in calls(2500 * KIB) {
        for eighths in [0, 3, 8] {
            let outputs = THREADS.map(|threads| {
                let limit = (expected.len() - 1) * eighths / 8;
                let mut writer = Metered::failing(Vec::new(), limit, || StorageFull.into());
                let error = call(&mut &input[..], &mut writer, threads).unwrap_err();
                assert!(error.kind() == StorageFull && writer.inner == expected[..limit]);

                let limit = (input.len() - 1) * eighths / 8;
                let mut reader = Metered::failing(&input[..], limit, || BrokenPipe.into());
                let mut output = Vec::new();
                assert_eq!(call(&mut reader, &mut output, threads).unwrap_err().kind(), BrokenPipe);
                output
            });
            assert!(outputs.iter().all(|output| *output == outputs[0]));
            assert!(expected.starts_with(&outputs[0]));
        }
    }
}

#[test]
fn endless_input_stops_when_the_writer_fails() {
    for threads in THREADS {
        let writer = Metered::failing(io::sink(), 600 * KIB, || BrokenPipe.into());
        assert_eq!(compress_gzip(io::repeat(0), writer, threads).unwrap_err().kind(), BrokenPipe);
    }
}

#[test]
fn a_panic_on_any_thread_reaches_the_caller() {
    let content = sample(2500 * KIB);
    let len = frame(&content, Options::new()).len();
    for threads in THREADS {
        for fifths in 0..5 {
            for (read_limit, write_limit) in
                [(content.len() * fifths / 5, usize::MAX), (usize::MAX, len * fifths / 5)]
            {
                let reader = Metered::failing(&content[..], read_limit, || panic!("reader"));
                let writer = Metered::failing(io::sink(), write_limit, || panic!("writer"));
                let call = AssertUnwindSafe(|| compress(reader, writer, Options::new(), threads));
                assert!(catch_unwind(call).is_err());
            }
        }
    }
}

#[test]
fn short_input_stays_on_the_calling_thread() {
    for (call, input, _) in calls(400 * KIB) {
        let mut reader = Metered::new(&input[..]);
        call(&mut reader, &mut io::sink(), NonZeroUsize::MAX).unwrap();
        assert_eq!(reader.threads, [thread::current().id()].into());
    }
}

#[test]
fn a_slow_writer_shows_that_the_threads_allowed_are_used() {
    struct Slow;
    impl Write for Slow {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            thread::sleep(std::time::Duration::from_millis(1));
            Ok(bytes.len())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let mut reader = Metered::new(io::repeat(0).take(32 << 20));
    compress(&mut reader, Slow, Level::Fastest, NonZeroUsize::new(3).unwrap()).unwrap();
    assert!((2..=3).contains(&reader.threads.len()));
}

#[test]
fn long_runs_are_expanded_a_batch_at_a_time() {
    let input = frame(&vec![0; 16 << 20], Options::new());
    let mut writer = Metered::new(io::sink());
    decompress(&input[..], &mut writer, TWO).unwrap();
    assert!(writer.moved == 16 << 20 && writer.longest_write <= 1 << 20);
}

#[test]
#[ignore = "slow"]
fn more_than_four_gibibytes_pass_through_pipes() {
    const LEN: u64 = (1 << 32) + 1;
    let content = || io::repeat(b'a').take(LEN - 3).chain(&b"end"[..]);

    let (from_compressor, to_reader) = io::pipe().unwrap();
    let compressor = thread::spawn(move || compress(content(), to_reader, Level::Fastest, TWO));
    let mut reader = Reader::new(from_compressor);
    assert_eq!(reader.skip(LEN - 4).unwrap(), LEN - 4);
    assert_eq!(io::read_to_string(reader).unwrap(), "aend");
    assert_eq!(compressor.join().unwrap().unwrap().read, LEN);

    let (from_writer, to_decompressor) = io::pipe().unwrap();
    let decompressor = thread::spawn(move || decompress(from_writer, io::sink(), TWO));
    let mut writer = Writer::new(to_decompressor, Level::Fastest);
    io::copy(&mut content(), &mut writer).unwrap();
    drop(writer.finish().unwrap());
    assert_eq!(decompressor.join().unwrap().unwrap().written, LEN);
}
