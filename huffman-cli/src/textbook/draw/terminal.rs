//! Trees on their side, a node to a line, so that any size fits a terminal's width.

use super::{Scene, queue};
use crate::textbook::model::{Kind, Model};
use crate::textbook::table::spelling::escape;
use std::io::{self, Write};

pub fn write(model: &Model, scenes: &[Scene], out: &mut impl Write) -> io::Result<()> {
    for scene in scenes {
        if let Some(caption) = &scene.caption {
            let gap = if scene.newest.is_some() { "\n" } else { "" };
            writeln!(out, "{gap}{caption}\nQueue: {}", queue(model, scene))?;
        }
        for &root in &scene.roots {
            write_tree(model, root, scene.is_final(), out)?;
        }
    }
    Ok(())
}

fn write_tree(
    model: &Model,
    root: usize,
    with_codes: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    // The bits from the root down to the current node.
    let mut path = Vec::new();
    for visit in model.walk(root) {
        path.truncate(visit.depth.saturating_sub(1));
        for &bit in &path {
            out.write_all(if bit == 0 { "│    " } else { "     " }.as_bytes())?;
        }
        if visit.depth > 0 {
            out.write_all(if visit.bit == 0 { "├─0─ " } else { "└─1─ " }.as_bytes())?;
            path.push(visit.bit);
        }
        let weight = model.weight(visit.node);
        match model.nodes[visit.node].kind {
            Kind::Branch(_) => writeln!(out, "{weight}")?,
            Kind::Leaf(symbol) => {
                let symbol = &model.symbols[symbol];
                let (equals, code) =
                    if with_codes { (" = ", symbol.code.as_str()) } else { ("", "") };
                writeln!(out, "{} ({weight}){equals}{code}", escape(&symbol.bytes))?;
            }
        }
    }
    Ok(())
}
