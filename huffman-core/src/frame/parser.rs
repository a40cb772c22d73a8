//! Walks joined frames record by record, without decoding their blocks.

use super::layout::{CHECKSUM_LEN, MAGIC, MAX_RECORD_LEN, VERSION, coded_field_len};
use crate::{BlockSize, Damage, Error, block};

/// All that is needed, besides its coding, to decode and check a block. The sizes are in range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BlockHead {
    /// Where the head begins in the compressed input.
    pub offset: u64,
    /// Where the content begins within its frame's content.
    pub position: u64,
    pub content_len: usize,
    pub coded_len: usize,
    pub checksum: u32,
    pub block_size: BlockSize,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Item {
    Header(BlockSize),
    /// The head of a block. Its coding follows, and the parser counts that as passed.
    Block(BlockHead),
    End,
    /// Some of the zeros after the last frame.
    Zeros,
}

/// A place between two records. A copy can resume from there.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Parser {
    /// Where the next record begins in the compressed input.
    pub offset: u64,
    /// Whether zeros may follow the last frame.
    pub ignore_trailing_zeros: bool,
    state: State,
    /// How much content the open frame has had.
    position: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum State {
    #[default]
    Start,
    InFrame(BlockSize),
    AfterFrame,
    /// Among zeros, which began at this offset and must last to the end of the input.
    InZeros(u64),
}

/// Why a record could not be read.
enum Stop {
    NeedsMore,
    Failed(Error),
}

impl Parser {
    /// Moves to where `other` is.
    pub fn go_to(&mut self, other: Self) {
        *self = Self { ignore_trailing_zeros: self.ignore_trailing_zeros, ..other };
    }

    /// Reads the record at the start of `input` and returns it with its length.
    ///
    /// Returns `None`, and stays put, if `input` ends first. `MAX_RECORD_LEN` bytes always suffice.
    pub fn next(&mut self, input: &[u8]) -> Result<Option<(Item, usize)>, Error> {
        let mut rest = input;
        let item = match self.state {
            State::AfterFrame if self.ignore_trailing_zeros && input.first() == Some(&0) => {
                zeros(self.offset, &mut rest)
            }
            State::InZeros(start) => zeros(start, &mut rest),
            State::Start | State::AfterFrame => self.header(&mut rest),
            State::InFrame(block_size) => self.block_or_end(block_size, &mut rest),
        };
        let item = match item {
            Ok(item) => item,
            Err(Stop::NeedsMore) => return Ok(None),
            Err(Stop::Failed(error)) => return Err(error),
        };
        let len = input.len() - rest.len();
        match item {
            Item::Header(size) => (self.state, self.position) = (State::InFrame(size), 0),
            Item::Block(head) => {
                self.offset += head.coded_len as u64;
                self.position += head.content_len as u64;
            }
            Item::End => self.state = State::AfterFrame,
            Item::Zeros if self.state == State::AfterFrame => {
                self.state = State::InZeros(self.offset);
            }
            Item::Zeros => {}
        }
        self.offset += len as u64;
        Ok(Some((item, len)))
    }

    /// Checks that the input may end here, with `input_len` bytes in all.
    pub fn finish(&self, input_len: u64) -> Result<(), Error> {
        let whole =
            matches!(self.state, State::AfterFrame | State::InZeros(_)) && self.offset == input_len;
        if whole { Ok(()) } else { Err(Error::Truncated { offset: input_len }) }
    }

    /// Calls `visit` with the head and the coding of each block of `input`, which is whole frames.
    pub fn for_each_block(
        mut self,
        input: &[u8],
        mut visit: impl FnMut(&BlockHead, &[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut rest = input;
        while let Some((item, len)) = self.next(rest)? {
            rest = &rest[len..];
            if let Item::Block(head) = item {
                let Some(coding) = rest.split_off(..head.coded_len) else { break };
                visit(&head, coding)?;
            }
        }
        self.finish(input.len() as u64)
    }

    fn header(&self, input: &mut &[u8]) -> Result<Item, Stop> {
        let offset = self.offset;
        for expected in MAGIC {
            if byte(input)? != expected {
                return Err(Stop::Failed(Error::NotAFrame { offset }));
            }
        }
        let newer = Stop::Failed(Error::NewerVersion { offset });
        if byte(input)? != VERSION {
            return Err(newer);
        }
        BlockSize::from_log2(byte(input)?).map(Item::Header).ok_or(newer)
    }

    fn block_or_end(&self, block_size: BlockSize, input: &mut &[u8]) -> Result<Item, Stop> {
        let &Self { offset, position, .. } = self;
        let damaged = |cause| Err(Stop::Failed(Error::Damaged { offset, cause }));
        let content_len = match varint(input)? {
            Some(0) if varint(input)? == Some(position) => return Ok(Item::End),
            Some(0) => return damaged(Damage::Total),
            Some(len) if len <= block_size.bytes() as u64 => len as usize,
            _ => return damaged(Damage::BlockSize),
        };
        let coded_len = little_endian(input, coded_field_len(content_len))? as usize;
        if !(1..=block::max_coded_len(content_len)).contains(&coded_len) {
            return damaged(Damage::BlockSize);
        }
        let checksum = little_endian(input, CHECKSUM_LEN)?;
        let head = BlockHead { offset, position, content_len, coded_len, checksum, block_size };
        Ok(Item::Block(head))
    }
}

/// Holds the start of a record that arrives in pieces.
#[derive(Default)]
pub(crate) struct Gatherer {
    bytes: [u8; MAX_RECORD_LEN],
    len: usize,
}

impl Gatherer {
    /// Takes the next bytes of a record from `input`. Returns the record if they complete it, and
    /// how many they were. After an error, none has been taken.
    pub fn feed(
        &mut self,
        parser: &mut Parser,
        input: &[u8],
    ) -> Result<(Option<Item>, usize), Error> {
        if self.len == 0
            && let Some((item, len)) = parser.next(input)?
        {
            return Ok((Some(item), len));
        }
        let start = self.len;
        let end = MAX_RECORD_LEN.min(start + input.len());
        self.bytes[start..end].copy_from_slice(&input[..end - start]);
        let Some((item, len)) = parser.next(&self.bytes[..end])? else {
            self.len = end;
            return Ok((None, end - start));
        };
        self.len = 0;
        Ok((Some(item), len - start))
    }
}

/// Passes zeros. If anything else follows them, then what began at `start` was no padding.
fn zeros(start: u64, input: &mut &[u8]) -> Result<Item, Stop> {
    if byte(input)? != 0 {
        return Err(Stop::Failed(Error::NotAFrame { offset: start }));
    }
    *input = &input[input.iter().take_while(|&&byte| byte == 0).count()..];
    Ok(Item::Zeros)
}

fn byte(input: &mut &[u8]) -> Result<u8, Stop> {
    input.split_off_first().copied().ok_or(Stop::NeedsMore)
}

fn little_endian(input: &mut &[u8], len: usize) -> Result<u32, Stop> {
    (0..len).try_fold(0, |value, index| Ok(value | u32::from(byte(input)?) << (8 * index)))
}

/// `None` unless the value fits 64 bits and is written in as few bytes as can hold it.
fn varint(input: &mut &[u8]) -> Result<Option<u64>, Stop> {
    let mut value = 0;
    for shift in (0..u64::BITS).step_by(7) {
        let byte = byte(input)?;
        let bits = u64::from(byte & 0x7f);
        value |= bits << shift;
        if byte < 0x80 {
            let exact = value >> shift == bits && (bits != 0 || shift == 0);
            return Ok(exact.then_some(value));
        }
    }
    Ok(None)
}
