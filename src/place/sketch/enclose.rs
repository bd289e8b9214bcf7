//! Gives each cluster of a sketch a box around its own members alone.
//!
//! A sketch has no sizes, so a cluster that covers a stranger can simply shrink until it does not.
//! Its members keep their places among themselves.

use super::admissible::{Sketch, dot};
use crate::geometry::{Axis, Point, Rect, interiors_meet, union_of};
use crate::model::structure::Structure;
use crate::model::{ClusterId, NodeId};
use crate::random::Random;
use crate::sort::SortByNumber;

/// Between a cluster's box and its contents.
pub(super) const MARGIN: f64 = 1e-9;
/// After this many halvings, nodes are spaced out again before they come within a margin.
const HALVINGS_IN_A_ROW: usize = 10;
const MAX_HALVINGS: usize = 1000;

impl Sketch {
    /// Leaves no boxes if the clusters cannot be told apart.
    pub(super) fn separate_clusters(&mut self, structure: &Structure, random: &mut Random) {
        for round in 1..MAX_HALVINGS {
            self.enclose(structure);
            let intruders = self.intruders(structure);
            if intruders.is_empty() {
                return;
            }
            for &cluster in &intruders {
                let mut around = structure.enclosing(structure.clusters[cluster].parent);
                if around.all(|outer| intruders.binary_search(&outer).is_err()) {
                    self.halve(structure, cluster);
                }
            }
            if round % HALVINGS_IN_A_ROW == 0 {
                self.space_evenly();
                self.break_ties(random);
            }
            self.boxes.fill(None);
        }
    }

    /// Grows each box until it holds its members, the routes between them and its inner boxes.
    fn enclose(&mut self, structure: &Structure) {
        let union = |a: Option<Rect>, b: Option<Rect>| union_of(a.into_iter().chain(b));
        let with_margin = |rect: Rect| rect.inflate(MARGIN, MARGIN);
        for line in &self.lines {
            let [tail, head] = line.ends.map(NodeId::from);
            let mut around_tail = structure.enclosing(structure.nodes[tail].cluster);
            if let Some(extent) = union_of(line.route.iter().map(|&point| dot(point)))
                && let Some(owner) = around_tail.find(|&cluster| structure.holds(cluster, head))
            {
                self.boxes[owner] = union(self.boxes[owner], Some(with_margin(extent)));
            }
        }
        self.boxes = structure.cluster_bounds(
            |node| self.points[node.index()].map(dot),
            union,
            |cluster, contents| union(self.boxes[cluster], contents.map(with_margin)),
        );
    }

    /// The clusters whose boxes cover a node or another box of the same level, in order.
    fn intruders(&self, structure: &Structure) -> Vec<ClusterId> {
        let clusters = (structure.clusters.iter_enumerated().zip(&self.boxes))
            .filter_map(|((index, cluster), rect)| Some((cluster.parent, (*rect)?, Some(index))));
        let nodes = (structure.nodes.iter().zip(&self.points))
            .filter_map(|(node, point)| Some((node.cluster, dot((*point)?), None)));
        let mut items: Vec<_> = clusters.chain(nodes).collect();
        items.sort_by_cached_key(|&(level, ..)| level);
        let mut intruders = Vec::new();
        for level in items.chunk_by(|a, b| a.0 == b.0) {
            intruders.extend(level.iter().filter_map(|&(_, rect, cluster)| {
                let meets =
                    |other: &(_, Rect, _)| other.2 != cluster && interiors_meet(rect, other.1);
                cluster.filter(|_| level.iter().any(meets))
            }));
        }
        intruders.sort_unstable();
        intruders
    }

    /// Draws a cluster's nodes halfway towards its most central one.
    fn halve(&mut self, structure: &Structure, cluster: ClusterId) {
        let is_member = |node: usize| structure.holds(cluster, NodeId::from(node));
        let members: Vec<usize> = (0..self.points.len()).filter(|&node| is_member(node)).collect();
        let middle = self.boxes[cluster].unwrap_or_default().center();
        let points = members.iter().filter_map(|&node| self.points[node]);
        let remoteness = |point: &Point| point.distance_squared(middle);
        let anchor = points.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
        for &node in &members {
            let point = &mut self.points[node];
            *point = point.zip(anchor).map(|(point, to)| point.midpoint(to));
        }

        for line in &mut self.lines {
            if line.ends.into_iter().any(is_member) {
                line.route.clear();
            }
        }
    }

    /// Spaces the nodes evenly along each axis in the order that they have, which changes nothing
    /// about which boxes cover what.
    fn space_evenly(&mut self) {
        let mut points: Vec<&mut Point> = self.points.iter_mut().flatten().collect();
        let count = points.len() as f64;
        for axis in [Axis::Horizontal, Axis::Vertical] {
            points.sort_by_number(|point| point.get_coord(axis));
            for (rank, point) in (0..).map(f64::from).zip(&mut points) {
                point.set_coord(axis, rank / count);
            }
        }
        self.lines.iter_mut().for_each(|line| line.route.clear());
    }
}
