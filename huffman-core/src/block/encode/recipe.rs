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
    /// The same `transform` for every channel.
    pub fn uniform(layout: Layout, transform: Transform) -> Self {
        let mut transforms = [Transform::None; MAX_WIDTH];
        transforms[..layout.channels()].fill(transform);
        Self { layout, transforms }
    }

    pub fn transforms(&self) -> &[Transform] {
        &self.transforms[..self.layout.channels()]
    }

    /// Whether any channel takes differences.
    pub fn has_differences(&self) -> bool {
        let mut transforms = self.transforms().iter();
        transforms.any(|it| matches!(it, Transform::Residual { distances, .. } if distances[0] > 0))
    }

    /// The head of a planes node that says the same, which release 1.0 reads too.
    pub fn as_planes(&self) -> Option<[u8; 2]> {
        let first = self.transforms[0];
        let is_uniform = self.transforms().iter().all(|&transform| transform == first);
        self.layout.to_planes_bytes(first).filter(|_| is_uniform)
    }
}
