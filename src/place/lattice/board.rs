//! What a placement will cost once it is routed, kept up to date as items come and go.
//!
//! Each wire is taken to run straight, or as the cheaper of its two L shapes. Every cell counts the
//! wires that pass it, so bends and crossings cost time in proportion to a wire's length, whatever
//! the size of the graph. A wire that meets an item pays a toll for the detour that it will need.

use super::net::{Net, PULL, Wire};
use super::raster::{Cell, Patch, Raster, per_axis};
use super::way::{Visit, Way};
use super::zones::Zones;

/// The unit of cost: a wire of weight 1 and the length of one square cell.
pub(super) const STEP: i64 = 128;
const BEND: i64 = STEP;
const CROSSING: i64 = 7 * STEP;
/// For getting round an item, and more for its second and third wire, which the detour may cross.
const TOLL: i64 = 5 * STEP;
const TOLL_PER_WIRE: i64 = 3 * STEP;
/// Two legs that overlap head on cross about half the time, and do so over two cells or more.
const CLASH: i64 = CROSSING / 3;
/// For each cell of a cluster in which a wire has no end.
const TRESPASS: i64 = 2 * STEP;
/// For each row and column in use.
const LINE: i64 = STEP;
/// The cells around the first placement into which items may move.
const MARGIN: i32 = 3;
const VACANT: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, Default)]
struct Square {
    occupant: u32,
    zone: u32,
    /// What a wire pays to get round the occupant.
    toll: i32,
    /// The wires that pass along each axis.
    passing: [i32; 2],
    /// The legs of L shapes that pass, by their heading away from their item.
    legs: [i32; 4],
    /// The legs that end in a corner here, likewise.
    corners: [i32; 4],
}

impl Square {
    #[inline]
    fn traffic(&self) -> i64 {
        i64::from(self.passing[0] + self.passing[1] + self.corners[0] + self.corners[1])
    }
}

/// The worst that befalls any wire of an item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    Straight,
    Bent,
    Obstructed,
}

pub(super) struct Board<'a> {
    net: &'a Net,
    zones: &'a Zones,
    squares: Raster<Square>,
    /// Where each item stands. For a lifted one, the last place that it had or considered.
    patches: Vec<Patch>,
    standing: Vec<bool>,
    ways: Vec<Way>,
    /// How many items are in each column and row.
    line_use: [Vec<u32>; 2],
    /// The cost of an eighth of a cell along each axis, for a pull of 1.
    stride: [i64; 2],
    /// Of the standing items and the wires between them.
    pub cost: i64,
    /// Roughly, the cells looked at so far.
    pub work: u64,
}

impl<'a> Board<'a> {
    pub(super) fn new(net: &'a Net, zones: &'a Zones, cells: &[Cell]) -> Self {
        let patches: Vec<Patch> = Patch::each(cells, &net.spans).collect();
        let bounds = Patch::around(patches.iter().copied().chain(zones.patches())).grown(MARGIN);
        let vacant = Square { occupant: VACANT, ..Square::default() };
        let mut squares = Raster::new(bounds, vacant);
        for (zone, patch) in (1..).zip(zones.patches()) {
            squares.update(patch, |square| square.zone = zone);
        }
        let skew = net.cell_aspect.sqrt();
        let eighth = (STEP / 8 / PULL) as f64;
        let mut board = Self {
            net,
            zones,
            squares,
            patches,
            standing: vec![false; net.len()],
            ways: vec![Way::default(); net.wires.len()],
            line_use: bounds.span.map(|lines| vec![0; lines as usize]),
            stride: [eighth * skew, eighth / skew].map(|cost| cost.round() as i64),
            cost: 0,
            work: 0,
        };
        for (item, &cell) in cells.iter().enumerate() {
            board.occupy(item, cell);
        }
        for wire in 0..net.wires.len() {
            board.lay(wire);
        }
        board
    }

    #[inline]
    pub(super) fn patch(&self, item: usize) -> Patch {
        self.patches[item]
    }

    #[inline]
    pub(super) fn is_standing(&self, item: usize) -> bool {
        self.standing[item]
    }

    pub(super) fn cells(&self) -> Vec<Cell> {
        self.patches.iter().map(|patch| patch.at).collect()
    }

    #[inline]
    pub(super) fn occupant(&self, cell: Cell) -> Option<usize> {
        let occupant = self.squares.get(cell)?.occupant;
        (occupant != VACANT).then_some(occupant as usize)
    }

    /// Whether a lifted item has room at a cell.
    #[inline]
    pub(super) fn fits(&self, item: usize, at: Cell) -> bool {
        let (span, zone) = (self.patches[item].span, self.zones.of(item));
        let is_free = |square: &Square| square.occupant == VACANT && square.zone == zone;
        self.squares.all(Patch { at, span }, is_free)
    }

    /// Takes an item and its wires off the board.
    pub(super) fn lift(&mut self, item: usize) {
        for lead in &self.net.leads[item] {
            if self.standing[lead.other] {
                self.trace(lead.wire, -1);
            }
        }
        self.standing[item] = false;
        self.mark(item, VACANT, 0);
    }

    /// Stands a lifted item where it fits, and lays its wires to the items that stand.
    pub(super) fn put(&mut self, item: usize, at: Cell) {
        self.occupy(item, at);
        for lead in &self.net.leads[item] {
            if self.standing[lead.other] {
                self.lay(lead.wire);
            }
        }
    }

    /// About what [`Self::put`] would add to the cost, unless that is `limit` or more.
    pub(super) fn price(&mut self, item: usize, at: Cell, limit: i64) -> Option<i64> {
        let span = self.patches[item].span;
        let patch = Patch { at, span };
        self.patches[item] = patch;
        let mut price = LINE * self.unused_lines(patch);
        let toll = i64::from(self.toll(item));
        self.squares.update(patch, |square| price += toll * square.traffic());
        self.work += 4 + patch.area() as u64;
        let leads = self.net.leads[item].iter();
        let leads = leads.filter(|lead| self.standing[lead.other]);
        for lead in leads.clone() {
            self.ways[lead.wire] = self.shape(&self.net.wires[lead.wire]);
            self.work += 4;
            price += self.ways[lead.wire].plain;
        }
        for lead in leads {
            if price >= limit {
                break;
            }
            let way = self.ways[lead.wire];
            self.work += 2 * way.steps();
            price += self.cheaper_way(&self.net.wires[lead.wire], way).1;
        }
        (price < limit).then_some(price)
    }

    /// How well an item's wires run.
    pub(super) fn state(&mut self, item: usize) -> State {
        let mut worst = State::Straight;
        for lead in &self.net.leads[item] {
            let (wire, way) = (&self.net.wires[lead.wire], self.ways[lead.wire]);
            let mut friction = 0;
            way.walk(|cell, visit| friction += self.friction(wire, cell, visit));
            self.work += 1 + way.steps();
            if friction > 0 {
                return State::Obstructed;
            } else if !way.is_straight() {
                worst = State::Bent;
            }
        }
        worst
    }

    #[inline]
    fn toll(&self, item: usize) -> i32 {
        (TOLL + TOLL_PER_WIRE * (self.net.leads[item].len().clamp(1, 3) as i64 - 1)) as i32
    }

    fn occupy(&mut self, item: usize, at: Cell) {
        self.patches[item].at = at;
        self.standing[item] = true;
        self.mark(item, item as u32, self.toll(item));
    }

    fn mark(&mut self, item: usize, occupant: u32, toll: i32) {
        let patch = self.patches[item];
        self.work += 4 + patch.area() as u64;
        self.squares.update(patch, |square| {
            self.cost += i64::from(toll - square.toll) * square.traffic();
            (square.occupant, square.toll) = (occupant, toll);
        });
        for axis in 0..2 {
            let lines = self.lines_of(patch, axis);
            for users in &mut self.line_use[axis][lines] {
                let before = *users;
                *users = if occupant == VACANT { before - 1 } else { before + 1 };
                self.cost += LINE * (i64::from(before == 0) - i64::from(*users == 0));
            }
        }
    }

    #[inline]
    fn lines_of(&self, patch: Patch, axis: usize) -> std::ops::Range<usize> {
        let first = (patch.at[axis] - self.squares.bounds().at[axis]) as usize;
        first..first + patch.span[axis] as usize
    }

    #[inline]
    fn unused_lines(&self, patch: Patch) -> i64 {
        let unused = per_axis(|axis| {
            let lines = self.line_use[axis][self.lines_of(patch, axis)].iter();
            lines.filter(|&&users| users == 0).count()
        });
        (unused[0] + unused[1]) as i64
    }

    /// A way between a wire's ends as they stand. Its length is mostly that between their borders,
    /// and a little that between their middles, which lines up items of different sizes.
    #[inline]
    fn shape(&self, wire: &Wire) -> Way {
        let (first, second) = (self.patches[wire.ends[0]], self.patches[wire.ends[1]]);
        let ends = first.facing(second);
        let apart = per_axis(|axis| ends[1][axis] - ends[0][axis]);
        let (mut length, mut quarter_bends) = (0, wire.awkwardness(apart));
        for (axis, apart) in apart.into_iter().enumerate() {
            let middles = first.twice_middle(axis) - second.twice_middle(axis);
            length += self.stride[axis] * i64::from(6 * apart.abs() + middles.abs());
        }
        if apart[0] != 0 && apart[1] != 0 {
            quarter_bends += 4 * i64::from(wire.lines);
        }
        Way {
            ends,
            axis: usize::from(apart[0] == 0),
            plain: length * wire.pull + quarter_bends * BEND / 4,
        }
    }

    /// The better of a way and its mirror image, and what it pays for all that it meets.
    #[inline]
    fn cheaper_way(&self, wire: &Wire, way: Way) -> (Way, i64) {
        let friction = |way: Way| {
            let mut sum = 0;
            way.walk(|cell, visit| sum += self.friction(wire, cell, visit));
            (way, sum * i64::from(wire.lines))
        };
        let first = friction(way);
        if first.1 == 0 || way.is_straight() {
            return first;
        }
        let second = friction(Way { axis: 1, ..way });
        if second.1 < first.1 { second } else { first }
    }

    #[inline]
    fn friction(&self, wire: &Wire, cell: Cell, visit: Visit) -> i64 {
        let square = &self.squares[cell];
        let (crossings, clashes) = match visit {
            Visit::Straight { axis } => (square.passing[1 - axis], 0),
            Visit::Leg { heading } => (
                square.passing[1 - heading / 2],
                square.legs[heading ^ 1] + square.corners[heading ^ 1],
            ),
            Visit::Corner { headings: [a, b] } => (0, square.legs[a ^ 1] + square.legs[b ^ 1]),
        };
        let is_at_home = |&end: &usize| self.zones.holds(square.zone, end);
        let trespasses = square.zone != 0 && !wire.ends.iter().any(is_at_home);
        i64::from(square.toll)
            + CROSSING * i64::from(crossings)
            + CLASH * i64::from(clashes)
            + TRESPASS * i64::from(trespasses)
    }

    fn lay(&mut self, index: usize) {
        let wire = &self.net.wires[index];
        let way = self.shape(wire);
        self.ways[index] = if way.is_straight() { way } else { self.cheaper_way(wire, way).0 };
        self.work += 4 + way.steps();
        self.trace(index, 1);
    }

    /// Adds a wire's way to the counts and the cost, or with a `sign` of -1 takes it away.
    fn trace(&mut self, index: usize, sign: i32) {
        let (wire, way) = (&self.net.wires[index], self.ways[index]);
        let lines = sign * wire.lines;
        self.work += 2 + way.steps();
        self.cost += i64::from(sign) * way.plain;
        way.walk(|cell, visit| {
            self.cost += i64::from(lines) * self.friction(wire, cell, visit);
            let square = &mut self.squares[cell];
            match visit {
                Visit::Straight { axis } => square.passing[axis] += lines,
                Visit::Leg { heading } => {
                    square.passing[heading / 2] += lines;
                    square.legs[heading] += lines;
                }
                Visit::Corner { headings } => {
                    headings.iter().for_each(|&way| square.corners[way] += lines);
                }
            }
        });
    }
}
