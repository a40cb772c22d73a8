//! Reads an array: each channel's planes, which are restored where they lie, and then all joined.

use super::{Decoder, Fault, check};
use crate::block::array::{Layout, MAX_DISTANCES, Transform, in_use};
use crate::block::node::Tag;
use crate::simd::{MAX_WIDTH, MIN_ROW_LEN, Residual};
use crate::{ByteOrder, Damage};
use core::ops::Range;

/// Those of the first planes that are stored, and can be joined from where they stand. A list of
/// all would weigh on a small device's stack while the planes are read.
type Stored<'c> = [Option<&'c [u8]>; if usize::BITS < 64 { 0 } else { MAX_WIDTH }];

impl<'c> Decoder<'c, '_> {
    #[inline(never)]
    pub(super) fn array(&mut self, output: &mut [u8], spare: &mut [u8]) -> Result<(), Fault> {
        let (layout, planes_head) = self.array_head(output)?;
        let elements = layout.elements(output.len());
        self.elements(layout, planes_head, &mut output[elements.clone()], &mut spare[elements])
    }

    /// Reads each channel's transform and planes, and joins them into whole `elements`.
    #[inline(always)]
    pub(super) fn elements(
        &mut self,
        layout: Layout,
        planes_head: Option<[u8; 2]>,
        elements: &mut [u8],
        spare: &mut [u8],
    ) -> Result<(), Fault> {
        // A single plane needs no joining.
        let (planes, other) = if layout.width == 1 { (elements, spare) } else { (spare, elements) };
        let (size, count) = (usize::from(layout.size), planes.len() / usize::from(layout.width));
        let (mut stored, mut rotated): (Stored<'c>, u32) = ([None; _], 0);

        for (channel, planes) in planes.chunks_exact_mut(size * count).enumerate() {
            // Borrowed where it lands, since this frame lies under the deepest tree.
            let transform = self.transform(layout, planes_head, count);
            let transform = transform.as_ref().map_err(|&fault| fault)?;
            let stays = layout.width > 1 && !matches!(transform, Transform::Residual { .. });
            for (index, plane) in (channel * size..).zip(planes.chunks_exact_mut(count)) {
                let is_stored = self.source.0.first() == Some(&Tag::Stored.to_byte());
                match stored.get_mut(index) {
                    Some(place) if stays && is_stored => {
                        *place = Some(&self.source.take(1 + count)?[1..]);
                    }
                    _ => self.node(plane, &mut other[..count])?,
                }
            }
            if self.restore(planes, layout, transform, other) {
                return Ok(());
            }
            if matches!(transform, Transform::Rotate) {
                rotated |= layout.planes_of(channel);
            }
        }
        if layout.width > 1 {
            self.join(planes, &stored, layout, rotated, other);
        }
        Ok(())
    }

    /// Reads up to the first channel, and fills in the bytes that belong to no element. For a
    /// planes node, also returns its head.
    #[inline(never)]
    fn array_head(&mut self, output: &mut [u8]) -> Result<(Layout, Option<[u8; 2]>), Fault> {
        let is_planes = self.enter()? == Tag::Planes;
        let head = [self.source.byte()?, self.source.byte()?];
        let layout = match is_planes {
            true => Layout::from_planes_bytes(head).map(|(layout, _)| layout),
            false => Layout::from_bytes(head),
        };
        let layout = layout.ok_or(Fault::Reserved)?;
        check(output.len() >= usize::from(layout.skip + layout.width), Damage::Length)?;
        self.loose_bytes(output, layout.elements(output.len()))?;
        Ok((layout, is_planes.then_some(head)))
    }

    /// Fills in the bytes before and after the `whole` numbers.
    pub(super) fn loose_bytes(
        &mut self,
        output: &mut [u8],
        whole: Range<usize>,
    ) -> Result<(), Fault> {
        for loose in [0..whole.start, whole.end..output.len()] {
            output[loose.clone()].copy_from_slice(self.source.take(loose.len())?);
        }
        Ok(())
    }

    /// Reads the head of a channel of `count` numbers. In a planes node, that is the node's own.
    #[inline(never)]
    fn transform(
        &mut self,
        layout: Layout,
        planes_head: Option<[u8; 2]>,
        count: usize,
    ) -> Result<Transform, Fault> {
        if let Some(head) = planes_head {
            return Ok(Layout::from_planes_bytes(head).ok_or(Fault::Reserved)?.1);
        }
        match self.source.byte()? {
            Transform::NONE => Ok(Transform::None),
            Transform::ROTATE if layout.can_rotate() => Ok(Transform::Rotate),
            byte @ ..Transform::ROTATE => {
                let mut distances = [0; MAX_DISTANCES];
                for distance in &mut distances[..usize::from(byte & Transform::DISTANCES)] {
                    *distance = self.source.cut(count)? as u32;
                }
                let len = if byte & Transform::CENTRE == 0 { 0 } else { layout.size };
                let centre = self.source.number(len.into())?;
                Ok(Transform::Residual { distances, centre, zigzag: byte & Transform::ZIGZAG != 0 })
            }
            _ => Err(Fault::Reserved),
        }
    }

    /// Undoes a channel's residual. Where that channel is the whole of the `elements`, the same pass
    /// can often join the planes into those. Returns whether it has.
    #[inline(never)]
    fn restore(
        &self,
        planes: &mut [u8],
        layout: Layout,
        transform: &Transform,
        elements: &mut [u8],
    ) -> bool {
        let &Transform::Residual { distances, centre, zigzag } = transform else { return false };
        // Differences can be undone in any order, so all between neighbours take one pass.
        let (size, rounds) =
            (usize::from(layout.size), in_use(distances).filter(|&it| it == 1).count());
        let rows = in_use(distances).filter(|&distance| distance > 1);
        let joins = layout.channels() == 1
            && matches!((size, layout.order), (2 | 4 | 8, ByteOrder::Little))
            && rows.clone().all(|distance| distance * size >= MIN_ROW_LEN);
        self.cpu.restore(
            planes,
            Residual { size, centre, zigzag, rounds },
            joins.then_some(&mut *elements),
        );
        for distance in rows {
            match joins {
                true => self.cpu.add_rows(elements, size, distance),
                false => self.cpu.accumulate(planes, size, distance),
            }
        }
        joins
    }

    #[inline(never)]
    fn join(
        &self,
        decoded: &[u8],
        stored: &Stored<'c>,
        layout: Layout,
        rotated: u32,
        elements: &mut [u8],
    ) {
        let shape = layout.shape(rotated);
        let mut planes: [&[u8]; MAX_WIDTH] = [&[]; _];
        for (index, plane) in decoded.chunks_exact(decoded.len() / shape.width).enumerate() {
            planes[index] = stored.get(index).copied().flatten().unwrap_or(plane);
        }
        self.cpu.join(&planes, shape, elements);
    }
}
