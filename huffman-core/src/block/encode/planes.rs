//! Writes an array of numbers as byte planes, each with a code of its own.

use super::sink::{Attempt, Sink};
use super::{Encoder, guess, larger};
use crate::block::arena::Arena;
use crate::block::node::{Layout, Tag, Transform};
use crate::simd::Cpu;

/// The differences that go before the planes borrow the room of the nodes that come after.
pub(super) const fn scratch_len(len: usize) -> usize {
    larger(Arena::room::<u8>(len), guess::scratch_len(len))
}

impl Encoder {
    /// The `content` holds at least one whole element.
    pub(super) fn planes(
        self,
        layout: Layout,
        content: &[u8],
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let range = layout.elements(content.len());
        sink.put(&[Tag::Planes.to_byte()])?;
        sink.put(&layout.to_bytes())?;
        sink.put(&content[..range.start])?;
        sink.put(&content[range.end..])?;

        let planes = arena.take(range.len());
        split(self.cpu, layout, &content[range], planes, arena.lend());
        for plane in planes.chunks_exact(planes.len() / usize::from(layout.width)) {
            self.or_stored(plane, sink, |sink| self.child().bytes(plane, sink, arena.lend()))?;
        }
        Ok(())
    }
}

/// Transforms whole `elements` and lays their planes end to end.
pub(super) fn split(
    cpu: Cpu,
    layout: Layout,
    elements: &[u8],
    planes: &mut [u8],
    mut arena: Arena<'_>,
) {
    match (usize::from(layout.width), layout.transform) {
        (1, Transform::Difference { .. }) => cpu.subtract(elements, 1, 1, planes),
        (1, _) => planes.copy_from_slice(elements),
        (width, Transform::Difference { size }) => {
            let differences = arena.take(elements.len());
            cpu.subtract(elements, width, size.into(), differences);
            cpu.split(differences, width, false, planes);
        }
        (width, transform) => cpu.split(elements, width, transform == Transform::Rotate, planes),
    }
}
