//! The ways to read a string of bits with codewords that are not a prefix code.

use super::code::Sorted;

/// The first `most` ways to cut `bits` into `codewords`, each a list of indexes of symbols.
/// Readings that begin with shorter codewords come first.
///
/// There may be exponentially many, and as many dead ends. So a pass from the end marks the places
/// from which the rest can be read, and the search steps only on those. For each reading it takes
/// time in proportion to the bits times the longest codeword.
pub fn list(codewords: &Sorted, bits: &[u8], most: usize) -> Vec<Vec<u32>> {
    let matches = |start: usize| {
        codewords.prefixes(&bits[start..]).map(move |(word, symbol)| (start + word.len(), symbol))
    };
    let mut readable = vec![false; bits.len() + 1];
    readable[bits.len()] = true;
    for start in (0..bits.len()).rev() {
        readable[start] = matches(start).any(|(end, _)| readable[end]);
    }
    let step =
        |start: usize, choice: usize| matches(start).filter(|&(end, _)| readable[end]).nth(choice);

    let mut readings = Vec::new();
    // For each symbol of the reading so far: where it starts, which choice it was there, and itself.
    let mut trail: Vec<(usize, usize, u32)> = Vec::new();
    let (mut start, mut choice) = (0, 0);
    while readings.len() < most {
        if let Some((end, symbol)) = step(start, choice) {
            trail.push((start, choice, symbol));
            (start, choice) = (end, 0);
            continue;
        }
        if start == bits.len() {
            readings.push(trail.iter().map(|&(.., symbol)| symbol).collect());
        }
        let Some((earlier, taken, _)) = trail.pop() else { break };
        (start, choice) = (earlier, taken + 1);
    }
    readings
}
