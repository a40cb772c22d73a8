//! The page's transforms, undone.

use super::input::little_endian;

/// Each transform, with each width that it allows.
#[rustfmt::skip]
pub const TRANSFORMS: [(u8, usize); 18] = [
    (0, 2), (0, 3), (0, 4), (0, 8),
    (1, 2), (1, 4), (1, 8),
    (2, 1), (2, 2), (2, 3), (2, 4), (2, 8),
    (3, 2), (3, 4), (3, 8),
    (4, 4), (4, 8),
    (5, 8),
];

/// The original elements, end to end.
pub fn elements(planes: &[Vec<u8>], transform: u8) -> Vec<u8> {
    let mut elements = Vec::new();
    let mut previous = vec![0; planes.len()];
    for i in 0..planes[0].len() {
        let transformed: Vec<u8> = planes.iter().map(|plane| plane[i]).collect();
        previous = match transform {
            0 => transformed,
            1 => rotate_right(&transformed),
            _ => add_differences(&previous, &transformed, 1 << (transform - 2)),
        };
        elements.extend(&previous);
    }
    elements
}

fn rotate_right(element: &[u8]) -> Vec<u8> {
    let (number, w) = (little_endian(element), element.len());
    (number >> 1 | (number & 1) << (8 * w - 1)).to_le_bytes()[..w].to_vec()
}

/// Both elements are rows of integers of `size` bytes.
fn add_differences(previous: &[u8], differences: &[u8], size: usize) -> Vec<u8> {
    let add = |(previous, difference)| {
        let written = i128::from(little_endian(difference));
        let v = if written % 2 == 0 { written / 2 } else { -(written + 1) / 2 };
        (i128::from(little_endian(previous)) + v).to_le_bytes().into_iter().take(size)
    };
    previous.chunks(size).zip(differences.chunks(size)).flat_map(add).collect()
}
