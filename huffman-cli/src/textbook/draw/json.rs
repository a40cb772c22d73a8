//! Trees for scripts. The nodes form a flat list, so depth is no trouble for any parser.

use super::Scene;
use crate::textbook::json;
use crate::textbook::model::{Kind, Model};
use crate::textbook::verdict::Verdict;
use serde_json::json;
use std::io::{self, Write};

pub fn write(
    model: &Model,
    scenes: &[Scene],
    verdict: Option<&Verdict>,
    out: &mut impl Write,
) -> io::Result<()> {
    let nodes = model.nodes.iter().enumerate().map(|(id, node)| {
        let weight = model.unit.map(|unit| json::quantity(node.weight.into(), unit));
        match &node.kind {
            &Kind::Leaf(symbol) => {
                let symbol = &model.symbols[symbol];
                json!({"id": id, "weight": weight, "symbol": json::symbol(&symbol.bytes), "code": symbol.code})
            }
            Kind::Dummy => json!({"id": id, "weight": weight, "unused": true}),
            Kind::Branch(children) => match children[..] {
                [left, right] => json!({"id": id, "weight": weight, "left": left, "right": right}),
                _ => json!({"id": id, "weight": weight, "children": children}),
            },
        }
    });
    let mut tree = json!({"root": model.root(), "nodes": nodes.collect::<Vec<_>>()});
    if let Some(verdict) = verdict {
        verdict.add_to(&mut tree);
    }
    if scenes.iter().any(|scene| scene.is_step) {
        tree["steps"] = scenes
            .iter()
            .map(|scene| json!({"merged": scene.newest, "queue": scene.roots}))
            .collect();
    }
    json::write(&tree, out)
}
