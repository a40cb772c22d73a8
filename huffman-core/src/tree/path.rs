//! The way from the root to a leaf.

use core::fmt::{self, Write};

use super::Node;
use crate::code::{CodeError, Codeword, MAX_CODE_LEN};

/// The turns from the root down to a leaf, `true` for right, of any length. It prints as 0s and 1s,
/// and its [`len`](ExactSizeIterator::len) is the leaf's depth.
pub struct Path<'t, S> {
    at: Node<'t, S>,
    leaf: Node<'t, S>,
}

impl<'t, S> Path<'t, S> {
    pub(super) fn new(root: Node<'t, S>, leaf: Node<'t, S>) -> Self {
        Self { at: root, leaf }
    }

    /// The leaf where the path ends.
    pub fn leaf(&self) -> Node<'t, S> {
        self.leaf
    }

    /// The path as written in a bit stream, where an empty one becomes `0`.
    pub(super) fn codeword(self) -> Result<Codeword, CodeError> {
        let length = self.len().max(1);
        if length > MAX_CODE_LEN.into() {
            return Err(CodeError::TooLong);
        }
        Codeword::new(self.fold(0, |bits, right| bits << 1 | u64::from(right)), length as u8)
    }
}

impl<S> Iterator for Path<'_, S> {
    type Item = bool;

    fn next(&mut self) -> Option<bool> {
        let [left, right] = self.at.children()?;
        let turn_right = self.leaf.rank() >= right.rank();
        self.at = if turn_right { right } else { left };
        Some(turn_right)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = (self.leaf.depth() - self.at.depth()) as usize;
        (len, Some(len))
    }
}

impl<S> ExactSizeIterator for Path<'_, S> {}

impl<S> Clone for Path<'_, S> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<S> fmt::Display for Path<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.clone().try_for_each(|right| f.write_char(if right { '1' } else { '0' }))
    }
}

impl<S> fmt::Debug for Path<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
