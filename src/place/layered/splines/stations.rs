//! Where edges pass the heights that they all share: just above each layer, at its centre, and
//! just below it.

use super::Gate;
use super::ends::Ends;
use super::obstacles::Obstacles;
use crate::geometry::Point;
use crate::place::layered::coordinates::Coordinates;
use crate::place::layered::hierarchy::{Hierarchy, Role, Segment};
use crate::solve::Buckets;

/// What neighbouring edges keep from each other, where they began at least as far apart.
const SPACING: f64 = 8.0;
/// What they keep where a box presses them together.
const SQUEEZED: f64 = 3.0;
/// The share of the way to a neighbour that a rounded corner may take.
const ROUNDING_SHARE: f64 = 0.7;
/// Between parallel edges of a single segment.
const PARALLEL: f64 = 13.0;
/// How far an edge may stray from the side of its label.
const LABEL_LEASH: f64 = 8.0;
/// How many edges are looked at in search of a neighbour that is not crossed.
const MOST_SKIPPED: usize = 8;
const NONE: u32 = u32::MAX;

/// A segment has one station where it leaves its upper layer and one where it arrives at the
/// lower. After those of all segments comes one for each vertex.
pub(super) struct Stations {
    /// The three heights of each layer.
    pub levels: Vec<[f64; 3]>,
    /// The layer of each station, and which of its heights.
    level: Vec<(u32, u8)>,
    /// Where the edge passes before it is straightened. It turns nowhere else.
    pub refined: Vec<f64>,
    /// Where it passes now.
    pub x: Vec<f64>,
    /// How far from `refined` it may pass.
    leash: Vec<f32>,
    /// Whether the edge comes here straight from a port.
    at_port: Vec<bool>,
    /// The nearest station to the left and to the right of an edge that does not cross this one here.
    neighbours: Vec<[u32; 2]>,
}

impl Stations {
    /// On the straight lines between vertices, moved just enough to clear the boxes.
    pub(super) fn refined(coordinates: &Coordinates, obstacles: &Obstacles, ends: &[Ends]) -> Self {
        let hierarchy = coordinates.hierarchy;
        let layer = |vertex: usize| hierarchy.vertices[vertex].layer as u32;
        let of_segments = hierarchy
            .segments
            .iter()
            .flat_map(|segment| [(layer(segment.upper), 2), (layer(segment.lower), 0)]);
        let level: Vec<_> = of_segments
            .chain((0..hierarchy.vertices.len()).map(|vertex| (layer(vertex), 1)))
            .collect();
        let mut stations = Self {
            levels: levels(coordinates),
            refined: Vec::new(),
            x: [&vec![0.0; 2 * hierarchy.segments.len()], &coordinates.xs.anchors[..]].concat(),
            leash: vec![f32::INFINITY; level.len()],
            at_port: vec![false; level.len()],
            neighbours: vec![[NONE; 2]; level.len()],
            level,
        };
        let rows = stations.link_neighbours(coordinates);
        let natural = stations.draw_straight(coordinates, ends);
        stations.spread_parallels(coordinates, &rows[0]);
        let limits = stations.limits(coordinates, obstacles, ends);
        stations.give_way(&rows, &natural, &limits);
        stations.refined.clone_from(&stations.x);
        stations
    }

    /// Where a segment leaves, where it arrives, and where it passes its lower vertex.
    pub(super) fn of_segment(&self, hierarchy: &Hierarchy, segment: usize) -> [usize; 3] {
        [
            2 * segment,
            2 * segment + 1,
            2 * hierarchy.segments.len() + hierarchy.segments[segment].lower,
        ]
    }

    pub(super) fn is_at_port(&self, station: usize) -> bool {
        self.at_port[station]
    }

    fn y(&self, station: usize) -> f64 {
        let (layer, height) = self.level[station];
        self.levels[layer as usize][usize::from(height)]
    }

    /// How far along the flow a corner at a station is rounded, at the least. Since it is the same
    /// for all edges, rounding by this much leaves them in order.
    pub(super) fn common_rounding(&self, station: usize) -> f64 {
        let (layer, height) = self.level[station];
        let (layer, y) = (layer as usize, self.y(station));
        let next = match height {
            0 => self.levels[layer - 1][2],
            1 => self.levels[layer][0],
            _ => self.levels[layer + 1][0],
        };
        (next - y).abs() / 2.0
    }

    /// Between the neighbours, and never so narrow that it shuts out the present position.
    pub(super) fn gate(&self, station: usize) -> Gate {
        let (x, refined, leash) =
            (self.x[station], self.refined[station], f64::from(self.leash[station]));
        let [left, right] = [(0, -1.0), (1, 1.0)].map(|(side, sign): (usize, f64)| {
            let other = self.neighbours[station][side] as usize;
            let distance = self.x.get(other).map_or(f64::INFINITY, |&at| sign * (at - x));
            let spacing =
                self.refined.get(other).map_or(0.0, |&at| SPACING.min(0.7 * (at - refined).abs()));
            let tether = sign * (refined - x) + leash;
            let rooms = [
                (distance - spacing).min(tether),
                (distance * ROUNDING_SHARE).min(tether + SPACING),
            ];
            rooms.map(|room| x + sign * room.max(0.0))
        });
        Gate {
            y: self.y(station),
            line: (left[0], right[0]),
            curve: (left[1], right[1]),
            station: Some(station),
        }
    }

    /// Returns, for leaving and for arriving, the stations of each layer from left to right.
    fn link_neighbours(&mut self, coordinates: &Coordinates) -> [Vec<usize>; 2] {
        let Coordinates { hierarchy, order, .. } = coordinates;
        let segments = &hierarchy.segments;
        let key = |segment: &Segment, end: usize| {
            [
                (order.place[segment.upper], segment.upper_offset),
                (order.place[segment.lower], segment.lower_offset),
            ][end]
        };
        let side = |a: usize, b: usize, end: usize| {
            key(&segments[a], end).partial_cmp(&key(&segments[b], end)).map_or(0, |side| side as i8)
        };
        let cross = |a: usize, b: usize| side(a, b, 0) * side(a, b, 1) < 0;
        // For each vertex that one edge passes: the segment below it, and that above.
        let mut passing = vec![[None; 2]; hierarchy.vertices.len()];
        for (index, segment) in segments.iter().enumerate() {
            for (end, vertex) in [segment.upper, segment.lower].into_iter().enumerate() {
                passing[vertex][end] =
                    matches!(hierarchy.vertices[vertex].role, Role::Dummy | Role::Label)
                        .then_some(index);
            }
        }
        let tangled = |a: usize, b: usize| {
            (0..2).any(|end| passing[a][end].zip(passing[b][end]).is_some_and(|(a, b)| cross(a, b)))
        };

        let first = 2 * segments.len();
        for layer in 0..hierarchy.layers() {
            let passed = order.layers[layer].iter().filter(|&&vertex| {
                vertex >= coordinates.structure.nodes.len() && !hierarchy.is_border(vertex)
            });
            self.link_row(&passed.map(|vertex| first + vertex).collect::<Vec<_>>(), |a, b| {
                tangled(a - first, b - first)
            });
        }
        [0, 1].map(|end| {
            let vertex = |segment: usize| [segments[segment].upper, segments[segment].lower][end];
            let of_edges =
                (0..segments.len()).filter(|&segment| !hierarchy.is_border(vertex(segment)));
            let mut at_vertex = Buckets::new(
                hierarchy.vertices.len(),
                of_edges.map(|segment| (vertex(segment), 2 * segment + end)),
            );
            let mut all = Vec::with_capacity(segments.len());
            for layer in 0..hierarchy.layers() {
                let start = all.len();
                for &vertex in &order.layers[layer] {
                    at_vertex[vertex].sort_by(|&a, &b| {
                        (2 * side(a / 2, b / 2, end) + side(a / 2, b / 2, 1 - end)).cmp(&0)
                    });
                    all.extend_from_slice(&at_vertex[vertex]);
                }
                self.link_row(&all[start..], |a, b| {
                    cross(a / 2, b / 2) || tangled(vertex(a / 2), vertex(b / 2))
                });
            }
            all
        })
    }

    fn link_row(&mut self, row: &[usize], cross: impl Fn(usize, usize) -> bool) {
        for (index, &station) in row.iter().enumerate() {
            let keeps_its_side = |&&other: &&usize| !cross(station, other);
            let left = row[..index].iter().rev().take(MOST_SKIPPED).find(keeps_its_side);
            let right = row[index + 1..].iter().take(MOST_SKIPPED).find(keeps_its_side);
            self.neighbours[station] =
                [left, right].map(|other| other.map_or(NONE, |&other| other as u32));
        }
    }

    /// Puts stations on the lines between vertices, except that an edge sets out from a port in
    /// the port's direction. Returns the positions on the lines.
    fn draw_straight(&mut self, coordinates: &Coordinates, ends: &[Ends]) -> Vec<f64> {
        let hierarchy = coordinates.hierarchy;
        let mut natural = self.x.clone();
        let x_at = |[a, b]: [Point; 2], y: f64| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y);
        for (path, ends) in hierarchy.paths.iter().zip(ends) {
            let steps = hierarchy.segments_of(path);
            for (index, &step) in steps.iter().enumerate() {
                let ([leaves, arrives, passes], segment) =
                    (self.of_segment(hierarchy, step), &hierarchy.segments[step]);
                let leads = [
                    (index == 0).then_some(&ends.0[0]),
                    (index + 1 == steps.len()).then_some(&ends.0[1]),
                ];
                let vertices = [segment.upper, segment.lower];
                let mut line = [0, 1].map(|end| {
                    leads[end].map_or_else(|| coordinates.anchor(vertices[end]), |lead| lead.anchor)
                });
                for (end, station) in [leaves, arrives].into_iter().enumerate() {
                    natural[station] = x_at(line, self.y(station));
                    if hierarchy.vertices[vertices[1 - end]].role == Role::Trunk
                        && hierarchy.vertices[vertices[end]].role != Role::Dummy
                    {
                        (self.leash[leaves], self.leash[arrives]) = (0.0, 0.0);
                    }
                }
                for (end, station) in [leaves, arrives].into_iter().enumerate() {
                    if let Some(slope) = leads[end].and_then(|lead| lead.slope) {
                        let away = (self.y(station) - line[end].y).abs();
                        line[end] =
                            Point::new(line[end].x + slope * away.min(PARALLEL), self.y(station));
                        (self.leash[station], self.at_port[station]) = (0.0, true);
                    }
                }
                [leaves, arrives]
                    .into_iter()
                    .for_each(|station| self.x[station] = x_at(line, self.y(station)));
                match hierarchy.vertices[segment.lower].role {
                    Role::Trunk => self.leash[passes] = 0.0,
                    Role::Label => {
                        let sway =
                            coordinates.label_sway(segment, &hierarchy.segments[steps[index + 1]]);
                        self.leash[passes] = (LABEL_LEASH + sway) as f32;
                    }
                    _ => {}
                }
            }
        }
        natural
    }

    fn spread_parallels(&mut self, coordinates: &Coordinates, leaving: &[usize]) {
        let ends = |station: usize| {
            let Segment { upper, lower, upper_offset, lower_offset, .. } =
                coordinates.hierarchy.segments[station / 2];
            (upper, lower, upper_offset, lower_offset)
        };
        for bundle in
            leaving.chunk_by(|&a, &b| ends(a) == ends(b)).filter(|bundle| bundle.len() > 1)
        {
            let (upper, lower, ..) = ends(bundle[0]);
            let way = coordinates.anchor(lower) - coordinates.anchor(upper);
            let spacing = PARALLEL
                * (way.hypot() / way.y).min(3.0)
                * (6.0 / bundle.len() as f64).min(1.0).sqrt();
            for (index, &leaves) in bundle.iter().enumerate() {
                for station in [leaves, leaves + 1] {
                    self.x[station] += spacing * (index as f64 - (bundle.len() - 1) as f64 / 2.0);
                    self.leash[station] = 0.0;
                }
            }
        }
    }

    /// For each station of a segment, the range of x that can be seen from its vertex.
    fn limits(
        &self,
        coordinates: &Coordinates,
        obstacles: &Obstacles,
        ends: &[Ends],
    ) -> Vec<(f64, f64)> {
        let hierarchy = coordinates.hierarchy;
        let mut limits = vec![(f64::NEG_INFINITY, f64::INFINITY); 2 * hierarchy.segments.len()];
        for (path, ends) in hierarchy.paths.iter().zip(ends) {
            let (edge, steps) =
                (&coordinates.structure.edges[path.edge], hierarchy.segments_of(path));
            for (index, &step) in steps.iter().enumerate() {
                let segment = &hierarchy.segments[step];
                for (end, vertex, is_node) in
                    [(0, segment.upper, index == 0), (1, segment.lower, index + 1 == steps.len())]
                {
                    let (station, from) = (
                        2 * step + end,
                        if is_node { ends.0[end].anchor } else { coordinates.anchor(vertex) },
                    );
                    let (x, way, limit) =
                        (self.x[station], self.y(station) - from.y, &mut limits[station]);
                    obstacles.around(edge, vertex, from, (x.min(from.x), x.max(from.x)), |gate| {
                        if (gate.y - from.y) * way > 0.0 {
                            let beyond = (way / (gate.y - from.y)).max(1.0);
                            *limit = (
                                limit.0.max(from.x + (gate.line.0 - from.x) * beyond),
                                limit.1.min(from.x + (gate.line.1 - from.x) * beyond),
                            );
                        }
                    });
                }
            }
        }
        limits
    }

    /// Moves stations within their limits. One that has left its line pushes its neighbours along.
    fn give_way(&mut self, rows: &[Vec<usize>; 2], natural: &[f64], limits: &[(f64, f64)]) {
        let wanted = self.x[..limits.len()].to_vec();
        let limited = |station: usize, x: f64| x.max(limits[station].0).min(limits[station].1);
        rows.iter()
            .flatten()
            .for_each(|&station| self.x[station] = limited(station, wanted[station]));
        let mut push = |station: usize, side: usize, sign: f64| {
            let (x, other) = (self.x[station], self.neighbours[station][side] as usize);
            if other != NONE as usize && sign * (x - natural[station]) > 0.0 {
                let apart = (sign * (wanted[other] - wanted[station]))
                    .max(sign * (natural[other] - natural[station]));
                let bound = x + sign * apart.clamp(0.0, SQUEEZED);
                if sign * (self.x[other] - bound) < 0.0
                    && (self.leash[other] > 0.0 || self.leash[station] == 0.0)
                {
                    self.x[other] = limited(other, bound);
                }
            }
        };
        rows.iter().flatten().for_each(|&station| push(station, 1, 1.0));
        rows.iter().flatten().rev().for_each(|&station| push(station, 0, -1.0));
    }
}

/// The outer heights lie a quarter of the way into the gaps.
fn levels(coordinates: &Coordinates) -> Vec<[f64; 3]> {
    let ys = &coordinates.ys;
    let level = |layer: usize| {
        let [above, below] = ys.margins(layer, 0.25);
        [above, ys.bands[layer].centre, below]
    };
    (0..ys.bands.len()).map(level).collect()
}
