//! `huffman tree`: the finished tree, or the forest after each merge, in four formats.

mod dot;
mod json;
mod placement;
mod svg;
mod terminal;

use super::model::{Kind, Model};
use super::spelling;
use super::verdict::Verdict;
use crate::failure::Failure;
use std::io::Write;

/// The most symbols in a drawing.
const MAX_SYMBOLS: usize = 10_000;
/// The most symbols with `--steps`, whose output grows with their square.
const MAX_STEP_SYMBOLS: usize = 256;
/// Pictures cut longer symbols short.
const MAX_LABEL_CHARS: usize = 24;

/// What a leaf without a symbol is called.
const DUMMY: &str = "unused";

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    Text,
    Svg,
    Dot,
    Json,
}

/// One state of the algorithm.
struct Scene {
    /// What has just happened, or the verdict on a given code.
    caption: Option<String>,
    /// Whether this is one of several steps, which show the queue.
    is_step: bool,
    /// The queue: the roots of the forest, lightest first.
    roots: Vec<usize>,
    /// The node that has just been made.
    newest: Option<usize>,
}

impl Scene {
    /// Codewords are known only once a single tree is left.
    fn is_final(&self) -> bool {
        self.roots.len() == 1
    }
}

pub fn tree(
    model: &Model,
    steps: bool,
    verdict: Option<Verdict>,
    format: Format,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let (limit, what) =
        if steps { (MAX_STEP_SYMBOLS, "--steps") } else { (MAX_SYMBOLS, "a drawing") };
    let count = model.symbols.len();
    if count > limit {
        return Err(Failure::Data(format!(
            "{what} takes at most {limit} symbols, and there are {count}"
        )));
    }
    let scenes = if steps {
        merges(model)
    } else {
        vec![Scene {
            caption: verdict.as_ref().map(Verdict::to_string),
            is_step: false,
            roots: vec![model.root()],
            newest: None,
        }]
    };
    Ok(match format {
        Format::Text => terminal::write(model, &scenes, out),
        Format::Svg => svg::write(model, &scenes, out),
        Format::Dot => dot::write(model, &scenes, out),
        Format::Json => json::write(model, &scenes, verdict.as_ref(), out),
    }?)
}

/// The leaves alone, then a scene for each merge.
fn merges(model: &Model) -> Vec<Scene> {
    let branches = || (0..model.nodes.len()).filter_map(|node| Some((node, model.children(node)?)));
    // Ties are listed in the order they leave the queue, so the next merge is always of the first ones.
    let mut turn = vec![usize::MAX; model.nodes.len()];
    for (order, &node) in (1..).zip(branches().flat_map(|(_, children)| children)) {
        turn[node] = if matches!(model.nodes[node].kind, Kind::Dummy) { 0 } else { order };
    }
    let mut roots: Vec<_> =
        (0..model.nodes.len()).filter(|&node| model.children(node).is_none()).collect();
    roots.sort_by_key(|&node| turn[node]);
    let mut scenes = vec![Scene {
        caption: Some("Start".into()),
        is_step: true,
        roots: roots.clone(),
        newest: None,
    }];
    for (node, children) in branches() {
        let terms: Vec<_> =
            roots.splice(..children.len(), [node]).map(|term| model.weight(term)).collect();
        roots.sort_by_key(|&node| turn[node]);
        let caption =
            format!("Merge {}: {} = {}", scenes.len(), terms.join(" + "), model.weight(node));
        scenes.push(Scene {
            caption: Some(caption),
            is_step: true,
            roots: roots.clone(),
            newest: Some(node),
        });
    }
    scenes
}

/// A symbol as pictures show it: escaped, but with `␣` for a space, and cut short if it is long.
fn label(symbol: &[u8]) -> String {
    let words = symbol
        .split(|&byte| byte == b' ')
        .map(|word| spelling::escape(word).replace('␣', "\\u{2423}"));
    let label = words.collect::<Vec<_>>().join("␣");
    match label.char_indices().nth(MAX_LABEL_CHARS) {
        Some(_) => label.chars().take(MAX_LABEL_CHARS - 1).chain(['…']).collect(),
        None => label,
    }
}

/// A node as an item of the queue: `a:5` for a leaf, `14` for a tree.
fn queue_item(model: &Model, node: usize) -> String {
    match model.nodes[node].kind {
        Kind::Leaf(symbol) => {
            format!("{}:{}", label(&model.symbols[symbol].bytes), model.weight(node))
        }
        Kind::Dummy => format!("{DUMMY}:0"),
        Kind::Branch(_) => model.weight(node),
    }
}

fn queue(model: &Model, scene: &Scene) -> String {
    scene.roots.iter().map(|&node| queue_item(model, node)).collect::<Vec<_>>().join("  ")
}
