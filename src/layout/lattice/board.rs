//! What a placement will cost once it is routed, kept up to date as items come and go.
//!
//! Each wire is taken to run straight, or as the cheaper of its two L shapes. Every cell counts the
//! wires that pass it, so bends and crossings cost time in proportion to a wire's length, whatever
//! the size of the graph. A wire that meets an item pays a toll for the detour that it will need.

use super::knob;
use super::net::{Net, PULL, Wire};
use super::raster::{Cell, Patch, Raster, per_axis};

/// The unit of cost: a wire of weight 1 and the length of one square cell.
pub(super) const STEP: i64 = 128;
const BEND: i64 = STEP;
const CROSSING: i64 = 6 * STEP;
/// Two legs that overlap head on cross about half the time, and do so over two cells or more.
const CLASH: i64 = CROSSING / 3;
/// For each cell of a cluster in which a wire has no end.
const TRESPASS: i64 = 2 * STEP;
/// For each row and column in use.
const LINE: i64 = STEP;
/// The cells around the first placement into which items may move.
const MARGIN: i32 = 3;
const VACANT: u32 = u32::MAX;

/// The cells to which clusters confine their nodes. Zone 0 is outside all clusters.
#[derive(Debug, Clone, Default)]
pub(crate) struct Zones {
    /// For zones 1 and up: the zone around it, which is an earlier one, and its cells.
    pub(super) nested: Vec<(u32, Patch)>,
    /// Empty without clusters.
    pub(super) of_item: Vec<u32>,
}

impl Zones {
    #[inline]
    fn of(&self, item: usize) -> u32 {
        self.of_item.get(item).copied().unwrap_or(0)
    }

    fn holds(&self, zone: u32, item: usize) -> bool {
        let mut inner = self.of(item);
        while inner > zone {
            inner = self.nested[inner as usize - 1].0;
        }
        inner == zone
    }
}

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

/// Where a wire runs: from a cell of each end, the first leg along `axis`.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Way {
    ends: [Cell; 2],
    axis: usize,
    /// What it costs by its shape alone.
    plain: i64,
}

impl Way {
    #[inline]
    fn is_straight(&self) -> bool {
        let [from, to] = self.ends;
        from[0] == to[0] || from[1] == to[1]
    }
}

/// How a wire uses a cell.
#[derive(Clone, Copy)]
enum Visit {
    Straight {
        axis: usize,
    },
    /// Headings are twice the axis, plus one for the way down it.
    Leg {
        heading: usize,
    },
    Corner {
        headings: [usize; 2],
    },
}

impl Way {
    #[inline(always)]
    fn walk(&self, mut visit: impl FnMut(Cell, Visit)) {
        let [from, to] = self.ends;
        let mut corner = from;
        corner[self.axis] = to[self.axis];
        let mut run = |mut cell: Cell, axis: usize, straight: bool| {
            let step = (corner[axis] - cell[axis]).signum();
            let heading = 2 * axis + usize::from(step < 0);
            cell[axis] += step;
            while cell[axis] != corner[axis] {
                visit(
                    cell,
                    if straight {
                        Visit::Straight { axis }
                    } else {
                        Visit::Leg { heading }
                    },
                );
                cell[axis] += step;
            }
            heading
        };
        if corner == to {
            run(from, self.axis, true);
        } else {
            let headings = [run(from, self.axis, false), run(to, 1 - self.axis, false)];
            visit(corner, Visit::Corner { headings });
        }
    }

    fn cells(&self) -> u64 {
        let [from, to] = self.ends;
        u64::from(from[0].abs_diff(to[0]) + from[1].abs_diff(to[1]))
    }
}

pub(super) struct Board<'a> {
    net: &'a Net,
    zones: &'a Zones,
    squares: Raster<Square>,
    /// Where each item stands, or last stood.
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
    k: [i64; 6],
}

impl<'a> Board<'a> {
    pub(super) fn new(net: &'a Net, zones: &'a Zones, cells: &[Cell]) -> Self {
        let patches: Vec<Patch> = Patch::each(cells, &net.spans).collect();
        let zone_patches = zones.nested.iter().map(|zone| zone.1);
        let bounds = Patch::around(patches.iter().copied().chain(zone_patches)).grown(MARGIN);
        let vacant = Square {
            occupant: VACANT,
            ..Square::default()
        };
        let mut squares = Raster::new(bounds, vacant);
        for (zone, &(_, patch)) in (1..).zip(&zones.nested) {
            squares.update(patch, |square| square.zone = zone);
        }
        let skew = net.cell_aspect.clamp(0.25, 4.0).sqrt();
        let eighth = (STEP / 8 / PULL) as f64;
        let kk = |n, d: i64| (knob(n, d as f64 / STEP as f64) * STEP as f64) as i64;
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
            k: [
                kk("BEND", BEND),
                kk("CROSS", CROSSING),
                kk("CLASH", CLASH),
                kk("LINE", LINE),
                kk("TOLL", 3 * STEP),
                kk("TOLL2", 2 * STEP),
            ],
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
        let mut price = self.k[3] * self.unused_lines(patch);
        let toll = i64::from(self.toll(item));
        self.squares
            .update(patch, |square| price += toll * square.traffic());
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
            self.work += 2 * way.cells();
            price += self.cheaper_way(&self.net.wires[lead.wire], way).1;
        }
        (price < limit).then_some(price)
    }

    #[inline]
    fn toll(&self, item: usize) -> i32 {
        (self.k[4] + self.k[5] * (self.net.leads[item].len().clamp(1, 3) as i64 - 1)) as i32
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
                *users = if occupant == VACANT {
                    before - 1
                } else {
                    before + 1
                };
                self.cost += self.k[3] * (i64::from(before == 0) - i64::from(*users == 0));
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
        let (mut length, mut quarter_bends) = (0, 0);
        let apart = per_axis(|axis| ends[1][axis] - ends[0][axis]);
        for (axis, apart) in apart.into_iter().enumerate() {
            let middles = first.twice_middle(axis) - second.twice_middle(axis);
            length += self.stride[axis] * i64::from(6 * apart.abs() + middles.abs());
            quarter_bends += i64::from(wire.awkward[axis][(apart.signum() + 1) as usize]);
        }
        if apart[0] != 0 && apart[1] != 0 {
            quarter_bends += 4 * i64::from(wire.lines);
        }
        Way {
            ends,
            axis: usize::from(apart[0] == 0),
            plain: length * wire.pull + quarter_bends * self.k[0] / 4,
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

    #[inline(always)]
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
            + self.k[1] * i64::from(crossings)
            + self.k[2] * i64::from(clashes)
            + TRESPASS * i64::from(trespasses)
    }

    fn lay(&mut self, index: usize) {
        let wire = &self.net.wires[index];
        let way = self.shape(wire);
        self.ways[index] = if way.is_straight() {
            way
        } else {
            self.cheaper_way(wire, way).0
        };
        self.work += 4 + way.cells();
        self.trace(index, 1);
    }

    /// Adds a wire's way to the counts and the cost, or with a `sign` of -1 takes it away.
    fn trace(&mut self, index: usize, sign: i32) {
        let (wire, way) = (&self.net.wires[index], self.ways[index]);
        let lines = sign * wire.lines;
        self.work += 2 + way.cells();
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
                    headings
                        .iter()
                        .for_each(|&way| square.corners[way] += lines);
                }
            }
        });
    }
}
