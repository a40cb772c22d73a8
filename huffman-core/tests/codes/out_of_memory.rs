//! When the allocator says no, a call fails with an error and the process lives.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::num::NonZeroUsize;

use huffman_core::bits::Decoder;
use huffman_core::code::{CodeError, Codebook, optimal_lengths};
use huffman_core::io::{Reader, Writer, compress, compress_gzip, decompress, inspect};
use huffman_core::message::MessageCode;
use huffman_core::tree::{Figures, NaryTree, Radix, Ties, Tree, extension};
use huffman_core::{BlockSize, Error, Options, compress_to_vec, decompress_to_vec, gzip};

use crate::allocator::{allocations, with_budget, with_failing};
use crate::support::{fibonacci, numbered};

const OPTIONS: Options = Options::new().block_size(BlockSize::new(4096).unwrap());

fn content(len: usize) -> Vec<u8> {
    b"a text of some length, ".iter().copied().cycle().take(len).collect()
}

/// Refuses each allocation of `job` in turn, and checks the error with `is_expected`.
fn refuse_each<E: std::fmt::Debug>(job: impl Fn() -> Result<(), E>, is_expected: fn(E) -> bool) {
    let count = allocations(|| job().unwrap()).count;
    assert!(count > 0);
    for failing in 1..=count {
        assert!(is_expected(with_failing(failing, &job).unwrap_err()), "allocation {failing}");
    }
}

#[test]
fn trees_and_codes_report_each_failed_allocation() {
    let (weights, leaves) = (fibonacci(20), numbered(&fibonacci(20)));
    let job = || {
        optimal_lengths(&weights, 7)?;
        Codebook::load(&Tree::new(&leaves)?.codebook()?.save()?)?;
        Codebook::from_pairs(&[('a', 1), ('z', 2)], 7)?;
        Decoder::new(&Codebook::from_counts(&weights, 7)?)?;
        Tree::from_sorted(&leaves)?;
        NaryTree::new(&leaves, Radix::BINARY, Ties::Classic)?;
        NaryTree::new(&leaves, Radix::BINARY, Ties::MinVariance)?;
        Figures::new(&leaves, &[5; 20], Radix::BINARY)?;
        extension(&leaves[..3], 3)?;
        MessageCode::load(&MessageCode::train(["a sample"])?.save()?).map(drop)
    };
    refuse_each(job, |error| error == CodeError::OutOfMemory);
}

#[test]
fn streams_report_each_failed_allocation() {
    let content = content(40_000);
    let frame = compress_to_vec(&content, OPTIONS).unwrap();
    let job = || {
        compress(&content[..], io::sink(), OPTIONS, NonZeroUsize::MIN)?;
        compress_gzip(&content[..], io::sink(), NonZeroUsize::MIN)?;
        decompress(&frame[..], io::sink(), NonZeroUsize::MIN)?;
        Reader::new(&frame[..]).read_exact(&mut [0; 9000])?;
        let mut writer = Writer::new(io::sink(), OPTIONS);
        writer.write_all(&content)?;
        writer.finish().map(drop)
    };
    refuse_each(job, |error| error.downcast().ok() == Some(Error::OutOfMemory));
}

#[test]
fn calls_fail_or_finish_within_any_budget() {
    let content = content(600_000);
    let frame = compress_to_vec(&content, OPTIONS).unwrap();
    let (code, whole) = (MessageCode::train([&content]).unwrap(), content.len() as u64);
    let threads = NonZeroUsize::new(4).unwrap();
    let jobs: [&dyn Fn() -> io::Result<u64>; 8] = [
        &|| Ok(compress_to_vec(&content[..30_000], OPTIONS).map(|_| whole)?),
        &|| Ok(decompress_to_vec(&frame, usize::MAX)?.len() as u64),
        &|| Ok(gzip::compress_to_vec(&content[..3000]).map(|_| whole)?),
        &|| Ok(code.encode_to_vec(&content[..3000]).map(|_| whole)?),
        &|| Ok(inspect(&frame[..])?.content_size),
        &|| Ok(decompress(&frame[..], io::sink(), threads)?.written),
        &|| Ok(compress(&content[..], io::sink(), OPTIONS, threads)?.read),
        &|| {
            let mut reader = Reader::new(Cursor::new(&frame));
            let start = reader.seek(SeekFrom::End(-10))?;
            Ok(start + reader.read(&mut [0; 10])? as u64)
        },
    ];
    for job in jobs {
        let mut budget = 0;
        let len = loop {
            match with_budget(budget, job) {
                Ok(len) => break len,
                Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory),
            }
            // Steps are finer than a boxed error at first, and then than a map's node.
            budget += if budget < 2000 { 8 } else { budget / 200 };
        };
        assert!(budget > 0);
        assert_eq!(len, whole);
    }
}

#[test]
fn a_reader_resumes_once_memory_is_back() {
    let content = content(9000);
    let frame = compress_to_vec(&content, OPTIONS).unwrap();
    for failing in 1..=3 {
        let (mut reader, mut back) = (Reader::new(&frame[..]), Vec::new());
        let error = with_failing(failing, || reader.read(&mut [0; 10])).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutOfMemory);
        reader.read_to_end(&mut back).unwrap();
        assert_eq!(back, content);
    }
}
