//! The page's array node.

use super::input::{Input, little_endian};
use super::{Feature, Place, Result, Tally, must, node, reserved_unless};

pub const SIZES: [usize; 5] = [1, 2, 3, 4, 8];

/// Reads the node after its tag.
pub fn read(input: &mut Input, n: usize, place: Place, tally: &mut Tally) -> Result<Vec<u8>> {
    must(place.depth == 0, "an array has depth 0")?;
    let (first, second) = (usize::from(input.byte()?), usize::from(input.byte()?));
    let (w, s, k, big_endian) = (first % 32 + 1, first / 32 + 1, second % 128, second >= 128);
    reserved_unless(SIZES.contains(&s) && w % s == 0 && k < w && !(big_endian && s == 1))?;
    must(k + w <= n, "there is at least one element")?;
    let e = (n - k) / w;
    let (skipped, tail) = (input.bytes(k)?, input.bytes(n - k - e * w)?);
    tally.insert(Feature::Numbers { size: s, big_endian });
    tally.insert(Feature::WidthOver(w.next_power_of_two() / 2));

    let mut elements = vec![Vec::new(); e];
    for _ in 0..w / s {
        for (element, number) in elements.iter_mut().zip(channel(input, e, s, place, tally)?) {
            let mut bytes = number.to_le_bytes()[..s].to_vec();
            if big_endian {
                bytes.reverse();
            }
            element.extend(bytes);
        }
    }
    Ok([skipped, &elements.concat(), tail].concat())
}

pub fn channel(
    input: &mut Input,
    e: usize,
    s: usize,
    place: Place,
    tally: &mut Tally,
) -> Result<Vec<i128>> {
    let t = input.byte()?;
    reserved_unless(t < 16 || (t == 16 && s.is_multiple_of(2)))?;
    let distances: Vec<usize> = (0..t & 3).map(|_| input.cut(e)).collect::<Result<_>>()?;
    let centre = if t & 4 != 0 { little_endian(input.bytes(s)?) } else { 0 };
    tally.insert(Feature::ChannelTransform(t));
    tally.extend(distances.iter().map(|&d| Feature::Distance { far: d > 64 }));

    let mut numbers = vec![0_i128; e];
    for j in 0..s {
        let plane = node::node(input, e, place.child(), tally)?;
        numbers.iter_mut().zip(plane).for_each(|(x, byte)| *x += i128::from(byte) << (8 * j));
    }
    let modulus = 1_i128 << (8 * s);
    for x in &mut numbers {
        if t == 16 {
            *x = *x / 2 + *x % 2 * modulus / 2;
        } else if t & 8 != 0 {
            *x = if *x % 2 == 0 { *x / 2 } else { -(*x + 1) / 2 };
        }
        *x = (*x + i128::from(centre)).rem_euclid(modulus);
    }
    for d in distances.into_iter().rev() {
        (d..e).for_each(|i| numbers[i] = (numbers[i] + numbers[i - d]) % modulus);
    }
    Ok(numbers)
}
