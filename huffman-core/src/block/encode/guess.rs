//! Recognises arrays of numbers from a small sample.
//!
//! In an array, a byte resembles the one that is an element away far more than one at an unrelated
//! distance. That test is cheap, turns most other data away, and gives the width. The byte that
//! resembles its neighbours most is an element's top byte, which gives the alignment. Only then are
//! the few transforms for that width tried on the sample.

use super::{estimated_len, planes};
use crate::Element;
use crate::block::arena::Arena;
use crate::block::node::{Layout, Transform};
use crate::histogram::{self, Counts, Lanes};
use crate::simd::{Cpu, MAX_WIDTH};

const WIDTHS: [u8; 5] = [1, 2, 3, 4, 8];
/// A multiple of every width. Runs begin at a multiple of it, so their elements line up.
const PERIOD: usize = 24;
const RUN: usize = 8 * PERIOD;
const MAX_RUNS: usize = 12;
/// A distance that has nothing to do with any width.
const UNRELATED: usize = 61;

pub(super) const fn scratch_len(len: usize) -> usize {
    3 * Arena::room::<u8>(runs(len) * RUN) + Arena::room::<Counts>(1) + Arena::room::<Lanes>(1)
}

const fn runs(len: usize) -> usize {
    let runs = len.div_ceil(6 * RUN);
    if runs < MAX_RUNS { runs } else { MAX_RUNS }
}

/// The layout that should code `content` clearly better than no layout.
pub(super) fn from_content(cpu: Cpu, content: &[u8], mut arena: Arena<'_>) -> Option<Layout> {
    if content.len() < 8 * RUN {
        return None;
    }
    let sample = gather(content, &mut arena);
    let width = cpu.accelerate(
        #[inline(always)]
        || width(sample),
    )?;
    let difference = |size| Transform::Difference { size };
    let transforms: &[Transform] = match width {
        1 => &[difference(1)],
        3 => &[Transform::None, difference(1)],
        2 => &[Transform::None, Transform::Rotate, difference(2)],
        4 => &[Transform::None, Transform::Rotate, difference(4), difference(2), difference(1)],
        _ => &[Transform::None, Transform::Rotate, difference(8), difference(4), difference(2)],
    };
    let mut trial = Trial { cpu, sample, len: content.len(), arena };
    let (size, layout) = trial.best(width, transforms)?;
    // Without planes, nesting finds some of the same patterns.
    (size < trial.size(PLAIN) / 32 * 31).then_some(layout)
}

/// The layout for a known `element`. What is left to find is the alignment, and whether
/// neighbouring integers are close.
pub(super) fn from_element(
    cpu: Cpu,
    element: Element,
    content: &[u8],
    mut arena: Arena<'_>,
) -> Option<Layout> {
    let integers = |size| [Transform::None, Transform::Difference { size }];
    let (width, transforms): (u8, &[Transform]) = match element {
        Element::U8 => (1, &integers(1)),
        Element::I16 => (2, &integers(2)),
        Element::Rgb => (3, &integers(1)),
        Element::I32 => (4, &integers(4)),
        Element::I24 => (3, &integers(1)),
        Element::I64 => (8, &integers(8)),
        Element::Bf16 | Element::F16 => (2, &[Transform::Rotate]),
        Element::F32 => (4, &[Transform::Rotate]),
        Element::F64 => (8, &[Transform::Rotate]),
    };
    if content.len() < RUN {
        return None;
    }
    let sample = gather(content, &mut arena);
    if let &[transform] = transforms {
        return Some(Layout { width, skip: skip(cpu, sample, width), transform });
    }
    let (_, layout) = Trial { cpu, sample, len: content.len(), arena }.best(width, transforms)?;
    (layout != PLAIN).then_some(layout)
}

const PLAIN: Layout = Layout { width: 1, skip: 0, transform: Transform::None };

fn gather<'a>(content: &[u8], arena: &mut Arena<'a>) -> &'a [u8] {
    let runs = arena.take::<[u8; RUN]>(runs(content.len()));
    let starts = histogram::spread(content.len(), runs.len(), RUN);
    for (run, start) in runs.iter_mut().zip(starts) {
        run.copy_from_slice(&content[start - start % PERIOD..][..RUN]);
    }
    runs.as_flattened()
}

/// From 0 for equal bytes to 15 for any two that are far apart.
#[inline(always)]
fn unlikeness(a: u8, b: u8) -> u8 {
    a.wrapping_sub(b).min(b.wrapping_sub(a)).min(15)
}

/// Sums `term` over the last 128 bytes of each run and the bytes `distance` before them, with a
/// sum for each place in 32.
#[inline(always)]
fn sums_by_place(sample: &[u8], distance: usize, term: impl Fn(u8, u8) -> u8) -> [u16; 32] {
    const START: usize = RUN - 128;
    let mut sums = [0_u16; 32];
    for run in sample.as_chunks::<RUN>().0 {
        let mut partial = [0_u8; 32];
        for (now, before) in
            run[START..].chunks_exact(32).zip(run[START - distance..].chunks_exact(32))
        {
            for ((sum, &a), &b) in partial.iter_mut().zip(now).zip(before) {
                *sum += term(a, b);
            }
        }
        for (sum, partial) in sums.iter_mut().zip(partial) {
            *sum += u16::from(partial);
        }
    }
    sums
}

#[inline(always)]
fn sum_pairs(sample: &[u8], distance: usize, term: impl Fn(u8, u8) -> u8) -> u32 {
    sums_by_place(sample, distance, term).iter().map(|&sum| u32::from(sum)).sum()
}

/// The narrowest width that explains most of the likeness in the sample, if there is enough.
#[inline(always)]
fn width(sample: &[u8]) -> Option<u8> {
    let baseline = sum_pairs(sample, UNRELATED, unlikeness);
    let mut gains = [0; WIDTHS.len()];
    for (gain, width) in gains.iter_mut().zip(WIDTHS) {
        *gain = baseline.saturating_sub(sum_pairs(sample, width.into(), unlikeness));
    }
    let best = gains.into_iter().max()?;
    // Text has columns and runs too, but nesting serves those better than planes do.
    let controls = sum_pairs(sample, 0, |byte, _| u8::from(byte < 9 || (14..27).contains(&byte)));
    let enough = if controls == 0 { baseline / 2 } else { baseline / 32 };
    let (width, _) = WIDTHS.into_iter().zip(gains).find(|&(_, gain)| gain >= best - best / 4)?;
    (best > enough).then_some(width)
}

/// The bytes before the first whole element. An element begins where its calm top byte gives way
/// to the restless bottom byte of the next.
fn skip(cpu: Cpu, sample: &[u8], width: u8) -> u8 {
    let width = usize::from(width);
    if !width.is_power_of_two() {
        return 0;
    }
    let sums = cpu.accelerate(
        #[inline(always)]
        || sums_by_place(sample, width, unlikeness),
    );
    let mut unrest = [0; MAX_WIDTH];
    for (place, sum) in sums.into_iter().enumerate() {
        unrest[place & (width - 1)] += i32::from(sum);
    }
    let fall = |skip: &usize| unrest[(skip + width - 1) % width] - unrest[*skip];
    (0..width).min_by_key(fall).unwrap_or(0) as u8
}

/// Estimates from a sample how long `len` bytes are when coded.
struct Trial<'a> {
    cpu: Cpu,
    sample: &'a [u8],
    len: usize,
    arena: Arena<'a>,
}

impl Trial<'_> {
    fn best(&mut self, width: u8, transforms: &[Transform]) -> Option<(usize, Layout)> {
        let skip = skip(self.cpu, self.sample, width);
        let layouts = transforms.iter().map(|&transform| Layout { width, skip, transform });
        layouts.map(|layout| (self.size(layout), layout)).min_by_key(|&(size, _)| size)
    }

    fn size(&mut self, layout: Layout) -> usize {
        let (width, mut arena) = (usize::from(layout.width), self.arena.lend());
        let elements = &self.sample[layout.elements(self.sample.len())];
        let (counts, lanes, planes) = (arena.one(), arena.one(), arena.take(elements.len()));
        planes::split(self.cpu, layout, elements, planes, arena);
        let plane_len = self.len / width;
        let sizes = planes.chunks_exact(elements.len() / width).map(|plane| {
            histogram::count(plane, counts, lanes);
            estimated_len(counts, plane_len).min(plane_len)
        });
        sizes.sum()
    }
}
