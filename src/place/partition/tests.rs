use rand::RngExt;

use super::block::{Balance, Block};
use super::*;
use crate::check::metrics::Metrics;
use crate::place::lattice::{Patch, UNIT};
use crate::random::Random;
use crate::testing::{Family, checked};

fn random_graph(nodes: usize, edges: usize, random: &mut Random) -> ItemGraph {
    let mut node = || random.random_range(0..nodes);
    ItemGraph::plain(nodes, &(0..edges).map(|_| (node(), node())).collect::<Vec<_>>())
}

fn length(graph: &ItemGraph, cells: &[Cell]) -> i64 {
    let lengths = graph.edges.iter().map(|edge| {
        let [a, b] = edge.ends.map(|end| cells[end]);
        edge.weight * i64::from((a[0] - b[0]).abs() + (a[1] - b[1]).abs())
    });
    lengths.sum()
}

fn divided(graph: &ItemGraph, exact: usize, seed: u64) -> Vec<Cell> {
    regions::divide(graph, regions::estimate(graph, 1.0), exact, &mut seeded(seed, 0))
}

/// Table 1 and figure 4 of the paper.
#[test]
fn the_four_node_step_lowers_total_distance() {
    for nodes in [40, 60, 80, 100, 120] {
        for edges in [6, 7, 8].map(|quarters| nodes * quarters / 4) {
            let total = |exact: usize| -> i64 {
                let lengths = (0..4).map(|seed| {
                    let graph = random_graph(nodes, edges, &mut seeded(seed, 1));
                    length(&graph, &divided(&graph, exact, seed))
                });
                lengths.sum()
            };
            assert!(total(leaf::MOST_ITEMS) < total(1), "{nodes} nodes, {edges} edges");
        }
    }
}

#[test]
fn items_get_their_own_cells_all_over_the_region() {
    for family in Family::ALL {
        for nodes in [2, 3, 5, 17, 300] {
            let edges = family.edges(nodes.max(10), 1);
            let edges: Vec<_> = edges.into_iter().filter(|&(a, b)| a.max(b) < nodes).collect();
            let graph = ItemGraph::plain(nodes, &edges);
            let (region, mut cells) = (regions::estimate(&graph, 1.0), divided(&graph, 4, 1));
            let count_in = |part: Patch| {
                cells.iter().filter(|&&at| part.holds(Patch { at, span: UNIT })).count()
            };
            assert_eq!(count_in(region), nodes);
            for half in region.split(0, region.span[0] / 2) {
                for quarter in half.split(1, region.span[1] / 2) {
                    assert!(nodes < 300 || count_in(quarter) > nodes / 7, "{family:?}");
                }
            }
            cells.sort_unstable();
            cells.dedup();
            assert_eq!(cells.len(), nodes);
        }
    }
}

#[test]
fn a_leaf_is_placed_as_well_as_by_trying_all_ways() {
    let region = Patch { at: [0, 0], span: [3, 2] };
    let spots: Vec<Cell> = region.cells().collect();
    for seed in 0..20 {
        let graph = random_graph(7, 12, &mut seeded(seed, 0));
        let outside = [[-2, 0], [1, 4], [5, -1]];
        let mut homes = vec![region; 4];
        homes.extend(outside.map(|at| Patch { at, span: UNIT }));
        let total = |inside: &[Cell]| length(&graph, &[inside, &outside].concat());
        let ways = (0..6_usize.pow(4)).map(|way| [1, 6, 36, 216].map(|unit| spots[way / unit % 6]));
        let distinct = ways.filter(|way| (1..4).all(|item| !way[..item].contains(&way[item])));
        let found = total(&leaf::place(&graph, &[0, 1, 2, 3], region, &homes));
        assert_eq!(Some(found), distinct.map(|way| total(&way)).min());
    }
}

#[test]
fn bisection_finds_the_bridge_between_two_meshes() {
    let mesh = |first: usize| {
        let across = (0..100).filter(|n| n % 10 > 0).map(|n| (n - 1, n));
        let edges = across.chain((10..100).map(|n| (n - 10, n)));
        edges.map(move |(a, b)| (2 * a + first, 2 * b + first))
    };
    let graph =
        ItemGraph::plain(200, &mesh(0).chain(mesh(1)).chain([(110, 31)]).collect::<Vec<_>>());
    let region = regions::estimate(&graph, 1.0);
    let items: Vec<usize> = (0..200).collect();
    let block = Block::of(&graph, &items, &[region; 200], region.split(0, 9), &mut [0; 200]);
    for seed in 0..5 {
        let balance = Balance { least: 100, most: 100 };
        let sides = multilevel::bisect(&block, balance, &mut seeded(seed, 0));
        assert!(sides.chunks(2).all(|pair| pair == [sides[0], !sides[0]]));
    }
}

#[test]
fn meshes_are_not_twisted() {
    for (nodes, seed) in [(100, 1), (300, 2), (600, 3), (600, 4)] {
        let (structure, layout) = checked(&Family::Grid.dot(nodes, seed), "-Kpartition");
        let Metrics { crossings, bends, .. } = Metrics::of(&structure, &layout);
        assert!(crossings <= nodes / 100 && bends <= nodes / 8, "{nodes}: {crossings}, {bends}");
    }
}
