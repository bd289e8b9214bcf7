//! From columns and rows to a roomy drawing with real sizes, for the shared nudging to tighten.
//!
//! Each column is as wide as its widest node and each row as high as its highest, so nothing
//! overlaps. Trunks are split into their edges again.

use super::Planarised;
use super::bundles::Bundle;
use super::compact::compact;
use super::drawing::Drawing;
use super::embedding::{Owner, twin};

use super::shape::Shape;
use super::skeleton::Skeleton;
use crate::geometry::{Point, Side, Size, Vec2, extent_of};

use crate::model::{Boxes, ClusterId, PerCluster, PerEdge};

pub(super) struct Compacted<'a> {
    graph: Planarised<'a>,
    shape: Shape,
    skeleton: Skeleton,
    /// The column and the row of each point of the skeleton.
    places: [Vec<usize>; 2],
}

impl<'a> Compacted<'a> {
    pub(super) fn new(graph: Planarised<'a>, shape: Shape) -> Option<Self> {
        let skeleton = Skeleton::of(graph.embedding, &shape);
        Some(Self {
            places: compact(&skeleton, graph.structure.options.effort)?,
            graph,
            shape,
            skeleton,
        })
    }

    /// Turns the drawing a quarter counterclockwise.
    pub(super) fn turn(&mut self) {
        self.shape.turn(1);
        self.places.swap(0, 1);
        let last = self.places[0].iter().copied().max().unwrap_or(0);
        self.places[0].iter_mut().for_each(|at| *at = last - *at);
    }

    pub(super) fn draw(&self) -> Drawing {
        let places = &self.places;
        let Planarised { structure, bundles, embedding } = self.graph;
        let [xs, ys] = [0, 1].map(|axis| self.centre_lines(&places[axis], axis));
        let points: Vec<Point> = (places[0].iter().zip(&places[1]))
            .map(|(&column, &row)| Point::new(xs[column], ys[row]))
            .collect();
        let mut boxes = Boxes::from_centres(structure, &points);
        let mut frames: PerCluster<_> = vec![Vec::new(); structure.clusters.len()].into();
        self.border_corners().for_each(|(cluster, corner)| frames[cluster].push(points[corner]));
        boxes.clusters = frames.into_iter().map(extent_of).collect();

        let pitches: Vec<f64> = (0..structure.nodes.len()).map(|n| self.pitch(n)).collect();
        let mut routes = vec![None; structure.edges.len()].into();
        for dart in embedding.darts() {
            if let Owner::Bundle(bundle) = embedding.owner(dart)
                && bundles[bundle].ends[0] == embedding.origin(dart)
            {
                self.route(&bundles[bundle], dart, &points, &pitches, &mut routes);
            }
        }
        Drawing { boxes, routes }
    }

    fn border_corners(&self) -> impl Iterator<Item = (ClusterId, usize)> {
        let borders = self.graph.embedding.edges().filter_map(|dart| {
            match self.graph.embedding.owner(dart) {
                Owner::Border(cluster) => Some((cluster, &self.skeleton.corners[dart / 2])),
                _ => None,
            }
        });
        borders.flat_map(|(cluster, corners)| corners.iter().map(move |&point| (cluster, point)))
    }

    fn centre_lines(&self, places: &[usize], axis: usize) -> Vec<f64> {
        let (structure, options) = (self.graph.structure, &self.graph.structure.options);
        let along = |size: Size| [size.width, size.height][axis];
        let mut widths = vec![options.edge_gap; places.iter().max().map_or(0, |last| last + 1)];
        let nodes = structure.nodes.iter().map(|node| along(node.size)).enumerate();
        let borders = self.border_corners().map(|(cluster, point)| {
            let cluster = &structure.clusters[cluster];
            let title = cluster.title.map_or(Size::ZERO, |title| title.size);
            (point, 2.0 * cluster.margin + [title.width, 2.0 * title.height][axis])
        });
        for (point, width) in nodes.chain(borders) {
            widths[places[point]] = width.max(widths[places[point]]);
        }
        let gap = options.node_gap.max(options.edge_gap).max(1.0);
        let mut edge = 0.0;
        (widths.into_iter())
            .map(|width| {
                edge += width + gap;
                edge - width / 2.0
            })
            .collect()
    }

    /// The width of a lane at a node, such that all lanes fit on its shorter side.
    fn pitch(&self, node: usize) -> f64 {
        let lanes = self.graph.embedding.around(node).map(|dart| self.skeleton.lanes[dart].abs());
        let room = self.graph.structure.nodes.raw[node].size.min_side() / 2.0;
        (room / (lanes.max().unwrap_or(0) + 1) as f64)
            .min(self.graph.structure.options.edge_gap.max(1.0))
    }

    /// Routes the edges of a bundle side by side.
    fn route(
        &self,
        bundle: &Bundle,
        start: usize,
        points: &[Point],
        pitches: &[f64],
        routes: &mut PerEdge<Option<Vec<Point>>>,
    ) {
        let (mut corners, mut sides) = (Vec::new(), vec![self.shape.side(start)]);
        let mut end = start;
        for dart in self.graph.embedding.follow(start) {
            let mut bends: Vec<_> =
                (self.skeleton.corners[dart / 2].iter()).zip(&self.shape.bends[dart / 2]).collect();
            if dart % 2 == 1 {
                bends.reverse();
            }
            for (&corner, &bend) in bends {
                let turn = if dart % 2 == 0 { bend } else { -bend };
                corners.push(points[corner]);
                sides.push(sides[sides.len() - 1].turned(turn as i32));
            }
            end = twin(dart);
        }
        let last = sides.len() - 1;
        let [tail, head] = bundle.ends;
        let mut shifts = vec![0.0; sides.len()];
        shifts[0] += self.skeleton.lanes[start] as f64 * pitches[tail];
        shifts[last] -= self.skeleton.lanes[end] as f64 * pitches[head];
        let on_outline = |node: usize, side: Side| {
            let (half, Vec2 { x, y }) =
                (self.graph.structure.nodes.raw[node].size / 2.0, side.outward());
            points[node] + Vec2::new(x * half.width, y * half.height)
        };
        let (exit, entry) = (sides[0], sides[last].opposite());

        let count = bundle.edges.len() as f64;
        let step = pitches[tail].min(pitches[head]) / count;
        for (rank, &index) in (0..).map(f64::from).zip(&bundle.edges) {
            let aside = (rank - (count - 1.0) / 2.0) * step;
            let shift = |leg: usize| sides[leg].turned(1).outward() * (shifts[leg] + aside);
            let bends = corners.iter().enumerate();
            let mut route = vec![on_outline(tail, exit) + shift(0)];
            route.extend(bends.map(|(leg, &corner)| corner + shift(leg) + shift(leg + 1)));
            route.push(on_outline(head, entry) + shift(last));
            let edge = &self.graph.structure.edges[index];
            let mut ends = [&edge.tail, &edge.head];
            if edge.tail.node.index() != tail {
                route.reverse();
                ends.reverse();
            }
            let fits = ends[0].may_leave_by(exit) && ends[1].may_leave_by(entry);
            routes[index] = fits.then_some(route);
        }
    }
}
