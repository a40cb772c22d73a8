//! gzip files are checked against another implementation's inflater.

use huffman_core::{Error, gzip};

const KIB: usize = 1 << 10;

fn to_file(content: &[u8]) -> Vec<u8> {
    let mut file = vec![0xa5; gzip::compress_bound(content.len())];
    let len = gzip::compress(content, &mut file).unwrap();
    file.truncate(len);
    file
}

/// Returns the length of the file, once it has proved to hold `content` and nothing else.
fn check(content: &[u8]) -> usize {
    use miniz_oxide::{DataFormat, MZFlush, MZStatus, inflate::stream};

    let file = to_file(content);
    let (header, body) = file.split_at(10);
    assert_eq!(header[..8], [0x1f, 0x8b, 8, 0, 0, 0, 0, 0]);
    let mut state = stream::InflateState::new_boxed(DataFormat::Raw);
    let mut back = vec![0; content.len() + 1];
    let result = stream::inflate(&mut state, body, &mut back, MZFlush::Finish);
    assert_eq!(result.status, Ok(MZStatus::StreamEnd), "{} bytes", content.len());
    assert!(back[..result.bytes_written] == *content);
    let trailer = [crc32fast::hash(content), content.len() as u32].map(u32::to_le_bytes);
    assert_eq!(body[result.bytes_consumed..], *trailer.as_flattened());
    file.len()
}

fn noise(len: usize, rng: &mut fastrand::Rng) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..)).collect()
}

/// Bytes of a random alphabet, each of whose letters is rarer than the one before.
fn skewed(len: usize, rng: &mut fastrand::Rng) -> Vec<u8> {
    let (first, stride, spread) = (rng.u8(..), rng.u8(1..20), 60.0 * rng.f64().powi(3));
    let mut rank = || (-(1.0 - rng.f64()).ln() * spread) as u8;
    (0..len).map(|_| rank().wrapping_mul(stride).wrapping_add(first)).collect()
}

#[test]
fn every_short_length_and_every_boundary_round_trips() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let edges = [16, 64, 128, 256, 512].into_iter().flat_map(|kib| kib * KIB - 2..=kib * KIB + 1);
    for len in (0..300).chain(edges) {
        check(&vec![b'a'; len]);
        check(&noise(len, rng));
        check(&skewed(len, rng));
    }
}

#[test]
fn mixtures_round_trip() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for _ in 0..20 {
        let mut content = Vec::new();
        for _ in 0..rng.usize(1..12) {
            let make = [noise, skewed, skewed][rng.usize(..3)];
            content.extend(make(rng.usize(..70 * KIB), rng));
        }
        check(&content);
    }
}

#[test]
fn codes_deeper_than_the_limit_round_trip() {
    let (mut content, mut counts) = (Vec::new(), (1, 2));
    for byte in 0..23 {
        content.resize(content.len() + counts.0, byte);
        counts = (counts.1, counts.0 + counts.1);
    }
    fastrand::Rng::with_seed(3).shuffle(&mut content);
    assert!(check(&content) < content.len() / 3);
}

#[test]
fn noise_grows_by_under_a_part_in_five_thousand() {
    let content = noise(1024 * KIB, &mut fastrand::Rng::with_seed(4));
    assert!(check(&content) < content.len() + content.len() / 5000);
}

#[test]
fn short_text_needs_no_table() {
    assert_eq!(check(b""), 20);
    assert_eq!(check(b"hello"), 25);
}

#[test]
fn a_new_code_begins_where_the_statistics_change() {
    let rng = &mut fastrand::Rng::with_seed(5);
    let content: Vec<u8> =
        (0..256 * KIB).map(|at| (at / (32 * KIB) * 16) as u8 + rng.u8(..15)).collect();
    // One code for all would take nearly seven bits to a byte.
    assert!(check(&content) < content.len() / 2 + KIB);
}

#[test]
fn an_exact_output_is_enough_and_a_shorter_one_is_refused() {
    let rng = &mut fastrand::Rng::with_seed(6);
    for content in [vec![], noise(100, rng), skewed(900, rng), skewed(300 * KIB, rng)] {
        let file = to_file(&content);
        let mut exact = vec![0; file.len()];
        assert_eq!(gzip::compress(&content, &mut exact), Ok(file.len()));
        assert!(exact == file);
        for len in (0..file.len()).filter(|&len| len < 20 || file.len() - len < 20) {
            assert_eq!(gzip::compress(&content, &mut exact[..len]), Err(Error::OutputTooSmall));
        }
    }
}

#[test]
fn a_small_stack_is_enough() {
    let content = skewed(300 * KIB, &mut fastrand::Rng::with_seed(7));
    let expected = to_file(&content);
    let thread = std::thread::Builder::new().stack_size(64 * KIB).spawn(move || to_file(&content));
    assert!(thread.unwrap().join().unwrap() == expected);
}

#[test]
fn the_bound_saturates() {
    assert_eq!(gzip::compress_bound(usize::MAX - 9), usize::MAX);
}

#[test]
#[ignore = "needs HUFFMAN_DATA"]
fn the_corpus_round_trips_and_is_as_small_as_another_huffman_only_deflate() {
    use miniz_oxide::deflate::core as deflate;

    let corpus = std::path::Path::new(&std::env::var_os("HUFFMAN_DATA").unwrap()).join("corpus");
    let (mut ours, mut theirs) = (0, 0);
    for folder in ["bytes", "edge", "numeric"] {
        for entry in corpus.join(folder).read_dir().unwrap() {
            let content = std::fs::read(entry.unwrap().path()).unwrap();
            ours += check(&content);
            let strategy = deflate::CompressionStrategy::HuffmanOnly as i32;
            let flags = deflate::create_comp_flags_from_zip_params(6, -15, strategy);
            let mut peer = deflate::CompressorOxide::new(flags);
            let output = &mut vec![0; 2 * content.len() + KIB];
            theirs += deflate::compress(&mut peer, &content, output, deflate::TDEFLFlush::Finish).2;
        }
    }
    assert!(0 < ours && ours <= theirs, "{ours} bytes against {theirs}");
}
