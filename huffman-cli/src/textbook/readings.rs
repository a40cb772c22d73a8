//! The ways to read a string of bits with codewords that are not a prefix code.

/// The codewords as a binary tree in which any node may end some of them.
#[derive(Default)]
struct Node {
    /// Indexes of nodes; the root, 0, stands for none.
    children: [usize; 2],
    symbols: Vec<u32>,
}

/// The first `most` ways to cut `bits` into `codewords`, each a list of indexes into those.
/// Readings that begin with shorter codewords come first.
///
/// There may be exponentially many, and as many dead ends. So a pass from the end marks the places
/// from which the rest can be read, and the search steps only on those. For each reading it takes
/// time in proportion to the bits times the longest codeword.
pub fn list(codewords: &[&str], bits: &[u8], most: usize) -> Vec<Vec<u32>> {
    let trie = plant(codewords);
    let mut readable = vec![false; bits.len() + 1];
    readable[bits.len()] = true;
    for start in (0..bits.len()).rev() {
        readable[start] = matches(&trie, bits, start).any(|(end, _)| readable[end]);
    }
    let step = |start: usize, choice: usize| {
        let live = matches(&trie, bits, start).filter(|&(end, _)| readable[end]);
        live.flat_map(|(end, symbols)| symbols.iter().map(move |&symbol| (end, symbol))).nth(choice)
    };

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

fn plant(codewords: &[&str]) -> Vec<Node> {
    let mut trie = vec![Node::default()];
    for (symbol, codeword) in (0..).zip(codewords) {
        let mut node = 0;
        for bit in codeword.bytes().map(branch) {
            if trie[node].children[bit] == 0 {
                trie[node].children[bit] = trie.len();
                trie.push(Node::default());
            }
            node = trie[node].children[bit];
        }
        trie[node].symbols.push(symbol);
    }
    trie
}

/// Where each codeword that begins at `start` ends, with the symbols that have it.
fn matches<'a>(
    trie: &'a [Node],
    bits: &'a [u8],
    start: usize,
) -> impl Iterator<Item = (usize, &'a [u32])> {
    let nodes = bits[start..].iter().scan(0, |node, &digit| {
        *node = trie[*node].children[branch(digit)];
        (*node != 0).then(|| &trie[*node].symbols[..])
    });
    (start + 1..).zip(nodes).filter(|(_, symbols)| !symbols.is_empty())
}

fn branch(digit: u8) -> usize {
    usize::from(digit == b'1')
}
