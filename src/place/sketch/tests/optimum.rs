//! The shapes against the paper's own network, with flows as variables, solved by `minilp`.

use minilp::{ComparisonOp, LinearExpr, OptimizationDirection, Problem, Variable};

use super::super::admissible::Sketch;
use super::super::bundles::bundles_of;
use super::super::embedding::{Embedding, twin};
use super::super::network::BendDirection;
use super::super::planarise::planarise;
use super::super::shape::Shape;
use super::super::shaper::Shaper;
use super::super::winding::{angle, wrap};
use super::sketched;
use crate::random::seeded;
use crate::testing::Family;

/// The least cost of the flow in which each end bends for a 0° angle only towards its bend direction.
fn least_flow(shaper: &Shaper, bend_directions: &[BendDirection], outside: usize) -> Option<f64> {
    let (embedding, costs) = (shaper.embedding, &shaper.costs);
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut for_each_dart = |variable: &dyn Fn(usize) -> (f64, (f64, f64))| -> Vec<Variable> {
        let variables = (0..embedding.dart_bound()).map(variable);
        variables.map(|(cost, range)| problem.add_var(cost, range)).collect()
    };
    let price = |dart: usize| (costs.edges[dart / 2].bend + costs.edges[dart / 2].change) as f64;
    let is_crossing = |dart: usize| !embedding.is_node(embedding.origin(dart));
    let angles = for_each_dart(&|dart| (0.0, (f64::from(is_crossing(dart)), 4.0)));
    let left_bends = for_each_dart(&|dart| (price(dart), (0.0, f64::INFINITY)));
    let vertex_bends =
        for_each_dart(&|dart| (price(dart), (0.0, bend_directions[dart].abs() as f64)));

    for vertex in (0..embedding.vertex_bound()).filter(|&at| embedding.around(at).count() > 0) {
        let around: LinearExpr = embedding.around(vertex).map(|dart| (angles[dart], 1.0)).collect();
        problem.add_constraint(around, ComparisonOp::Eq, 4.0);
    }
    for dart in embedding.darts() {
        let payers = [(dart, -1), (embedding.next(dart), 1)].into_iter();
        let payers =
            payers.filter(|&(dart, bend_direction)| bend_directions[dart] == bend_direction);
        let mut room: LinearExpr = payers.map(|(dart, _)| (vertex_bends[dart], 1.0)).collect();
        room.add(angles[dart], 1.0);
        problem.add_constraint(room, ComparisonOp::Ge, 1.0);
    }
    let (face_of, starts) = embedding.faces();
    for (face, &start) in starts.iter().enumerate() {
        let mut turns: Vec<_> = embedding.face(start).map(|dart| (angles[dart], -1.0)).collect();
        let straight = 2.0 * turns.len() as f64;
        for dart in embedding.face(start).filter(|&dart| face_of[twin(dart)] != face) {
            for (end, sign) in [(dart, 1.0), (twin(dart), -1.0)] {
                turns.push((left_bends[end], sign));
                turns.push((vertex_bends[end], sign * bend_directions[end] as f64));
            }
        }
        let rotation = if face == face_of[outside] { -4.0 } else { 4.0 };
        problem.add_constraint(turns, ComparisonOp::Eq, rotation - straight);
    }
    for term in &costs.angles {
        let from = term.from?;
        let wanted = term.quarters + wrap(embedding, from) as f64;
        let [more, less] = [(); 2].map(|()| problem.add_var(term.weight as f64, (0.0, 9.0)));
        let change = [(angles[from], 1.0), (more, -1.0), (less, 1.0)];
        problem.add_constraint(change, ComparisonOp::Eq, wanted);
    }
    Some(problem.solve().ok()?.objective())
}

/// The dart of a sketch of straight lines that leaves its westernmost node furthest to the left.
fn outer_dart(embedding: &Embedding, sketch: &Sketch) -> usize {
    let x = |node: &usize| sketch.points[*node].unwrap().x;
    let nodes = 0..sketch.points.len();
    let westernmost = nodes.min_by(|a, b| x(a).total_cmp(&x(b))).unwrap();
    embedding.around(westernmost).last().unwrap()
}

/// Runs a test on the paper's problem for small sketches: rounded angles, and no frame.
fn on_small_cases(nodes: usize, cases: u64, mut test: impl FnMut(&Shaper, usize)) {
    for seed in 0..cases {
        let (mut structure, _) = sketched(Family::Dag, nodes, seed);
        let angle_cost = Some([0.0, 0.7, 3.0][seed as usize % 3]);
        structure.nodes.iter_mut().for_each(|node| node.angle_cost = angle_cost);
        let bundles = bundles_of(&structure);
        let sketch = Sketch::given(&structure, &bundles, &mut seeded(seed, 0));
        let embedding = planarise(&structure, &sketch).unwrap();
        let mut shaper = Shaper::following_sketch(super::super::Planarised {
            structure: &structure,
            bundles: &bundles,
            embedding: &embedding,
        });
        let terms = &mut shaper.costs.angles;
        terms.retain(|term| term.from.is_some_and(|from| from != term.to));
        terms.iter_mut().for_each(|term| term.quarters = term.quarters.round());
        test(&shaper, outer_dart(&embedding, &sketch));
    }
}

/// Every way to give a bend direction to each end that needs one.
fn all_bend_directions(shaper: &Shaper) -> impl Iterator<Item = Vec<BendDirection>> {
    let embedding = shaper.embedding;
    let nodes = (0..shaper.crowdable.len()).filter(|&node| shaper.crowdable[node]);
    let ends: Vec<usize> = nodes.flat_map(|node| embedding.around(node)).collect();
    (0..1_u64 << ends.len()).map(move |choice| {
        let mut bend_directions = vec![0; embedding.dart_bound()];
        for (bit, &dart) in ends.iter().enumerate() {
            bend_directions[dart] = if choice >> bit & 1 == 1 { 1 } else { -1 };
        }
        bend_directions
    })
}

fn cost_of(shaper: &Shaper, shape: &Shape) -> i64 {
    let (embedding, costs) = (shaper.embedding, &shaper.costs);
    let bends = costs.edges.iter().zip(&shape.bends);
    let bends = bends.map(|(price, bends)| (price.bend + price.change) * bends.len() as i64);
    let angles = costs.angles.iter().filter_map(|term| {
        let wanted = term.quarters as i64 + wrap(embedding, term.from?);
        Some(term.weight * (angle(embedding, &shape.directions, term.from?) - wanted).abs())
    });
    bends.chain(angles).sum()
}

#[test]
fn for_given_bend_directions_the_shape_is_a_minimum_cost_flow() {
    let mut solved = 0;
    on_small_cases(11, 18, |shaper, outside| {
        for bend_directions in all_bend_directions(shaper).step_by(37).take(4) {
            let ours = shaper.solve(&bend_directions, &shaper.rounded());
            let theirs =
                least_flow(shaper, &bend_directions, outside).map(|cost| cost.round() as i64);
            assert_eq!(ours.as_ref().map(|(_, cost)| *cost), theirs);
            assert_eq!(ours.map(|(shape, _)| cost_of(shaper, &shape)), theirs);
            solved += usize::from(theirs.is_some());
        }
    });
    assert!(solved > 40, "{solved}");
}

#[test]
fn the_search_over_bend_directions_comes_close_to_trying_them_all() {
    let (mut found, mut least) = (0, 0);
    on_small_cases(5, 9, |shaper, _| {
        let start = shaper.rounded();
        let costs = all_bend_directions(shaper)
            .filter_map(|bend_directions| Some(shaper.solve(&bend_directions, &start)?.1));
        least += costs.min().unwrap();
        found += cost_of(shaper, &shaper.search(&start, &mut seeded(1, 0)).unwrap());
    });
    assert!(least > 0 && (least..=least * 103 / 100).contains(&found), "{found} for {least}");
}

#[test]
fn damaged_shapes_are_not_valid() {
    on_small_cases(11, 3, |shaper, outside| {
        let shape = shaper.search(&shaper.rounded(), &mut seeded(1, 0)).unwrap();
        assert!(shape.is_valid(shaper.embedding));
        let damages: [fn(&mut Shape, usize); 3] = [
            |shape, dart| shape.directions[dart] += 1,
            |shape, dart| shape.bends[dart / 2].push(1),
            |shape, dart| shape.vertex_bends[dart] = 1 - shape.vertex_bends[dart].abs(),
        ];
        for damage in damages {
            let mut damaged = shape.clone();
            damage(&mut damaged, outside);
            assert!(!damaged.is_valid(shaper.embedding));
        }
    });
}
