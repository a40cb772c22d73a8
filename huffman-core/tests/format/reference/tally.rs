//! What the decoder has met, so that a test can show that its inputs cover the format.

use super::{Kind, SIZES, TRANSFORMS};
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
}

impl Feature {
    pub fn of_frames() -> Tally {
        use Feature::*;
        let counts = [EmptyFrame, JoinedFrames, SeveralBlocks, BlockAfterShortBlock];
        counts.into_iter().chain([8, 17, 20].map(BlockSize)).collect()
    }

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
}
