//! Times codecs against each other on one input, and checks their round trips.

use crate::layout::Layout;
use huffman_bench::race;
use std::cell::RefCell;

/// Panics if the codec reports an error.
pub trait Codec {
    fn name(&self) -> String;
    /// Returns the compressed length. `output` has room to spare.
    fn compress(&mut self, input: &[u8], output: &mut [u8]) -> usize;
    /// `output` is exactly as long as the content.
    fn decompress(&mut self, input: &[u8], output: &mut [u8]);
    /// Completes the `output` of a codec that decompresses into arrays of its own. It is not timed.
    fn finish(&mut self, _output: &mut [u8]) {}
}

pub struct Input {
    pub name: String,
    pub bytes: Vec<u8>,
    /// Known in the suites for arrays.
    pub layout: Option<Layout>,
    /// Each piece of this length is compressed by a call of its own.
    piece_len: usize,
}

impl Input {
    pub fn whole(name: String, bytes: Vec<u8>) -> Self {
        Self { name, piece_len: bytes.len(), bytes, layout: None }
    }

    /// Enough different pieces that no branch predictor can learn them.
    pub fn in_pieces(&self, piece_len: usize) -> Self {
        let bytes = self.bytes[..self.bytes.len().min(512 << 10)].to_vec();
        Self { name: self.name.clone(), bytes, piece_len, layout: None }
    }
}

#[derive(Clone)]
pub struct Score {
    pub codec: String,
    /// As a share of the input.
    pub size: f64,
    /// In MB of content a second.
    pub encode: f64,
    pub decode: f64,
}

struct Contender {
    codec: Box<dyn Codec>,
    compressed: Vec<u8>,
    lengths: Vec<usize>,
}

impl Contender {
    fn compress(&mut self, input: &Input) {
        self.lengths.clear();
        let mut end = 0;
        for piece in input.bytes.chunks(input.piece_len) {
            let len = self.codec.compress(piece, &mut self.compressed[end..]);
            self.lengths.push(len);
            end += len;
        }
    }

    fn decompress(&mut self, input: &Input, output: &mut [u8]) {
        let mut start = 0;
        for (piece, &len) in output.chunks_mut(input.piece_len).zip(&self.lengths) {
            self.codec.decompress(&self.compressed[start..start + len], piece);
            start += len;
        }
    }
}

pub fn measure(codecs: Vec<Box<dyn Codec>>, input: &Input, rounds: usize) -> Vec<Score> {
    let len = input.bytes.len();
    let contender =
        |codec| Contender { codec, compressed: vec![0; 2 * len + (1 << 20)], lengths: Vec::new() };
    let mut contenders: Vec<_> = codecs.into_iter().map(contender).collect();
    let output = RefCell::new(vec![0; len]);

    let encode = speeds(&mut contenders, len, rounds, |it| it.compress(input));
    let decode =
        speeds(&mut contenders, len, rounds, |it| it.decompress(input, &mut output.borrow_mut()));
    let score = |((mut it, encode), decode): ((Contender, _), _)| {
        let mut output: Vec<u8> = input.bytes.iter().map(|byte| !byte).collect();
        it.decompress(input, &mut output);
        it.codec.finish(&mut output);
        assert!(
            output == input.bytes,
            "{} fails the round trip of {}",
            it.codec.name(),
            input.name
        );
        let size = it.lengths.iter().sum::<usize>() as f64 / len as f64;
        Score { codec: it.codec.name(), size, encode, decode }
    };
    contenders.into_iter().zip(encode).zip(decode).map(score).collect()
}

fn speeds(
    contenders: &mut [Contender],
    len: usize,
    rounds: usize,
    job: impl Fn(&mut Contender),
) -> Vec<f64> {
    let job = &job;
    let mut jobs: Vec<_> = contenders.iter_mut().map(|it| move || job(it)).collect();
    let mut jobs: Vec<_> = jobs.iter_mut().map(|job| job as &mut dyn FnMut()).collect();
    race(&mut jobs, rounds).into_iter().map(|seconds| len as f64 / seconds / 1e6).collect()
}
