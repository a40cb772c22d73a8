//! Writes both kinds of array, with a layout and transforms picked at random.

use super::{Limit, Writer};
use crate::reference::{Kind, Place, SIZES, TRANSFORMS};

impl Writer<'_> {
    pub(super) fn array(&mut self, string: &[u8], place: Place, height: usize) {
        let s = SIZES[self.source.below(SIZES.len())];
        let big_endian = s > 1 && self.one_in(2);
        let most = if self.one_in(2) { 2 } else { 32 / s };
        let w = s * (1 + self.source.below(most));
        let k = self.source.below(w);
        if k + w > string.len() {
            return self.parts(string, place, height);
        }
        self.note(Limit::ArrayWithinANode, place.depth > 0);
        let (skipped, rest) = string.split_at(k);
        let (elements, tail) = rest.split_at(rest.len() / w * w);
        let head = [Kind::Array as usize, w - 1 + 32 * (s - 1), k + 128 * usize::from(big_endian)];
        self.bytes.extend([&head.map(|byte| byte as u8), skipped, tail].concat());

        let tallest = self.source.below(w);
        for first in (0..w).step_by(s) {
            let number = |element: &[u8]| {
                let byte = |j| element[first + if big_endian { s - 1 - j } else { j }];
                (0..s).map(|j| u64::from(byte(j)) << (8 * j)).sum()
            };
            let mut numbers: Vec<u64> = elements.chunks(w).map(number).collect();
            self.transform(&mut numbers, s);
            for j in 0..s {
                let plane: Vec<u8> = numbers.iter().map(|number| number.to_le_bytes()[j]).collect();
                self.child(&plane, place, height, first + j == tallest);
            }
        }
    }

    /// Bytes above the lowest `s` of each number are left meaningless.
    pub(super) fn transform(&mut self, numbers: &mut [u64], s: usize) {
        let (e, sign) = (numbers.len(), |number: u64| number >> (8 * s - 1) & 1);
        let t = self.source.below(17 - s % 2) & if e == 1 { !3 } else { !0 };
        self.bytes.push(t as u8);
        for _ in 0..t & 3 {
            let most = [1, 70, e][self.source.below(3)].min(e - 1);
            let d = 1 + self.source.below(most);
            self.field(d, e);
            (d..e).rev().for_each(|i| numbers[i] = numbers[i].wrapping_sub(numbers[i - d]));
        }
        let centre = if t & 4 != 0 { numbers[self.source.below(e)] } else { 0 };
        self.bytes.extend(&centre.to_le_bytes()[..if t & 4 != 0 { s } else { 0 }]);
        for number in numbers {
            let x = number.wrapping_sub(centre);
            *number = match t {
                16 => x << 1 | sign(x),
                8.. => x << 1 ^ sign(x).wrapping_neg(),
                _ => x,
            };
        }
    }

    pub(super) fn planes(&mut self, string: &[u8], place: Place, height: usize) {
        let (transform, w) = TRANSFORMS[self.source.below(TRANSFORMS.len())];
        let k = self.source.below(w);
        if k + w > string.len() {
            return self.parts(string, place, height);
        }
        self.note(Limit::ArrayWithinANode, place.depth > 0);
        let (skipped, rest) = string.split_at(k);
        let (elements, tail) = rest.split_at(rest.len() / w * w);
        self.bytes.extend([Kind::Planes as u8, (k << 4 | w) as u8, transform]);
        self.bytes.extend([skipped, tail].concat());
        let (transformed, tallest) = (transformed(elements, w, transform), self.source.below(w));
        for j in 0..w {
            let plane: Vec<u8> = transformed[j..].iter().copied().step_by(w).collect();
            self.child(&plane, place, height, j == tallest);
        }
    }
}

fn transformed(elements: &[u8], w: usize, transform: u8) -> Vec<u8> {
    let size = if transform < 2 { w } else { 1 << (transform - 2) };
    // Integers sit at the top of 64 bits, where they wrap and have a sign at any size.
    let unused = 64 - 8 * size;
    let integer = |at: usize| (0..size).map(move |i| u64::from(elements[at + i]) << (8 * i));
    let raised = |at: usize| integer(at).sum::<u64>() << unused;
    let transform_at = |at: usize| match transform {
        0 => raised(at) >> unused,
        1 => raised(at) >> unused << 1 | raised(at) >> 63,
        _ => {
            let v = raised(at).wrapping_sub(at.checked_sub(w).map_or(0, raised)) as i64 >> unused;
            (v << 1 ^ v >> 63) as u64
        }
    };
    let integers = (0..elements.len()).step_by(size).map(transform_at);
    integers.flat_map(|integer| integer.to_le_bytes().into_iter().take(size)).collect()
}
