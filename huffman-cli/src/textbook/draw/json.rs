//! Trees for scripts. The nodes form a flat list, so depth is no trouble for any parser.

use super::Scene;
use crate::textbook::json;
use crate::textbook::model::{Kind, Model};
use serde_json::json;
use std::io::{self, Write};

pub fn write(model: &Model, scenes: &[Scene], out: &mut impl Write) -> io::Result<()> {
    let nodes = model.nodes.iter().enumerate().map(|(id, node)| {
        let weight = json::quantity(node.weight.into(), model.unit);
        match node.kind {
            Kind::Leaf(symbol) => {
                let symbol = &model.symbols[symbol];
                json!({"id": id, "weight": weight, "symbol": json::symbol(&symbol.bytes), "code": symbol.code})
            }
            Kind::Branch([left, right]) => json!({"id": id, "weight": weight, "left": left, "right": right}),
        }
    });
    let mut tree = json!({"root": model.root(), "nodes": nodes.collect::<Vec<_>>()});
    if scenes.iter().any(|scene| scene.caption.is_some()) {
        tree["steps"] = scenes
            .iter()
            .map(|scene| json!({"merged": scene.newest, "queue": scene.roots}))
            .collect();
    }
    json::write(&tree, out)
}
