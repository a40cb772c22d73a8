//! The head of a mapped node, and the moves between a block's elements and its columns.

use crate::ByteOrder;
use crate::block::array::SIZES;
use crate::simd::number::{get, put};
use crate::simd::{Cpu, with_const, with_size};
use core::ops::Range;

pub const MAX_CHANNELS: usize = 256;

/// How a block is seen as numbers that are dealt out to channels in turn.
///
/// A block seldom ends with a whole element, so the first channels may have one number more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Columns {
    pub channels: usize,
    /// Bytes in a number.
    pub size: usize,
    pub order: ByteOrder,
    /// Bytes before the first whole number, fewer than the size.
    pub skip: usize,
}

impl Columns {
    pub fn to_bytes(self) -> [u8; 2] {
        let big = usize::from(self.order == ByteOrder::Big);
        [(self.channels - 1) as u8, ((self.size - 1) | self.skip << 3 | big << 7) as u8]
    }

    /// `None` for a reserved value.
    pub fn from_bytes([channels, form]: [u8; 2]) -> Option<Self> {
        let (size, skip) = ((form & 7) + 1, form >> 3 & 15);
        let order = if form >> 7 == 1 { ByteOrder::Big } else { ByteOrder::Little };
        let known =
            SIZES.contains(&size) && skip < size && (size > 1 || order == ByteOrder::Little);
        let channels = usize::from(channels) + 1;
        known.then_some(Self { channels, size: size.into(), order, skip: skip.into() })
    }

    /// Where the whole numbers lie in `len` bytes, of which there are at least `skip`.
    pub fn numbers(self, len: usize) -> Range<usize> {
        self.skip..len - (len - self.skip) % self.size
    }

    /// The bytes in the column of a `channel`, where all the numbers take `len`.
    pub fn column_len(self, channel: usize, len: usize) -> usize {
        (len / self.size - channel).div_ceil(self.channels) * self.size
    }

    /// The value of a `number` in this byte order.
    #[inline(always)]
    pub fn read<const SIZE: usize>(self, number: &[u8; SIZE]) -> u64 {
        match self.order {
            ByteOrder::Little => get(number),
            ByteOrder::Big => get(number).swap_bytes() >> (64 - 8 * SIZE),
        }
    }

    /// Turns `numbers` from this byte order into little-endian, or back.
    pub fn swap_bytes(self, numbers: &mut [u8]) {
        if self.order == ByteOrder::Big {
            with_size!(SIZE = self.size => {
                numbers.as_chunks_mut::<SIZE>().0.iter_mut().for_each(|it| *it = put(self.read(it)));
            })
        }
    }

    /// Copies the `numbers` of one `channel` into its `column`.
    pub fn gather(self, numbers: &[u8], channel: usize, column: &mut [u8]) {
        with_size!(SIZE = self.size => {
            let (numbers, column) = (numbers.as_chunks::<SIZE>().0, column.as_chunks_mut().0);
            // The last element may be incomplete.
            let Some((last, column)) = column.split_last_mut() else { return };
            *last = numbers[column.len() * self.channels + channel];
            for (place, element) in column.iter_mut().zip(numbers[channel..].chunks_exact(self.channels)) {
                *place = element[0];
            }
        })
    }

    /// Deals `columns`, which lie end to end, back into `numbers`.
    pub fn interleave(self, cpu: Cpu, columns: &[u8], numbers: &mut [u8]) {
        let done = match (self.channels, self.size) {
            (2 | 3, 4 | 8) => cpu.if_vectors(
                #[inline(always)]
                || {
                    with_const!(SIZE = self.size, in [4] or 8 => {
                        with_const!(CHANNELS = self.channels, in [2] or 3 => {
                            interleave_few::<SIZE, CHANNELS>(self, columns, numbers)
                        })
                    })
                },
            ),
            _ => None,
        };
        with_size!(SIZE = self.size => interleave_from::<SIZE>(done.unwrap_or(0), self, columns, numbers))
    }
}

/// Stereo sound, and points: with the count of channels known, this loop runs in vectors. Returns
/// how many elements it has filled, which is all the whole ones.
#[inline(always)]
fn interleave_few<const SIZE: usize, const CHANNELS: usize>(
    head: Columns,
    mut columns: &[u8],
    numbers: &mut [u8],
) -> usize {
    let elements = numbers.as_chunks_mut::<SIZE>().0.as_chunks_mut::<CHANNELS>().0;
    let (count, len, mut sources) = (elements.len(), columns.len(), [&[][..]; CHANNELS]);
    for (channel, source) in sources.iter_mut().enumerate() {
        *source = &columns.as_chunks().0[..count];
        columns = &columns[head.column_len(channel, len)..];
    }
    for (index, element) in elements.iter_mut().enumerate() {
        for (number, source) in element.iter_mut().zip(sources) {
            *number = source[index];
        }
    }
    count
}

/// Fills the elements from `first` on, in tiles that stay in the first-level cache while each
/// channel is written to them.
fn interleave_from<const SIZE: usize>(
    first: usize,
    head: Columns,
    columns: &[u8],
    numbers: &mut [u8],
) {
    const TILE_LEN: usize = 16 << 10;
    let (columns, numbers) = (columns.as_chunks::<SIZE>().0, numbers.as_chunks_mut::<SIZE>().0);
    let (count, longer) = (numbers.len() / head.channels, numbers.len() % head.channels);
    let column = |channel: usize| &columns[channel * count + channel.min(longer)..];
    let (whole, last) = numbers.split_at_mut(count * head.channels);
    let step = TILE_LEN / SIZE / head.channels;
    let tiles = whole[first * head.channels..].chunks_mut(step * head.channels);
    for (tile, start) in tiles.zip((first..).step_by(step)) {
        for channel in 0..head.channels {
            for (element, &number) in
                tile.chunks_exact_mut(head.channels).zip(&column(channel)[start..])
            {
                element[channel] = number;
            }
        }
    }
    last.iter_mut().enumerate().for_each(|(channel, number)| *number = column(channel)[count]);
}
