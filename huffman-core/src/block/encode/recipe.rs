//! A way to write a block as an array: what the guess finds, and the writer follows.

use crate::block::array::{Layout, Transform};
use crate::simd::MAX_WIDTH;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Recipe {
    pub layout: Layout,
    /// One for each channel, and then [`Transform::None`].
    pub transforms: [Transform; MAX_WIDTH],
}

impl Recipe {
    pub fn transforms(&self) -> &[Transform] {
        &self.transforms[..self.layout.channels()]
    }

    /// The head of a planes node that says the same, which release 1.0 reads too.
    pub fn as_planes(&self) -> Option<[u8; 2]> {
        let first = self.transforms[0];
        let is_uniform = self.transforms().iter().all(|&transform| transform == first);
        self.layout.to_planes_bytes(first).filter(|_| is_uniform)
    }
}
