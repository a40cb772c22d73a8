//! Trees on their side, a node to a line, so that any size fits a terminal's width.

use super::{DUMMY, Scene, queue};
use crate::textbook::model::{Kind, Model};
use crate::textbook::spelling::escape;
use std::io::{self, Write};

pub fn write(model: &Model, scenes: &[Scene], out: &mut impl Write) -> io::Result<()> {
    for scene in scenes {
        if let Some(caption) = scene.caption.as_ref().filter(|_| scene.is_step) {
            let gap = if scene.newest.is_some() { "\n" } else { "" };
            writeln!(out, "{gap}{caption}\nQueue: {}", queue(model, scene))?;
        }
        for &root in &scene.roots {
            write_tree(model, root, scene.is_final(), out)?;
        }
        if let Some(verdict) = scene.caption.as_ref().filter(|_| !scene.is_step) {
            writeln!(out, "\n{verdict}")?;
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
    // For each node from the root down to the current one, whether a sibling is still to come.
    let mut path = Vec::new();
    for visit in model.walk(root) {
        path.truncate(visit.depth.saturating_sub(1));
        for &goes_on in &path {
            out.write_all(if goes_on { "│    " } else { "     " }.as_bytes())?;
        }
        if visit.depth > 0 {
            let goes_on = visit.digit + 1 < model.radix.get();
            write!(out, "{}─{}─ ", if goes_on { '├' } else { '└' }, visit.digit)?;
            path.push(goes_on);
        }
        let weight = model.weight(visit.node);
        match model.nodes[visit.node].kind {
            Kind::Branch(_) => writeln!(out, "{}", if weight.is_empty() { "•" } else { &weight })?,
            Kind::Dummy => writeln!(out, "({DUMMY})")?,
            Kind::Leaf(symbol) => {
                let symbol = &model.symbols[symbol];
                let (equals, code) =
                    if with_codes { (" = ", symbol.code.as_str()) } else { ("", "") };
                let weight = if weight.is_empty() { weight } else { format!(" ({weight})") };
                writeln!(out, "{}{weight}{equals}{code}", escape(&symbol.bytes))?;
            }
        }
    }
    Ok(())
}
