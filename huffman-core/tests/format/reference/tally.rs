//! What the decoder has met, so that a test can show that its inputs cover the format.

use super::{Kind, Map, SIZES, TRANSFORMS};
use std::collections::BTreeSet;

pub type Tally = BTreeSet<Feature>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    EmptyFrame,
    JoinedFrames,
    BlockSize(u8),
    SeveralBlocks,
    BlockAfterShortBlock,
    Node { kind: Kind, nesting: usize },
    Depth(usize),
    GapBits(usize),
    Streams(usize),
    CodeAtLimit(usize),
    NestedPayload { of: Kind, nesting: usize },
    IndexBits(usize),
    IndexPastTheSet,
    Transform { transform: u8, width: usize },
    SkipAndTail,
    Numbers { size: usize, big_endian: bool },
    WidthOver(usize),
    ChannelTransform(u8),
    Distance { far: bool },
    Mapped,
    MappedNumbers { size: usize, big_endian: bool },
    MappedSkipAndTail,
    Over32Channels,
    UnequalChannels,
    Map { map: Map, size: usize, level: usize },
    ShortNumber(usize),
    Quotients { size: usize, of: usize },
    Scale { binary: bool, size: usize },
    ScaleAtEnd(u8),
    IntegerAtEnd { negative: bool, size: usize },
    ExceptionColumns(usize),
    Ranks { size: usize, of: usize },
}

impl Feature {
    pub fn of_frames() -> Tally {
        use Feature::*;
        let counts = [EmptyFrame, JoinedFrames, SeveralBlocks, BlockAfterShortBlock];
        counts.into_iter().chain([8, 17, 20].map(BlockSize)).collect()
    }

    /// Those of every node but the mapped one.
    pub fn of_nodes() -> Tally {
        use Feature::*;
        let mut all = Tally::from([Streams(1), Streams(4), IndexPastTheSet, SkipAndTail]);
        for kind in Kind::ALL {
            let deepest = if matches!(kind, Kind::Planes | Kind::Array) { 0 } else { 2 };
            all.extend((0..=deepest).map(|nesting| Node { kind, nesting }));
        }
        for of in [Kind::Branch, Kind::Group] {
            all.extend([1, 2].map(|nesting| NestedPayload { of, nesting }));
        }
        all.extend((0..=16).map(Depth));
        all.extend((0..=7).map(GapBits));
        all.extend((1..=11).map(CodeAtLimit));
        all.extend((1..=6).map(IndexBits));
        all.extend(TRANSFORMS.map(|(transform, width)| Transform { transform, width }));
        for either in [false, true] {
            all.extend(SIZES.map(|size| Numbers { size, big_endian: either && size > 1 }));
            all.insert(Distance { far: either });
        }
        all.extend([0, 1, 2, 4, 8, 16].map(WidthOver));
        all.extend((0..=16).map(ChannelTransform));
        all
    }

    pub fn of_mapped_nodes() -> Tally {
        use Feature::*;
        let mut all = Tally::from([Mapped, MappedSkipAndTail, Over32Channels, UnequalChannels]);
        for map in super::Map::ALL {
            for &size in map.sizes() {
                // No map of these sizes has an inner column, and a table takes a level of its own.
                let deepest = if size % 2 == 1 { 0 } else { 2 - usize::from(map.has_table()) };
                all.extend((0..=deepest).map(|level| Map { map, size, level }));
            }
        }
        for either in [false, true] {
            all.extend(SIZES.map(|size| MappedNumbers { size, big_endian: either && size > 1 }));
            all.extend([4, 8].map(|size| Scale { binary: either, size }));
            all.extend([4, 8].map(|size| IntegerAtEnd { negative: either, size }));
        }
        for of in [2, 4, 8] {
            all.extend([1, 2, 4, 8].map(|size| Quotients { size: of.min(size), of }));
            all.extend([1, 2].map(|size| Ranks { size, of }));
        }
        all.extend((0..=8).map(ShortNumber));
        all.extend([0, 22, 128, 192].map(ScaleAtEnd));
        all.extend((0..=5).map(ExceptionColumns));
        all
    }
}
