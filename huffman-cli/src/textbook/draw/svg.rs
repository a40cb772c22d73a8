//! Trees as SVG, with the scenes one under another.
//!
//! All labels are set in a monospaced font, so their widths are known without measuring. Styles are
//! plain attributes, which slide programs keep when they import the picture.

use super::placement::{Placement, place};
use super::{DUMMY, Scene, label, queue_item};
use crate::textbook::model::{Kind, Model};
use huffman_core::tree::Radix;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

const MARGIN: usize = 24;
/// The space between neighbours.
const GAP: usize = 16;
const LEVEL_HEIGHT: usize = 88;
/// The upright end of an edge, in a tree that is not binary.
const DROP: usize = 36;
const BRANCH_HEIGHT: usize = 44;
const LEAF_HEIGHT: usize = 56;
const CAPTION_HEIGHT: usize = 36;
const QUEUE_HEIGHT: usize = 28;
/// A long codeword is folded into lines of this many bits.
const BITS_PER_LINE: usize = 8;
const LINE_HEIGHT: usize = 18;

const INK: &str = "#1f2937";
const EDGE: &str = "#64748b";
/// For even digits and odd ones.
const DIGIT_COLOURS: [&str; 2] = ["#1d4ed8", "#c2410c"];

/// Fill and outline.
type Paint = (&'static str, &'static str);
const BRANCH: Paint = ("#f1f5f9", "#475569");
const LEAF: Paint = ("#dbeafe", "#1e40af");
const UNUSED: Paint = ("white", "#94a3b8");
const NEWEST: Paint = ("#fde68a", "#b45309");

/// A font size in pixels.
#[derive(Clone, Copy)]
struct Font(usize);

const LARGE: Font = Font(20);
const MEDIUM: Font = Font(17);
const SMALL: Font = Font(15);

impl Font {
    /// No common monospaced font is wider than 0.62 of its size.
    fn width(self, text: &str) -> usize {
        (text.width() * self.0 * 62).div_ceil(100)
    }
}

pub fn write(model: &Model, scenes: &[Scene], out: &mut impl Write) -> io::Result<()> {
    let mut canvas = Canvas { model, body: Vec::new(), width: 0, top: MARGIN };
    for scene in scenes {
        if let Some(caption) = &scene.caption {
            canvas.heading(caption, scene)?;
        }
        canvas.forest(scene)?;
    }
    let (width, height) = (canvas.width + 2 * MARGIN, canvas.top);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" text-anchor="middle">"#
    )?;
    writeln!(out, "<title>Huffman tree</title>")?;
    writeln!(out, r#"<rect width="{width}" height="{height}" fill="white"/>"#)?;
    out.write_all(&canvas.body)?;
    writeln!(out, "</svg>")
}

struct Canvas<'a> {
    model: &'a Model,
    body: Vec<u8>,
    /// The width used so far, without the margins.
    width: usize,
    /// Where the next part begins.
    top: usize,
}

impl Canvas<'_> {
    /// The caption, and the queue as a row of tiles.
    fn heading(&mut self, caption: &str, scene: &Scene) -> io::Result<()> {
        if scene.newest.is_some() {
            writeln!(
                self.body,
                r##"<rect y="{}" width="100%" height="1" fill="#cbd5e1"/>"##,
                self.top
            )?;
            self.top += MARGIN;
        }
        let start = r#" text-anchor="start""#;
        self.text(
            (MARGIN, self.top + LARGE.0 / 2),
            LARGE,
            INK,
            &format!(r#"{start} font-weight="bold""#),
            caption,
        )?;
        self.width = self.width.max(LARGE.width(caption));
        if !scene.is_step {
            self.top += CAPTION_HEIGHT;
            return Ok(());
        }
        let y = self.top + CAPTION_HEIGHT + QUEUE_HEIGHT / 2;
        self.text((MARGIN, y), SMALL, EDGE, start, "Queue")?;
        let mut x = MARGIN + SMALL.width("Queue") + GAP / 2;
        for &node in &scene.roots {
            let item = queue_item(self.model, node);
            let width = SMALL.width(&item) + GAP;
            self.tile(
                (x + width / 2, y - QUEUE_HEIGHT / 2),
                (width, QUEUE_HEIGHT),
                4,
                self.paint(node, scene),
            )?;
            self.text((x + width / 2, y), SMALL, INK, "", &item)?;
            x += width + GAP / 2;
        }
        self.width = self.width.max(x - MARGIN);
        self.top += CAPTION_HEIGHT + QUEUE_HEIGHT + MARGIN;
        Ok(())
    }

    fn forest(&mut self, scene: &Scene) -> io::Result<()> {
        let Placement { places, nodes, width } =
            place(self.model, &scene.roots, |node| self.room(node, scene));
        let top = self.top;
        let top_centre =
            |node: usize| (MARGIN + places[node].x, top + places[node].level * LEVEL_HEIGHT);
        for &node in &nodes {
            for (digit, &child) in self.model.children(node).into_iter().flatten().enumerate() {
                self.edge(top_centre(node), top_centre(child), digit)?;
            }
        }
        for &node in &nodes {
            let bottom = self.node(node, top_centre(node), scene)?;
            self.top = self.top.max(bottom + MARGIN);
        }
        self.width = self.width.max(width);
        Ok(())
    }

    /// A line from the parent's centre to the child's top, with its digit on the part that shows.
    fn edge(
        &mut self,
        parent: (usize, usize),
        (x2, y2): (usize, usize),
        digit: usize,
    ) -> io::Result<()> {
        let (x1, y1) = (parent.0, parent.1 + BRANCH_HEIGHT / 2);
        let stroke = format!(r#"stroke="{EDGE}" stroke-width="2""#);
        let (x, y) = if self.model.radix == Radix::BINARY {
            writeln!(self.body, r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" {stroke}/>"#)?;
            ((2 * x1 + 3 * x2) / 5, (2 * y1 + 3 * y2) / 5)
        } else {
            // The lines of a wide fan lie close together, so each turns down before its digit.
            let points = format!("{x1},{y1} {x2},{} {x2},{y2}", y2 - DROP);
            writeln!(self.body, r#"<polyline points="{points}" fill="none" {stroke}/>"#)?;
            (x2, y2 - DROP / 2)
        };
        writeln!(self.body, r#"<circle cx="{x}" cy="{y}" r="11" fill="white"/>"#)?;
        self.text(
            (x, y),
            MEDIUM,
            DIGIT_COLOURS[digit % 2],
            r#" font-weight="bold""#,
            &digit.to_string(),
        )
    }

    /// Draws a node, and returns where it ends.
    fn node(&mut self, node: usize, (x, y): (usize, usize), scene: &Scene) -> io::Result<usize> {
        let model = self.model;
        let (width, paint, weight) =
            (self.node_width(node), self.paint(node, scene), model.weight(node));
        if matches!(model.nodes[node].kind, Kind::Dummy) {
            self.tile((x, y), (width, LEAF_HEIGHT), 6, paint)?;
            self.text((x, y + LEAF_HEIGHT / 2), SMALL, EDGE, "", DUMMY)?;
            return Ok(y + LEAF_HEIGHT);
        }
        let Kind::Leaf(symbol) = model.nodes[node].kind else {
            self.tile((x, y), (width, BRANCH_HEIGHT), BRANCH_HEIGHT / 2, paint)?;
            self.text((x, y + BRANCH_HEIGHT / 2), MEDIUM, INK, "", &weight)?;
            return Ok(y + BRANCH_HEIGHT);
        };
        let symbol = &model.symbols[symbol];
        self.tile((x, y), (width, LEAF_HEIGHT), 6, paint)?;
        let middle = if weight.is_empty() { LEAF_HEIGHT / 2 } else { 18 };
        self.text((x, y + middle), LARGE, INK, r#" font-weight="bold""#, &label(&symbol.bytes))?;
        self.text((x, y + 42), SMALL, INK, "", &weight)?;
        let mut bottom = y + LEAF_HEIGHT;
        if scene.is_final() {
            for start in (0..symbol.code.len()).step_by(BITS_PER_LINE) {
                let bits = &symbol.code[start..symbol.code.len().min(start + BITS_PER_LINE)];
                bottom += LINE_HEIGHT;
                self.text((x, bottom - 4), SMALL, LEAF.1, "", bits)?;
            }
        }
        Ok(bottom)
    }

    fn node_width(&self, node: usize) -> usize {
        let weight = self.model.weight(node);
        let content = match self.model.nodes[node].kind {
            Kind::Leaf(symbol) => {
                LARGE.width(&label(&self.model.symbols[symbol].bytes)).max(SMALL.width(&weight))
            }
            Kind::Dummy => SMALL.width(DUMMY),
            Kind::Branch(_) => MEDIUM.width(&weight),
        };
        (content + 12).max(BRANCH_HEIGHT)
    }

    /// The width of a node with the codeword under it and the gap beside it.
    fn room(&self, node: usize, scene: &Scene) -> usize {
        let code = match self.model.nodes[node].kind {
            Kind::Leaf(symbol) if scene.is_final() => self.model.symbols[symbol].code.as_str(),
            _ => "",
        };
        self.node_width(node).max(SMALL.width(&code[..code.len().min(BITS_PER_LINE)])) + GAP
    }

    fn paint(&self, node: usize, scene: &Scene) -> Paint {
        match self.model.nodes[node].kind {
            _ if scene.newest == Some(node) => NEWEST,
            Kind::Leaf(_) => LEAF,
            Kind::Dummy => UNUSED,
            Kind::Branch(_) => BRANCH,
        }
    }

    /// A rounded box, placed by the centre of its top.
    fn tile(
        &mut self,
        (x, y): (usize, usize),
        (width, height): (usize, usize),
        radius: usize,
        (fill, stroke): Paint,
    ) -> io::Result<()> {
        let x = x - width / 2;
        writeln!(
            self.body,
            r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}" fill="{fill}" stroke="{stroke}" stroke-width="1.5"/>"#
        )
    }

    /// A line of text whose digits are centred on `y`. Not every renderer knows `dominant-baseline`.
    fn text(
        &mut self,
        (x, y): (usize, usize),
        Font(size): Font,
        fill: &str,
        attributes: &str,
        text: &str,
    ) -> io::Result<()> {
        let y = y + size * 36 / 100;
        let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        writeln!(
            self.body,
            r#"<text x="{x}" y="{y}" font-size="{size}" fill="{fill}"{attributes}>{text}</text>"#
        )
    }
}
