//! The array binary min-heap of the classic algorithm.
//!
//! It compares weights only and moves an item only past a strictly heavier one. Those two rules,
//! and looking left before right, decide every tie and so the exact codes.

use crate::code::memory::Buffer;

/// A heap of node numbers, whose weights are in the slice given to each method.
pub(crate) struct Heap<'a> {
    items: Buffer<'a, u32>,
    len: usize,
}

impl<'a> Heap<'a> {
    /// Arranges the items into a heap, from the bottom up.
    pub(crate) fn new(items: Buffer<'a, u32>, weights: &[u64]) -> Self {
        let mut heap = Self { len: items.len(), items };
        (0..heap.len / 2).rev().for_each(|at| heap.sift_down(at, weights));
        heap
    }

    /// The items in array order, the lightest first.
    pub(crate) fn items(&self) -> &[u32] {
        &self.items[..self.len]
    }

    /// One step of Huffman's algorithm: moves the lightest items to `children`, as many as that
    /// holds, and adds their `parent`, which weighs their sum.
    #[inline]
    pub(crate) fn merge(&mut self, children: &mut [u32], parent: u32, weights: &mut [u64]) {
        children.fill_with(|| self.pop(weights));
        weights[parent as usize] = children.iter().map(|&child| weights[child as usize]).sum();
        self.push(parent, weights);
    }

    /// Removes the lightest item. The heap must not be empty.
    fn pop(&mut self, weights: &[u64]) -> u32 {
        let lightest = self.items[0];
        self.len -= 1;
        self.items[0] = self.items[self.len];
        self.sift_down(0, weights);
        lightest
    }

    /// Adds an item, in room that [`pop`](Self::pop) has made.
    fn push(&mut self, item: u32, weights: &[u64]) {
        let mut at = self.len;
        self.len += 1;
        while at > 0 && weights[item as usize] < weights[self.items[(at - 1) / 2] as usize] {
            self.items[at] = self.items[(at - 1) / 2];
            at = (at - 1) / 2;
        }
        self.items[at] = item;
    }

    fn sift_down(&mut self, mut at: usize, weights: &[u64]) {
        let items = &mut self.items[..self.len];
        loop {
            let mut lightest = at;
            for child in [2 * at + 1, 2 * at + 2] {
                if child < items.len()
                    && weights[items[child] as usize] < weights[items[lightest] as usize]
                {
                    lightest = child;
                }
            }
            if lightest == at {
                return;
            }
            items.swap(at, lightest);
            at = lightest;
        }
    }
}
