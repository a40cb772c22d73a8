//! Salvage of damaged streams: what is written is right, and what is sound is written.

mod cuts;
mod damage;
mod hostile;
mod nested;

use crate::mocks::Fitful;
use huffman_core::io::{Loss, ReadOptions, Writer};
use huffman_core::{BlockSize, Options};
use std::io::{ErrorKind, Write};
use std::ops::Range;

const READING: ReadOptions = ReadOptions::new().ignore_trailing_zeros(true);

/// Frames, their content, and where each block is in both.
#[derive(Clone, Default)]
struct Stream {
    bytes: Vec<u8>,
    content: Vec<u8>,
    blocks: Vec<(Range<usize>, Range<usize>)>,
}

impl Stream {
    /// Adds a frame, with a block for each of `blocks`.
    fn frame<'a>(mut self, options: Options, blocks: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let mut start = self.bytes.len() + 6;
        let mut writer = Writer::new(self.bytes, options);
        for block in blocks {
            writer.write_all(block).and_then(|()| writer.flush()).unwrap();
            let (end, position) = (writer.get_ref().len(), self.content.len());
            self.blocks.push((start..end, position..position + block.len()));
            self.content.extend(block);
            start = end;
        }
        Self { bytes: writer.finish().unwrap(), ..self }
    }

    /// Adds a frame of whole blocks.
    fn whole(self, block_size: usize, content: &[u8]) -> Self {
        self.frame(sized(block_size), content.chunks(block_size))
    }

    /// Salvages `input`, which differs from the stream within `damage`. Checks that nothing wrong
    /// is passed off as good, and that every block outside the damage is there.
    #[track_caller]
    fn check(&self, input: &[u8], damage: &[Range<usize>]) -> Salvaged {
        let salvaged = salvage(input);
        salvaged.assert_honest(&self.content, damage);
        for (bytes, content) in &self.blocks {
            let is_hit = damage.iter().any(|it| it.start < bytes.end && bytes.start < it.end);
            let is_there = || find(&salvaged.output, &self.content[content.clone()]).is_some();
            assert!(is_hit || is_there(), "{damage:?} lost {bytes:?}: {:?}", salvaged.losses);
        }
        salvaged
    }

    /// As [`Self::check`], with `fill` written over the stream from `start`.
    #[track_caller]
    fn overwrite(&self, start: usize, fill: &[u8]) -> Salvaged {
        let (mut input, range) =
            (self.bytes.clone(), start..self.bytes.len().min(start + fill.len()));
        input[range.clone()].copy_from_slice(&fill[..range.len()]);
        self.check(&input, &[range])
    }
}

struct Salvaged {
    output: Vec<u8>,
    losses: Vec<Loss>,
}

impl Salvaged {
    fn is_exact(&self) -> bool {
        self.losses.iter().all(|loss| loss.exact)
    }

    /// The ranges of the output that were lost.
    fn holes(&self) -> Vec<Range<usize>> {
        self.losses.iter().map(|it| it.output.start as usize..it.output.end as usize).collect()
    }

    /// Losses are zeros. The rest is the content, in order, and in place until a loss is inexact.
    #[track_caller]
    fn assert_honest(&self, content: &[u8], case: impl std::fmt::Debug) {
        let Self { output, losses } = self;
        let (mut start, mut position, mut is_exact) = (0, 0, true);
        let ends = self.holes().into_iter().zip(losses.iter().map(|loss| loss.exact));
        for (hole, exact) in ends.chain([(output.len()..output.len(), true)]) {
            let good = &output[start..hole.start];
            let found = content.get(position..).and_then(|rest| find(rest, good));
            let found = found.filter(|&skipped| !is_exact || skipped == 0);
            let skipped =
                found.unwrap_or_else(|| panic!("{case:?}: wrong from {start}: {losses:?}"));
            assert!(output[hole.clone()].iter().all(|&byte| byte == 0));
            is_exact &= exact;
            position += skipped + good.len() + if is_exact { hole.len() } else { 0 };
            start = hole.end;
        }
        assert!(!is_exact || output.len() == content.len(), "{case:?}: length: {losses:?}");
    }
}

/// Reads `input` as a pipe brings it, a few bytes at a time.
fn salvage(input: &[u8]) -> Salvaged {
    let (mut output, mut losses) = (Vec::new(), Vec::new());
    let reader = Fitful::new(input, ErrorKind::Interrupted);
    let totals = READING.salvage(reader, &mut output, |loss| losses.push(loss)).unwrap();
    assert_eq!((totals.read, totals.written), (input.len() as u64, output.len() as u64));
    Salvaged { output, losses }
}

fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    (0..=haystack.len().checked_sub(needle.len())?).find(|&at| haystack[at..].starts_with(needle))
}

fn sized(block_size: usize) -> Options {
    Options::new().block_size(BlockSize::new(block_size).unwrap())
}

/// Bytes that shrink to about half.
fn text(seed: u64, len: usize) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(seed);
    (0..len).map(|_| b'a' + rng.u8(..12).min(rng.u8(..12))).collect()
}

/// Bytes that are stored as they are.
fn noise(seed: u64, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// Cuts `content` into pieces of random lengths, as a writer that flushes each line does.
fn lines(mut content: &[u8], lengths: Range<usize>) -> Vec<&[u8]> {
    let mut rng = fastrand::Rng::with_seed(content.len() as u64);
    // Drawn in 64 bits, so that every target has the same lines.
    let lengths = lengths.start as u64..lengths.end as u64;
    let line = || content.split_off(..(rng.u64(lengths.clone()) as usize).min(content.len()));
    std::iter::from_fn(line).take_while(|line| !line.is_empty()).collect()
}

/// Frames of several block sizes, with coded, stored, repeated, short and no blocks.
fn several_frames() -> Stream {
    let mixed = [text(1, 512), noise(2, 256), vec![9; 256], text(3, 100)].concat();
    (Stream::default().whole(256, &mixed).whole(256, &[]).whole(256, &text(4, 700)))
        .frame(Options::new(), lines(&text(5, 700), 20..200))
        .whole(1 << 17, &noise(6, 40))
        .whole(512, &text(7, 1024))
}
