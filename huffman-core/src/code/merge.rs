//! Huffman's algorithm for weights that are already sorted, in linear time and no extra memory.
//!
//! Branches are made in ascending order of weight. So the leaves and the branches are two sorted
//! queues, and the lightest tree is always at the front of one of them.
//!
//! The library's only other merge loop is that of `heap`, which breaks ties as the classic program does.

use core::mem::replace;
use core::ops::Add;

/// How many children the first branch has in a tree over 2 or more `leaves`: as many as leave
/// exactly `radix` for every later branch.
pub(crate) const fn first_branch_children(leaves: usize, radix: usize) -> usize {
    2 + (leaves - 2) % (radix - 1)
}

/// Merges the lightest trees, `radix` at a time, until one is left. `items` are the weights of the
/// leaves in ascending order, and their sum must fit `T`.
///
/// `visit` gets the number and weight of every node but the root, in the order in which they are
/// merged. Leaves are numbered by position, and branches count on from there as they are made.
/// Of equal weights the lower number goes first, which gives the shallowest optimal tree.
///
/// Branch `i`, counted from 0, takes over `items[i]`, whose leaf has been merged by then. The slot
/// holds the branch's weight until it is merged in turn, and its parent's `i` from then on.
#[inline(always)]
pub(crate) fn merge_sorted<T>(items: &mut [T], radix: usize, mut visit: impl FnMut(usize, T))
where
    T: Copy + Ord + Add<Output = T> + From<u32>,
{
    let leaves = items.len();
    if leaves < 2 {
        return;
    }
    // The front of each queue.
    let (mut leaf, mut branch) = (0, 0);
    for parent in 0..(leaves - 1).div_ceil(radix - 1) {
        // Advancing a queue before reading it makes rustc 1.95's loop 1.6 times as fast.
        let mut take_lightest = || {
            let is_branch = leaf == leaves || (branch < parent && items[branch] < items[leaf]);
            let (node, weight) = if is_branch {
                branch += 1;
                (leaves + branch - 1, replace(&mut items[branch - 1], T::from(parent as u32)))
            } else {
                leaf += 1;
                (leaf - 1, items[leaf - 1])
            };
            visit(node, weight);
            weight
        };
        let children = if parent == 0 { first_branch_children(leaves, radix) } else { radix };
        let weight = (1..children).fold(take_lightest(), |sum, _| sum + take_lightest());
        items[parent] = weight;
    }
}
