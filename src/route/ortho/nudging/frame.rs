//! The drawing as rails: coordinates that borders and segments lie on, and that nudging moves.
//!
//! Segments that merge into a trunk lie on one rail, and so cannot come apart.

use petgraph::unionfind::UnionFind;

use super::tags::Tag;
use super::trunks;

use crate::model::Freedom;
use crate::route::ortho::pins::Pin;
use crate::route::ortho::plane::{Block, Coord, Dim, HAIR, POINT, Span, X, Y, pair, sign_of};
use crate::route::ortho::site::Site;
use crate::route::ortho::wire::{Dock, HEAD, TAIL, Wire};

/// An index into the coordinates of one dimension.
pub(super) type Rail = usize;

pub(super) struct Frame<'a> {
    pub site: &'a Site<'a>,
    /// The coordinate of each rail. Body `b` lies between rails `2b` and `2b + 1`.
    pub at: [Vec<Coord>; 2],
    /// What each node needs for its label and its ports.
    pub sizes: Vec<[Coord; 2]>,

    pub wires: Vec<Wire<Rail>>,
    pub tags: Vec<Tag>,
    /// For each dimension, the nodes in the order of their given centres, row by row.
    by_centre: [Vec<usize>; 2],
    /// If the nodes stand in ranks: for each, the rail through the centres of its rank.
    pub rank_lines: Vec<Rail>,
}

/// The low and the high rail of a body.
pub(super) fn rails_of(body: usize) -> [Rail; 2] {
    [2 * body, 2 * body + 1]
}

pub(super) fn rail_of(dock: Dock) -> Rail {
    rails_of(dock.body)[usize::from(sign_of(dock.side) > 0)]
}

impl<'a> Frame<'a> {
    pub(super) fn new(site: &'a Site<'a>, mut wires: Vec<Wire>) -> Self {
        let by_centre = [X, Y].map(|dim| {
            let mut nodes: Vec<usize> = (0..site.nodes().len()).collect();
            nodes.sort_by_key(|&node| [dim, 1 - dim].map(|dim| site.bodies[node][dim].middle()));
            nodes
        });
        let mut frame = Self {
            site,
            at: border_rails(site),
            sizes: site.nodes().iter().map(|node| node.map(Span::length)).collect(),
            wires: Vec::new(),
            tags: Vec::new(),
            by_centre,
            rank_lines: Vec::new(),
        };
        if let Some(dim) = site.ranked {
            frame.add_rank_lines(dim);
        }
        trunks::part(site, &mut wires);
        frame.wires = wires.into_iter().map(|wire| frame.put_on_rails(wire)).collect();
        frame.tags = super::tags::fixed_titles(&mut frame);
        trunks::merge(&mut frame);
        frame
    }

    pub(super) fn is_full(&self) -> bool {
        self.site.freedom != Freedom::Fixed
    }

    /// The nodes that were given with one centre in `dim`, row after row.
    pub(super) fn rows(&self, dim: Dim) -> impl Iterator<Item = &[usize]> {
        let centre = move |node: usize| self.site.bodies[node][dim].middle();
        self.by_centre[dim].chunk_by(move |&a, &b| centre(a) == centre(b))
    }

    fn add_rank_lines(&mut self, dim: Dim) {
        let rows: Vec<Vec<usize>> = self.rows(dim).map(<[usize]>::to_vec).collect();
        self.rank_lines = vec![0; self.sizes.len()];
        for row in rows {
            let line = self.add_rail(dim, self.site.bodies[row[0]][dim].middle());
            row.into_iter().for_each(|node| self.rank_lines[node] = line);
        }
    }

    pub(super) fn add_rail(&mut self, dim: Dim, at: Coord) -> Rail {
        self.at[dim].push(at);
        self.at[dim].len() - 1
    }

    pub(super) fn span(&self, dim: Dim, [low, high]: [Rail; 2]) -> Span {
        Span::between(self.at[dim][low], self.at[dim][high])
    }

    pub(super) fn block(&self, body: usize) -> Block {
        [X, Y].map(|dim| self.span(dim, rails_of(body)))
    }

    pub(super) fn stop(&self, wire: &Wire<Rail>, index: usize) -> Coord {
        self.at[wire.dim(index)][wire.stops[index]]
    }

    /// The rails at which a segment begins and ends, the lower first.
    pub(super) fn ends(&self, wire: &Wire<Rail>, index: usize) -> [Rail; 2] {
        let (before, after) = (wire.stops[index - 1], wire.stops[index + 1]);
        let at = &self.at[wire.dim(index + 1)];
        if (at[before], before) < (at[after], after) { [before, after] } else { [after, before] }
    }

    pub(super) fn segment(&self, wire: &Wire<Rail>, index: usize) -> Block {
        let dim = wire.dim(index);
        let along = self.span(1 - dim, self.ends(wire, index));
        pair(dim, Span::around(self.stop(wire, index), 0), along)
    }

    /// Whether a segment is the middle of a Z: the wire goes on the same way after it.
    pub(super) fn is_jog(&self, wire: &Wire<Rail>, index: usize) -> bool {
        let rises = |from: usize| self.stop(wire, from + 2) > self.stop(wire, from);
        index >= 2 && index + 2 < wire.stops.len() && rises(index - 2) == rises(index)
    }

    pub(super) fn pin(&self, wire: &Wire<Rail>, end: usize) -> Option<Pin> {
        self.site.terminals[wire.edge][end].pin_on(wire.docks[end].side)
    }

    fn put_on_rails(&mut self, wire: Wire) -> Wire<Rail> {
        let mut stops = vec![rail_of(wire.docks[TAIL])];
        stops
            .extend(wire.segments().map(|index| self.add_rail(wire.dim(index), wire.stops[index])));
        stops.push(rail_of(wire.docks[HEAD]));
        Wire { edge: wire.edge, docks: wire.docks, stops }
    }

    /// Takes out the jogs that nudging in `dim` has made flat.
    pub(super) fn drop_flat_jogs(&mut self, dim: Dim) {
        // Two pins that cannot move may miss each other by a rounding error.
        let tolerance = if self.is_full() { 0 } else { POINT / 8 };
        let mut same = UnionFind::new(self.at[dim].len());
        let mut found = false;
        for wire in &self.wires {
            for index in wire.segments().filter(|&index| wire.dim(index) != dim) {
                let ends = self.ends(wire, index);
                if self.span(dim, ends).length() <= tolerance && self.is_jog(wire, index) {
                    found |= same.union(ends[0], ends[1]);
                }
            }
        }
        if found {
            self.rename(dim, &mut same);
        }
    }

    /// Puts all that lies on rails of one set on one of them.
    pub(super) fn rename(&mut self, dim: Dim, same: &mut UnionFind<Rail>) {
        for wire in &mut self.wires {
            let mut kept = 0;
            for index in 0..wire.stops.len() {
                let (rail, renames) = (wire.stops[index], wire.dim(index) == dim);
                let rail = if renames { same.find_mut(rail) } else { rail };
                if renames && kept > 2 && wire.stops[kept - 2] == rail {
                    kept -= 1;
                } else {
                    wire.stops[kept] = rail;
                    kept += 1;
                }
            }
            wire.stops.truncate(kept);
        }
        for tag in &mut self.tags {
            tag.rename(dim, |rail| same.find_mut(rail));
        }
    }
}

/// Borders that coincide are set less than a hair apart: nodes inside clusters, and inner clusters
/// inside outer ones.
fn border_rails(site: &Site) -> [Vec<Coord>; 2] {
    let inset = |body: usize| match site.cluster_of(body) {
        Some(cluster) => site.structure.enclosing(Some(cluster)).take(32).count() as Coord,
        None => HAIR - 1,
    };
    [X, Y].map(|dim| {
        let bodies = site.bodies.iter().enumerate();
        let spans = bodies.map(|(body, block)| block[dim].widened(-inset(body)));
        spans.flat_map(|span| [span.low, span.high]).collect()
    })
}
