//! Generated arrays of the kinds that maps are for.

use crate::data::Source;
use huffman_core::{ByteOrder, Element, Options};

/// `n` bytes of decimals, multiples or few-valued numbers, and `options` with their layout.
pub fn mappable(source: &mut Source, n: usize, options: Options) -> (Vec<u8>, Options) {
    use Element::*;
    let (element, size) = [(F32, 4), (F64, 8), (I16, 2), (I32, 4), (I64, 8)][source.below(5)];
    let channels = [1, 1, 1, 2, 3, 40][source.below(6)];
    let order = [ByteOrder::Little, ByteOrder::Big][source.below(2)];
    let e = n.div_ceil(size * channels);
    let column = |_| match (source.below(4), element) {
        (0, _) => few_valued(source, e),
        (1, I16 | I32 | I64) => running_sums(few_valued(source, e)),
        (_, I16 | I32 | I64) => multiples(source, e),
        _ => decimals(source, e, size),
    };
    let columns: Vec<Vec<u64>> = (0..channels).map(column).collect();
    let numbers = (0..e).flat_map(|i| columns.iter().map(move |column| column[i]));
    let mut bytes: Vec<u8> = numbers.flat_map(|x| x.to_le_bytes().into_iter().take(size)).collect();
    if order == ByteOrder::Big {
        bytes.chunks_mut(size).for_each(<[u8]>::reverse);
    }
    bytes.truncate(n);
    (bytes, options.element(element).channels(channels).byte_order(order))
}

fn any_number(source: &mut Source) -> u64 {
    u64::from_le_bytes(source.noise(8).try_into().unwrap())
}

fn running_sums(mut numbers: Vec<u64>) -> Vec<u64> {
    (1..numbers.len()).for_each(|i| numbers[i] = numbers[i].wrapping_add(numbers[i - 1]));
    numbers
}

/// Integers of either sign that wander by small steps.
fn wandering(source: &mut Source, e: usize) -> Vec<u64> {
    let step = 4 << source.below(8);
    running_sums((0..e).map(|_| (source.below(2 * step + 1) as i64 - step as i64) as u64).collect())
}

fn few_valued(source: &mut Source, e: usize) -> Vec<u64> {
    let values: Vec<u64> = (0..[3, 20, 300][source.below(3)]).map(|_| any_number(source)).collect();
    (0..e).map(|_| values[source.below(values.len())]).collect()
}

fn multiples(source: &mut Source, e: usize) -> Vec<u64> {
    let (offset, divisor) = (source.below(1000) as u64, [7, 10, 60, 1000][source.below(4)]);
    wandering(source, e).into_iter().map(|q| q.wrapping_mul(divisor).wrapping_add(offset)).collect()
}

/// The bits of floats with few digits. In some columns, a few are a place off or are anything.
fn decimals(source: &mut Source, e: usize, size: usize) -> Vec<u64> {
    let (scale, flawed) = ([10.0, 100.0, 1000.0, 64.0][source.below(4)], source.below(2) == 0);
    let integers = wandering(source, e);
    let float = |integer: u64| {
        let float = integer as i64 as f64 / scale;
        let bits = if size == 4 { (float as f32).to_bits().into() } else { float.to_bits() };
        match source.below(40) {
            0 if flawed => any_number(source),
            1..4 if flawed => bits + 1,
            _ => bits,
        }
    };
    integers.into_iter().map(float).collect()
}
