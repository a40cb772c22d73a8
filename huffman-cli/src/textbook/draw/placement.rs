//! Where the nodes of a forest go.
//!
//! Each leaf gets a column of its own, in order, and each branch stands midway between its
//! outer children, a level above them. A subtree thus keeps to its own columns, and nothing overlaps as
//! long as every column is as wide as its leaf and as the widest branch.

use crate::textbook::model::Model;

/// A node's centre line, in pixels from the left, and its level below the roots.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub x: usize,
    pub level: usize,
}

pub struct Placement {
    /// Indexed by node.
    pub places: Vec<Place>,
    /// The nodes of the forest, parents first.
    pub nodes: Vec<usize>,
    pub width: usize,
}

/// Places the trees under `roots` side by side. `room` is the width that a node needs.
pub fn place(model: &Model, roots: &[usize], room: impl Fn(usize) -> usize) -> Placement {
    let mut places = vec![Place::default(); model.nodes.len()];
    let (mut nodes, mut width) = (Vec::new(), 0);
    for &root in roots {
        let branches = model.walk(root).filter(|visit| model.children(visit.node).is_some());
        let narrowest_column = branches.map(|visit| room(visit.node)).max().unwrap_or(0);
        for visit in model.walk(root) {
            nodes.push(visit.node);
            places[visit.node].level = visit.depth;
            if model.children(visit.node).is_none() {
                let column = room(visit.node).max(narrowest_column);
                places[visit.node].x = width + column / 2;
                width += column;
            }
        }
    }
    for &node in nodes.iter().rev() {
        if let Some(&[left, .., right]) = model.children(node) {
            places[node].x = places[left].x.midpoint(places[right].x);
        }
    }
    Placement { places, nodes, width }
}
