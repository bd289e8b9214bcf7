//! Room for labels and titles, which the paper lacks.
//!
//! A tag starts as a speck beside its segment, or just inside its cluster's border, where it
//! overlaps nothing. Nudging then grows it to its size like any box, and keeps it in touch.

use super::frame::{Frame, Rail, rail_of, rails_of};
use super::terms::{Terms, Weight};
use super::wishes::RIGID;
use crate::model::structure::Title;
use crate::route::ortho::plane::{self, Block, Coord, Dim, POINT, Span, X, Y, fixed, sign_of};
use crate::route::ortho::site::TITLE_PADDING;
use crate::route::ortho::wire::{Dock, HEAD, TAIL, Wire};

/// Between a label and its own segment; more at an end, to pass the arrowhead.
pub(super) const CLEARANCE: Coord = 3 * POINT;
const END_CLEARANCE: Coord = 4 * POINT;
/// Between a label and the bends or nodes at which its segment ends.
pub(super) const MARGIN: Coord = 5 * POINT;
const TOWARDS_END: Weight = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Label,
    Xlabel,
    /// At the tail or at the head.
    End(usize),
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Owner {
    Cluster(usize, Title),
    Wire(Berth),
}

/// Where on its wire a label stands.
#[derive(Debug, Clone, Copy)]
pub(super) struct Berth {
    pub wire: usize,
    pub role: Role,
    /// The segment, and whether the label is on its high side.
    pub dim: Dim,
    pub rail: Rail,
    pub high: bool,
}

pub(super) struct Tag {
    /// The low and the high rail in each dimension.
    pub rails: [[Rail; 2]; 2],
    size: [Coord; 2],
    pub owner: Owner,
}

impl Tag {
    pub(super) fn new(frame: &mut Frame, block: Block, size: [Coord; 2], owner: Owner) -> Self {
        let rails =
            [X, Y].map(|dim| [block[dim].low, block[dim].high].map(|at| frame.add_rail(dim, at)));
        Self { rails, size, owner }
    }

    pub(super) fn block(&self, frame: &Frame) -> Block {
        [X, Y].map(|dim| frame.span(dim, self.rails[dim]))
    }

    /// The segment that it moves with in this dimension.
    pub(super) fn beside(&self, dim: Dim) -> Option<Rail> {
        match self.owner {
            Owner::Wire(berth) if berth.dim == dim => Some(berth.rail),
            _ => None,
        }
    }

    pub(super) fn rename(&mut self, dim: Dim, name: impl FnOnce(Rail) -> Rail) {
        if let Owner::Wire(berth) = &mut self.owner
            && berth.dim == dim
        {
            berth.rail = name(berth.rail);
        }
    }

    /// Where its middle should be, in a dimension in which it is free to slide.
    pub(super) fn wanted_middle(&self, frame: &Frame, dim: Dim) -> Option<Coord> {
        match self.owner {
            Owner::Cluster(body, title) if dim == X && frame.is_full() => {
                Some(fixed(title.centre_in(plane::rect(frame.block(body))).x))
            }
            Owner::Wire(berth) if berth.dim != dim && !matches!(berth.role, Role::End(_)) => {
                Some(frame.span(dim, berth.ends(frame)?).middle())
            }
            _ => None,
        }
    }

    pub(super) fn add_terms(&self, frame: &Frame, terms: &mut Terms) {
        let [low, high] = self.rails[terms.dim];
        if !frame.is_full() {
            (terms.fixed[low], terms.fixed[high]) = (true, true);
            return;
        }
        let dim = terms.dim;
        terms.pull(low, high, self.size[dim], RIGID);
        let (rail, is_above, gap) = match self.owner {
            Owner::Cluster(body, _) if dim == X => {
                terms.keep_apart(rails_of(body)[0], low, fixed(TITLE_PADDING));
                return terms.keep_apart(high, rails_of(body)[1], fixed(TITLE_PADDING));
            }
            Owner::Cluster(body, Title { side, .. }) => {
                (rail_of(Dock { body, side }), sign_of(side) < 0, fixed(TITLE_PADDING))
            }
            // A label that juts out past its loop must clear the loop's corners.
            Owner::Wire(berth) if berth.dim == dim && is_bracket(&frame.wires[berth.wire]) => {
                (berth.rail, berth.high, MARGIN)
            }
            Owner::Wire(berth) if berth.dim == dim => (berth.rail, berth.high, berth.clearance()),
            Owner::Wire(berth) => return self.keep_along(frame, berth, terms),
        };
        if is_above {
            terms.pull(rail, low, gap, RIGID);
        } else {
            terms.pull(high, rail, gap, RIGID);
        }
    }

    /// Keeps a label between the ends of its segment. That of a loop may jut out.
    fn keep_along(&self, frame: &Frame, berth: Berth, terms: &mut Terms) {
        let ([low, high], wire) = (self.rails[terms.dim], &frame.wires[berth.wire]);
        let Some([first, last]) = berth.ends(frame) else {
            return;
        };
        if is_bracket(wire) && !matches!(berth.role, Role::End(_)) {
            let jut = (self.size[terms.dim] - frame.span(terms.dim, [first, last]).length()) / 2;
            terms.wish(low, first, jut, [TOWARDS_END; 2]);
            terms.keep_apart(first, high, MARGIN);
            return terms.keep_apart(low, last, MARGIN);
        }
        let [below, above] = [first, last].map(|rail| match berth.role {
            Role::End(end) if rail == wire.stops[wire.inward(end, 0)] => (CLEARANCE, TOWARDS_END),
            _ => (margin(frame, wire, rail), 0),
        });
        terms.pull(first, low, below.0, below.1);
        terms.pull(high, last, above.0, above.1);
    }
}

impl Berth {
    pub(super) fn clearance(self) -> Coord {
        match self.role {
            Role::End(_) => END_CLEARANCE,
            _ => CLEARANCE,
        }
    }

    fn ends(self, frame: &Frame) -> Option<[Rail; 2]> {
        let wire = &frame.wires[self.wire];
        let is_mine =
            |&index: &usize| (wire.dim(index), wire.stops[index]) == (self.dim, self.rail);
        Some(frame.ends(wire, wire.segments().find(is_mine)?))
    }
}

/// Whether a wire is a loop that leaves and enters through one side.
pub(super) fn is_bracket(wire: &Wire<Rail>) -> bool {
    wire.docks[TAIL] == wire.docks[HEAD]
}

/// How far a label stays from an end of its segment, arrowhead included.
pub(super) fn margin(frame: &Frame, wire: &Wire<Rail>, rail: Rail) -> Coord {
    let end = [TAIL, HEAD].into_iter().find(|&end| rail == wire.stops[wire.inward(end, 0)]);
    MARGIN.max(end.map_or(0, |end| fixed(frame.site.end(wire.edge, end).arrow_length)))
}

/// The titles that edges were routed around.
pub(super) fn fixed_titles(frame: &mut Frame) -> Vec<Tag> {
    let site = frame.site;
    let titles = site.titles.iter().filter_map(|&(cluster, block)| {
        let owner =
            Owner::Cluster(site.nodes().len() + cluster, site.structure.clusters[cluster].title?);
        Some(Tag::new(frame, block, block.map(Span::length), owner))
    });
    titles.collect()
}
