//! Trees for Graphviz: one graph for each scene.

use super::{DUMMY, Scene, label, queue};
use crate::textbook::model::{Kind, Model};
use std::io::{self, Write};

pub fn write(model: &Model, scenes: &[Scene], out: &mut impl Write) -> io::Result<()> {
    for scene in scenes {
        writeln!(out, "digraph huffman {{")?;
        writeln!(out, "  graph [ordering=out, labelloc=t, fontname=Helvetica];")?;
        writeln!(out, "  node [fontname=Helvetica];")?;
        writeln!(out, "  edge [fontname=Helvetica, arrowhead=none];")?;
        if let Some(caption) = &scene.caption {
            let queue =
                scene.is_step.then(|| format!("\\nQueue: {}", escape(&queue(model, scene))));
            writeln!(out, "  label=\"{}{}\";", escape(caption), queue.unwrap_or_default())?;
        }
        for visit in scene.roots.iter().flat_map(|&root| model.walk(root)) {
            let (node, weight) = (visit.node, model.weight(visit.node));
            match &model.nodes[node].kind {
                &Kind::Leaf(symbol) => {
                    let symbol = &model.symbols[symbol];
                    let code = if scene.is_final() {
                        format!("\\n{}", symbol.code)
                    } else {
                        String::new()
                    };
                    let name = escape(&label(&symbol.bytes));
                    writeln!(out, "  n{node} [shape=box, label=\"{name}\\n{weight}{code}\"];")?;
                }
                Kind::Dummy => {
                    writeln!(out, "  n{node} [shape=box, style=dashed, label=\"{DUMMY}\"];")?
                }
                Kind::Branch(children) => {
                    let style = if scene.newest == Some(node) {
                        ", style=filled, fillcolor=gold"
                    } else {
                        ""
                    };
                    writeln!(out, "  n{node} [label=\"{weight}\"{style}];")?;
                    for (digit, child) in children.iter().enumerate() {
                        writeln!(out, "  n{node} -> n{child} [label=\" {digit}\"];")?;
                    }
                }
            }
        }
        writeln!(out, "}}")?;
    }
    Ok(())
}

/// Graphviz reads both backslash escapes and HTML entities in a quoted label.
fn escape(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
