//! Writes an array of numbers as byte planes, each with a code of its own.

use super::Encoder;
use super::recipe::Recipe;
use super::sink::{Attempt, Sink};
use crate::block::arena::Arena;
use crate::block::array::{Transform, in_use};
use crate::block::node::Tag;

impl Encoder {
    /// The `content` holds more elements than any distance.
    pub(super) fn array(
        self,
        recipe: &Recipe,
        content: &[u8],
        sink: &mut Sink<'_>,
        arena: Arena<'_>,
    ) -> Attempt {
        let (layout, as_planes) = (recipe.layout, recipe.as_planes());
        let range = layout.elements(content.len());
        sink.put(&[if as_planes.is_some() { Tag::Planes } else { Tag::Array }.to_byte()])?;
        sink.put(&as_planes.unwrap_or(layout.to_bytes()))?;
        sink.put(&content[..range.start])?;
        sink.put(&content[range.end..])?;
        self.elements(recipe, as_planes.is_none(), &content[range], sink, arena)
    }

    /// Writes each channel of whole `elements`: its transform, and its planes.
    pub(super) fn channels(
        self,
        recipe: &Recipe,
        elements: &[u8],
        sink: &mut Sink<'_>,
        arena: Arena<'_>,
    ) -> Attempt {
        self.elements(recipe, true, elements, sink, arena)
    }

    /// The same, but with no transforms among the planes unless it `names_transforms`.
    fn elements(
        self,
        recipe: &Recipe,
        names_transforms: bool,
        elements: &[u8],
        sink: &mut Sink<'_>,
        mut arena: Arena<'_>,
    ) -> Attempt {
        let (layout, planes) = (recipe.layout, arena.take(elements.len()));
        let channels = recipe.transforms().iter().enumerate();
        let rotated = channels.filter(|&(_, &transform)| transform == Transform::Rotate);
        let shape = layout.shape(rotated.map(|(channel, _)| layout.planes_of(channel)).sum());
        match shape.width {
            1 => planes.copy_from_slice(elements),
            _ => self.cpu.split(elements, shape, planes),
        }
        let count = planes.len() / shape.width;
        for (planes, &transform) in planes.chunks_mut(shape.size * count).zip(recipe.transforms()) {
            if names_transforms {
                write_transform(transform, shape.size, count, sink)?;
            }
            if let Transform::Residual { distances, centre, zigzag } = transform {
                for distance in in_use(distances) {
                    self.cpu.subtract(planes, shape.size, distance);
                }
                self.cpu.centre(planes, shape.size, centre, zigzag);
            }
            for plane in planes.chunks(count) {
                self.child().plane(plane, sink, arena.lend())?;
            }
        }
        Ok(())
    }
}

fn write_transform(
    transform: Transform,
    size: usize,
    count: usize,
    sink: &mut Sink<'_>,
) -> Attempt {
    let Transform::Residual { distances, centre, zigzag } = transform else {
        return sink.put(&[if transform == Transform::None {
            Transform::NONE
        } else {
            Transform::ROTATE
        }]);
    };
    let mut distances = in_use(distances);
    let (centred, len) = if centre == 0 { (0, 0) } else { (Transform::CENTRE, size) };
    let zigzag = if zigzag { Transform::ZIGZAG } else { 0 };
    sink.put(&[zigzag | centred | distances.clone().count() as u8])?;
    distances.try_for_each(|distance| sink.field(distance, count))?;
    sink.put(&centre.to_le_bytes()[..len])
}
