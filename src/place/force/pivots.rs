//! Stress for large graphs, in linear time.
//!
//! Takes a connected graph. Pivot MDS (Brandes and Pich 2006) finds the overall shape, which no
//! random start can twist. The sparse stress model (Ortmann, Klimenta and Brandes 2016) then evens
//! it out: a few pivots stand in for all distant nodes. We add terms between nodes with a common
//! neighbour, because the pivots cannot tell siblings apart.

use rand::RngExt;

use super::springs::{Spring, Springs};
use super::stress::jitter;
use crate::geometry::{Point, Vec2};
use crate::random::Random;

const PIVOTS: usize = 48;
const ROUNDS: usize = 40;
const POWER_ITERATIONS: usize = 100;
/// How many of each neighbour's other neighbours a node keeps its distance from.
const SIBLINGS: usize = 4;

pub(super) fn place(springs: &Springs, random: &mut Random) -> Vec<Point> {
    let pivots = Pivots::spread_over(springs, random);
    let mut points = pivots.project(random);
    springs.scale_to_fit(&mut points);
    for point in &mut points {
        *point += jitter(random) * (0.1 * springs.mean_length());
    }
    pivots.majorise(springs, &mut points);
    points
}

struct Pivots {
    nodes: Vec<usize>,
    /// A row for each node, with its distance from each pivot.
    distances: Vec<f32>,
}

impl Pivots {
    /// Each pivot is the node farthest from those before it.
    fn spread_over(springs: &Springs, random: &mut Random) -> Self {
        let node_count = springs.node_count();
        let count = PIVOTS.min(node_count);
        let mut distances = vec![0.0; node_count * count];
        let mut nearest = vec![f64::INFINITY; node_count];
        let mut nodes = Vec::new();
        let mut next = random.random_range(0..node_count);
        for column in 0..count {
            nodes.push(next);
            for (node, distance) in springs.distances_from(next).into_iter().enumerate() {
                distances[node * count + column] = distance as f32;
                nearest[node] = nearest[node].min(distance);
            }
            next = (0..node_count).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])).unwrap_or(0);
        }
        Self { nodes, distances }
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, f32> {
        self.distances.chunks_exact(self.nodes.len())
    }

    /// The rows of squared distances, less the means of their row and column.
    fn centred_rows(&self) -> impl Iterator<Item = Vec<f64>> {
        let square = |distance: &f32| f64::from(*distance) * f64::from(*distance);
        let mut means = vec![0.0; self.nodes.len()];
        let node_count = self.rows().len() as f64;
        for row in self.rows() {
            for (mean, distance) in means.iter_mut().zip(row) {
                *mean += square(distance) / node_count;
            }
        }
        self.rows().map(move |row| {
            let mut row: Vec<f64> = row.iter().zip(&means).map(|(d, m)| square(d) - m).collect();
            let mean = row.iter().sum::<f64>() / row.len() as f64;
            row.iter_mut().for_each(|value| *value -= mean);
            row
        })
    }

    /// The nodes along the two main axes of their distances, at no particular scale.
    fn project(&self, random: &mut Random) -> Vec<Point> {
        let count = self.nodes.len();
        let mut product = vec![vec![0.0; count]; count];
        for row in self.centred_rows() {
            for (sums, factor) in product.iter_mut().zip(&row) {
                for (sum, value) in sums.iter_mut().zip(&row) {
                    *sum += factor * value;
                }
            }
        }
        let (first, first_value) = eigenvector(&product, &vec![0.0; count], random);
        let (second, second_value) = eigenvector(&product, &first, random);
        // A projection grows with the square of the graph's extent along its axis.
        let stretch = (first_value / second_value.max(1e-9 * first_value)).sqrt().sqrt();
        self.centred_rows()
            .map(|row| Point::new(dot(&row, &first), dot(&row, &second) * stretch))
            .collect()
    }

    /// Laid out like `distances`. A pivot pulls for those nodes of its region that are at most half
    /// as far from it as the node that it pulls.
    fn weights(&self) -> Vec<f32> {
        let mut regions = vec![Vec::new(); self.nodes.len()];
        for row in self.rows() {
            if let Some(pivot) = (0..row.len()).min_by(|&a, &b| row[a].total_cmp(&row[b])) {
                regions[pivot].push(row[pivot]);
            }
        }
        for region in &mut regions {
            region.sort_unstable_by(f32::total_cmp);
        }
        let weight = |(&distance, region): (&f32, &Vec<f32>)| match distance {
            0.0 => 0.0,
            _ => region.partition_point(|&d| d <= distance / 2.0) as f32 / (distance * distance),
        };
        self.rows().flat_map(|row| row.iter().zip(&regions).map(weight)).collect()
    }

    /// Moves each node in turn to the weighted mean of where its terms want it.
    fn majorise(&self, springs: &Springs, points: &mut [Point]) {
        let weights = self.weights();
        let siblings = siblings(springs);
        for _ in 0..ROUNDS {
            let rows = self.rows().zip(weights.chunks_exact(self.nodes.len()));
            for (node, (distances, weights)) in rows.enumerate() {
                let (mut sum, mut total) = (Vec2::ZERO, 0.0);
                let mut pull = |other: usize, distance: f64, weight: f64| {
                    let apart = points[node] - points[other];
                    sum += apart * (weight * (distance / apart.hypot().max(1e-9) - 1.0));
                    total += weight;
                };
                for spring in springs.at(node).iter().chain(siblings.at(node)) {
                    let weight = spring.weight / (spring.length * spring.length);
                    pull(spring.other, spring.length, weight);
                }
                for ((&pivot, &distance), &weight) in self.nodes.iter().zip(distances).zip(weights)
                {
                    pull(pivot, distance.into(), weight.into());
                }
                points[node] += sum / total;
            }
        }
    }
}

/// Springs between some of the nodes that are two steps apart.
fn siblings(springs: &Springs) -> Springs {
    let mut found = Vec::new();
    for middle in 0..springs.node_count() {
        let around = springs.at(middle);
        for (index, one) in around.iter().enumerate() {
            for two in around[index + 1..].iter().take(SIBLINGS) {
                let near = springs.at(one.other);
                if near.binary_search_by_key(&two.other, |s| s.other).is_err() {
                    let spring =
                        Spring { other: two.other, length: one.length + two.length, weight: 1.0 };
                    found.push((one.other, spring));
                }
            }
        }
    }
    Springs::new(springs.node_count(), found)
}

/// The strongest unit eigenvector at right angles to `other`, and its eigenvalue.
fn eigenvector(matrix: &[Vec<f64>], other: &[f64], random: &mut Random) -> (Vec<f64>, f64) {
    let mut vector: Vec<f64> = other.iter().map(|_| jitter(random).x).collect();
    let mut value = 0.0;
    for _ in 0..POWER_ITERATIONS {
        vector = matrix.iter().map(|row| dot(row, &vector)).collect();
        let along = dot(&vector, other);
        for (entry, other) in vector.iter_mut().zip(other) {
            *entry -= along * other;
        }
        value = dot(&vector, &vector).sqrt().max(1e-100);
        vector.iter_mut().for_each(|entry| *entry /= value);
    }
    (vector, value)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
