//! Turns counts into the tree that a pivot node is written from.
//!
//! Each byte gets a *rank*: its place among the leaves, from the all-zeros path to the all-ones
//! path. Every branch then divides the ranks at one number, its *pivot*, so that a vector of bytes
//! is sent down a branch by one comparison. [`grouping`] chooses the leaves.

use super::effort::Effort;
use super::grouping::{self, BIT, Group, MAX_GROUPS, REST, Search};
use crate::block::arena::Arena;
use crate::code::merge_sorted;
use crate::histogram::{Counts, occupied};
use crate::simd::Cpu;
use crate::tabulate::tabulate;

pub(super) const SCRATCH_LEN: usize = 2 * Arena::room::<u32>(258) + grouping::SCRATCH_LEN;

/// Bytes that a sample saw only once get no code of their own if it holds at least one byte in this
/// many. They are then so rare in the block that listing them would cost what their codes save.
const DENSE_SAMPLE: usize = 4;
/// If a sample saw every byte more often than this, or never, it probably missed none. A lower
/// count saves code space, and has more blocks written twice.
const RARE_COUNT: u32 = 4;

const IDENTITY: [u8; 256] = tabulate![byte in 256 => byte as u8];

#[derive(Clone, Copy)]
pub(super) enum Node {
    /// Ranks below `pivot` go to the first child, and the others to the second.
    Branch { pivot: u8, children: [u8; 2] },
    /// One byte, or a group of them with consecutive ranks.
    Leaf { first_rank: u8, symbols: u8 },
    /// Every rank that is in no other leaf. Its bytes are stored as they are.
    Rest,
}

pub(super) struct Plan {
    /// The leaves, heaviest group first, and then the branches.
    pub nodes: [Node; 2 * MAX_GROUPS],
    pub root: u8,
    pub rank_of: [u8; 256],
    /// The inverse of `rank_of`.
    pub byte_of: [u8; 256],
    /// The last leaf, if a sample may have missed bytes and there is no [`Node::Rest`] for them.
    /// They have higher ranks than any leaf's, so they would arrive here: the writer must check.
    pub leaf_to_check: Option<u8>,
    /// The coded length that the counts predict.
    pub expected_len: usize,
}

impl Plan {
    /// Plans for `len` bytes, from the counts of all of them or of a sample.
    pub fn new(
        cpu: Cpu,
        counts: &Counts,
        len: usize,
        effort: &Effort,
        hurried: bool,
        mut arena: Arena<'_>,
    ) -> Self {
        let total: u32 = counts.iter().sum();
        let sampled = (total as usize) < len;
        let too_rare = u32::from(sampled && len <= DENSE_SAMPLE * total as usize);
        let counts = occupied(counts);
        let keys = sorted_keys(counts, too_rare, arena.take(257));
        let sums = arena.take::<u32>(keys.len() + 2);
        sums[0] = 0;
        for (index, key) in keys.iter().enumerate() {
            sums[index + 1] = sums[index] + count_of(*key);
        }
        let incomplete = sampled && keys.len() < 256;

        // One more symbol stands for the bytes with no key. Those that a sample missed weigh about
        // as much as those it saw once (the Good-Turing estimate).
        let seen_up_to =
            |count| keys.iter().rev().take_while(|&&key| count_of(key) <= count).count();
        let unlisted = total - sums[keys.len()];
        let has_unseen = incomplete && (unlisted > 0 || seen_up_to(RARE_COUNT) > 0);
        sums[keys.len() + 1] = total + (unlisted + seen_up_to(1) as u32).max(1);
        let sums = &sums[..keys.len() + 1 + usize::from(has_unseen)];

        let header_bit = BIT * u64::from(total) / len as u64;
        let search = Search { cpu, effort, sums, has_unseen, header_bit, hurried };
        let best = search.best(arena);
        let mut plan = Self {
            nodes: [Node::Rest; _],
            root: 0,
            rank_of: IDENTITY,
            byte_of: IDENTITY,
            leaf_to_check: None,
            expected_len: (best.size * len as u64 / u64::from(total) / (8 * BIT)) as usize,
        };
        let mut groups = [Group { start: 0, end: 0, bits: 0 }; MAX_GROUPS];
        let mut count = 0;
        for group in search.groups(&best.grouping) {
            groups[count] = group;
            count += 1;
        }
        let groups = &groups[..count];
        plan.build_tree(groups, &search);
        plan.assign_ranks(groups, keys, counts.len());
        plan.leaf_to_check =
            (incomplete && groups[count - 1].bits != REST).then_some(count as u8 - 1);
        plan
    }

    /// Huffman's algorithm over the groups. The last of them stays on the all-ones path, so that
    /// the ranks after its own are free for bytes that are in no group. Where that leaves a
    /// choice, a lone symbol goes on the zero side, where it merges fastest.
    fn build_tree(&mut self, groups: &[Group], search: &Search<'_>) {
        let leaves = groups.len();
        let is_lone = |node: u8| groups.get(usize::from(node)).is_some_and(|group| group.bits == 0);
        // Each key is `weight << 8 | leaf`, so sorting keys sorts the leaves by weight.
        let keys = &mut [0_u64; MAX_GROUPS][..leaves];
        for ((key, &group), leaf) in keys.iter_mut().zip(groups).zip(0..) {
            *key = u64::from(search.weight(group)) << 8 | leaf;
        }
        keys.sort_unstable();
        let weights = &mut [0_u32; MAX_GROUPS][..leaves];
        weights.iter_mut().zip(&*keys).for_each(|(weight, key)| *weight = (key >> 8) as u32);

        self.root = leaves as u8 - 1;
        let (mut holds_last, mut sibling) = (self.root, None);
        merge_sorted(weights, 2, |merged, _| {
            // Nodes come in pairs: a leaf as its place in `keys`, and a branch as its own number.
            let b = keys.get(merged).map_or(merged as u8, |&key| key as u8);
            let Some(a) = sibling.take() else {
                sibling = Some(b);
                return;
            };
            self.root += 1;
            let children =
                if a == holds_last || (b != holds_last && is_lone(b)) { [b, a] } else { [a, b] };
            self.nodes[usize::from(self.root)] = Node::Branch { pivot: 0, children };
            if children[1] == holds_last {
                holds_last = self.root;
            }
        });
    }

    /// Fills `rank_of` and `byte_of`. Within a leaf, ranks ascend with the bytes, and bytes in no
    /// leaf take the ranks that are left. No byte from `span` on was counted: each is its own rank.
    fn assign_ranks(&mut self, groups: &[Group], keys: &[u32], span: usize) {
        const NO_GROUP: u8 = MAX_GROUPS as u8;
        let mut group_of = [NO_GROUP; 256];
        let mut next_rank = [0; MAX_GROUPS];
        let mut rest_rank = self.rank_leaves(self.root, 0, groups);
        for (index, group) in groups.iter().enumerate() {
            if let Node::Leaf { first_rank, .. } = self.nodes[index] {
                next_rank[index] = first_rank;
                for &key in &keys[group.start..group.end] {
                    group_of[usize::from(key as u8)] = index as u8;
                }
            }
        }
        // To avoid a hard-to-predict `if`, every byte is first given the next spare rank, but only
        // a byte in no group uses it up. The next byte overwrites a grouped byte's stray entry in
        // `byte_of`, so the loop goes one past the span. The second loop ranks the grouped bytes.
        let (mut grouped, mut count) = ([0; 256], 0);
        for (byte, group) in group_of.into_iter().enumerate().take(span + 1) {
            (self.rank_of[byte], self.byte_of[usize::from(rest_rank)]) = (rest_rank, byte as u8);
            grouped[count] = byte as u8;
            rest_rank = rest_rank.wrapping_add(u8::from(group == NO_GROUP));
            count += usize::from(group != NO_GROUP);
        }
        for &byte in &grouped[..count] {
            let rank = &mut next_rank[usize::from(group_of[usize::from(byte)])];
            (self.rank_of[usize::from(byte)], self.byte_of[usize::from(*rank)]) = (*rank, byte);
            *rank = rank.wrapping_add(1);
        }
    }

    /// Gives the leaves under `node` their ranks from `first_rank` on, and its branches their
    /// pivots. Returns the next free rank.
    fn rank_leaves(&mut self, node: u8, first_rank: u8, groups: &[Group]) -> u8 {
        let node = usize::from(node);
        if let Node::Branch { children, .. } = self.nodes[node] {
            let pivot = self.rank_leaves(children[0], first_rank, groups);
            self.nodes[node] = Node::Branch { pivot, children };
            return self.rank_leaves(children[1], pivot, groups);
        }
        if groups[node].bits == REST {
            return first_rank;
        }
        let symbols = (groups[node].end - groups[node].start) as u8;
        self.nodes[node] = Node::Leaf { first_rank, symbols };
        first_rank.wrapping_add(symbols)
    }
}

fn count_of(key: u32) -> u32 {
    !key >> 8
}

/// A key for each byte whose count is above `too_rare`, heaviest first.
///
/// A key is `!count << 8 | byte`, so ascending keys have descending counts, and ties go by byte.
fn sorted_keys<'k>(counts: &[u32], too_rare: u32, keys: &'k mut [u32]) -> &'k [u32] {
    let mut seen = 0;
    for (byte, &count) in (0..).zip(counts) {
        keys[seen] = !count << 8 | byte;
        seen += usize::from(count > too_rare);
    }
    keys[..seen].sort_unstable();
    &keys[..seen]
}
