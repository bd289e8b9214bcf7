use kurbo::ParamCurve;

use super::Field;
use super::line::Line;
use crate::geometry::{Point, Vec2, angle_of, extent_of};
use crate::model::{Boxes, Guide, Layout, Route, Routing};
use crate::testing::{checked, nasty, resolved};

fn routes(layout: &Layout) -> Vec<&Route> {
    layout.routes.iter().flatten().collect()
}

/// Points of a route that lie about one point apart.
fn line(route: &Route) -> Line {
    let fine =
        route.curves().flat_map(|curve| (0..=64).map(move |at| curve.eval(f64::from(at) / 64.0)));
    let fine = Line::new(fine.collect());
    fine.resampled(fine.length() as usize)
}

/// How far a route turns within each ten points of its length, in degrees to the left.
fn turns(route: &Route) -> Vec<f64> {
    let legs: Vec<Vec2> = line(route).points().windows(2).map(|leg| leg[1] - leg[0]).collect();
    let turn = |run: &[Vec2]| angle_of(Vec2::new(run[0].dot(run[10]), run[0].cross(run[10])));
    legs.windows(11).map(|run| turn(run).to_degrees()).collect()
}

fn end_of(route: &Route) -> Point {
    route.points[route.points.len() - 1]
}

/// A table whose one real cell, `h`, has spacers of these sizes beside it and below it.
fn wrapped_cell(beside: u32, below: u32, width: u32, height: u32) -> String {
    let cell = |width, height, more| {
        format!(r#"<td fixedsize="true" width="{width}" height="{height}" {more}></td>"#)
    };
    let row = |height| format!("<tr><td></td>{}<td></td></tr>", cell(1, height, ""));
    let (spacer, real) = (cell(beside, 1, ""), cell(width, height, r#"port="h""#));
    format!(
        r#"[shape=plaintext label=<<table border="0" cellspacing="0" cellpadding="0">{}<tr>{spacer}{real}{spacer}</tr>{}</table>>]"#,
        row(below.min(beside)),
        row(below),
    )
}

#[test]
fn an_edge_round_a_title_has_no_elbow() {
    let dot = r#"digraph {
        subgraph cluster { label="Night shift crew\n(on call)"; labeljust=l; fitter; welder; painter }
        foreman -> { fitter welder painter }
    }"#;
    for turn in routes(&checked(dot, "").1).into_iter().flat_map(turns) {
        assert!(turn.abs() <= 25.0, "{turn}");
    }
}

#[test]
fn an_edge_round_a_node_is_a_few_curves_that_join_smoothly() {
    let (_, layout) = checked("digraph { node [shape=box]; a -> b -> c; b [width=3]; a -> c }", "");
    for route in routes(&layout) {
        let curves: Vec<_> = route.curves().collect();
        assert!(curves.len() <= 4, "{}", curves.len());
        for pair in curves.windows(2) {
            let (arrives, leaves) = (pair[0].p3 - pair[0].p2, pair[1].p1 - pair[1].p0);
            assert!(arrives.normalize().dot(leaves.normalize()) > 0.9999);
        }
        assert!(turns(route).iter().all(|turn| turn.abs() < 25.0));
    }
}

#[test]
fn arrowheads_at_one_node_keep_apart_in_every_rankdir() {
    let dot = "digraph { a -> b -> c -> d -> e -> z; {a b c d} -> z }";
    for rankdir in ["TB", "LR", "BT", "RL"] {
        let (structure, layout) = checked(dot, &format!("-Grankdir={rankdir}"));
        let at_z = structure
            .edges
            .iter()
            .zip(routes(&layout))
            .filter(|(edge, _)| edge.head.node.index() == 5);
        let bases: Vec<Point> = at_z.map(|(_, route)| end_of(route)).collect();
        assert_eq!(bases.len(), 5);
        for (index, base) in bases.iter().enumerate() {
            assert!(bases[..index].iter().all(|other| other.distance(*base) > 6.5), "{rankdir}");
        }
    }
}

#[test]
fn arrowheads_at_one_port_coincide() {
    let (_, layout) = checked("digraph { {a b c} -> z:n }", "");
    let routes = routes(&layout);
    assert!(routes.iter().all(|route| end_of(route).distance(end_of(routes[0])) < 0.5));
}

#[test]
fn edges_at_an_inner_cell_aim_at_its_centre() {
    let dot = format!("digraph {{ i {}; a -> i:h; b -> i:h }}", wrapped_cell(30, 16, 18, 18));
    let (_, layout) = checked(&dot, "");
    let (routes, centre) = (routes(&layout), layout.nodes.raw[0].center());
    let tips: Vec<Point> = routes.iter().map(|route| route.head_tip.unwrap()).collect();
    assert!(tips[0].distance(tips[1]) > 4.0);
    for (route, tip) in routes.into_iter().zip(tips) {
        assert!((tip - end_of(route)).normalize().cross(centre - tip).abs() < 1.0);
    }
}

#[test]
fn an_inner_cell_is_left_straight_on_the_side_that_faces_the_other_end() {
    let cell = wrapped_cell(0, 18, 78, 48);
    let (structure, layout) = checked(&format!("digraph {{ a {cell}; a:h -> b; a:h -> c }}"), "");
    let cell =
        structure.edges.raw[0].tail.port.cell.unwrap() + layout.nodes.raw[0].center().to_vec2();
    for route in routes(&layout) {
        assert!((route.points[0].y - cell.y0).abs() < 0.1);
        assert!(turns(route).iter().all(|turn| turn.abs() < 0.1));
    }
}

#[test]
fn an_unclipped_edge_starts_at_the_centre_that_it_names() {
    let dot = r#"digraph { a [shape=record label="x|<p>|y"]; a:p:c -> b [tailclip=false] }"#;
    let (_, layout) = checked(dot, "");
    assert!(routes(&layout)[0].points[0].distance(layout.nodes.raw[0].center()) < 0.5);
}

#[test]
fn a_labelled_edge_between_two_rows_is_one_arc() {
    let nodes = r#"ranksep=0.83; node [shape=record]; f [label="{Foo|<a>a|<b>b|more}"]; g [label="{Bar|<c>c|<d>d|more}"]"#;
    for edges in ["f:a -> g:c [label=one]", "f:a -> g:c [label=one]; f:b -> g:d [label=two]"] {
        for turns in routes(&checked(&format!("digraph {{ {nodes}; {edges} }}"), "").1)
            .into_iter()
            .map(turns)
        {
            assert!(turns.iter().all(|&turn| turn > -0.5) || turns.iter().all(|&turn| turn < 0.5));
        }
    }
}

#[test]
fn a_row_is_left_on_the_side_where_it_crosses_no_other_rows_edge() {
    let dot = r#"digraph { node [shape=rect]
        m [shape=plaintext label=<<table border="0" cellborder="1" cellspacing="0"><tr><td>title</td></tr>
            <tr><td port="a">one</td></tr><tr><td port="b">two</td></tr><tr><td port="c">three</td></tr></table>>]
        m:a -> x [minlen=2]; m:b -> y; m:c -> z [minlen=2]; t -> d; d -> x; d -> z
    }"#;
    let lines: Vec<Line> = routes(&checked(dot, "").1).into_iter().map(line).collect();
    let between = |one: &Line, two: &Line| {
        let mut count = 0;
        one.crossings(two, |_| count += 1);
        count
    };
    assert_eq!(between(&lines[1], &lines[2]), 0);
    let crossings = |index: usize| {
        lines[..index].iter().map(|other| between(other, &lines[index])).sum::<usize>()
    };
    assert!((0..lines.len()).map(crossings).sum::<usize>() <= 1);
}

#[test]
fn loops_at_one_port_are_larger_than_their_arrowheads_and_mirror_each_other() {
    let dot = "digraph { node [shape=circle]; a:n -> a:n [label=up]; a:s -> a:s [label=down]; a:e -> a:e [label=right]; a:w -> a:w [label=left] }";
    let (_, layout) = checked(dot, "");
    let (routes, node) = (routes(&layout), layout.nodes.raw[0]);
    for (index, route) in routes.iter().enumerate() {
        let size = extent_of(route.flatten()).size();
        let (reach, width) =
            if index < 2 { (size.height, size.width) } else { (size.width, size.height) };
        assert!(reach >= 17.0 && width >= 12.0, "{size}");
    }
    for (first, mirror) in [(0, Vec2::new(1.0, -1.0)), (2, Vec2::new(-1.0, 1.0))] {
        for (&one, &two) in routes[first].points.iter().zip(&routes[first + 1].points) {
            let (one, two) = (one - node.center(), two - node.center());
            assert!((Vec2::new(one.x * mirror.x, one.y * mirror.y) - two).length() < 0.1);
        }
    }

    for route in self::routes(&checked(dot, "-Gsplines=ortho").1) {
        let corners = route.flatten();
        let turns_back = |three: &[Point]| (three[1] - three[0]).dot(three[2] - three[1]) < -1e-6;
        assert!(corners.len() >= 4 && !corners.windows(3).any(turns_back), "{corners:?}");
    }
}

#[test]
fn a_loop_keeps_off_the_side_of_a_flat_edge() {
    let dot = "digraph { { rank=same; a b } a -> a [label=again]; a -> b [label=on] }";
    for rankdir in ["TB", "LR"] {
        let (_, layout) = checked(dot, &format!("-Grankdir={rankdir}"));
        let [looped, flat] = [0, 1].map(|edge| extent_of(routes(&layout)[edge].flatten()));
        assert!(!looped.overlaps(flat), "{rankdir}");
    }
}

#[test]
fn parallel_flat_edges_are_straight_and_apart() {
    let (_, layout) = checked("digraph { { rank=same; a b } a -> b; b -> a }", "");
    let [one, two] = [0, 1].map(|edge| extent_of(routes(&layout)[edge].flatten()));
    assert!(one.height().max(two.height()) < 0.01 && (one.y0 - two.y0).abs() >= 10.0);
}

#[test]
fn eased_curves_keep_every_promise() {
    for seed in 0..80 {
        checked(&nasty(seed), "-Gsplines=true");
    }
}

#[test]
fn a_long_edge_is_not_eased_across_the_corner_of_a_cluster() {
    let dot = r#"digraph { top [shape=record label="<a> a|b|c"]; subgraph cluster_all {
        subgraph cluster_big { label="a rather long piece of text"; big [width=20 height=15] }
        one; subgraph cluster_two { two } }
        top -> big; one -> below; two -> end [minlen=5]; top:a -> end }"#;
    assert_eq!(checked(dot, "").1.fallbacks, []);
}

#[test]
fn a_strand_that_has_moved_beyond_its_surroundings_into_a_node_keeps_its_fit() {
    let is_eased = |node_at: f64| {
        let structure = resolved("digraph { a -> b; c }", "");
        let [a, b, c] = [(0.0, 400.0), (0.0, 0.0), (node_at, 200.0)].map(Point::from);
        let mut routing =
            Routing::unrouted(&structure, Boxes::from_centres(&structure, &[a, b, c]));
        let fit = Some(Route::from_polyline(&[a, b]));
        routing.routes.raw[0].clone_from(&fit);
        let mut field = Field::new(&structure, &vec![Guide::Free].into(), &routing);
        field.survey(0);
        field.strands[0].move_to(Line::new(vec![a, Point::new(150.0, 200.0), b]).resampled(20));
        field.hand_over(&mut routing);
        routing.routes.raw[0] != fit
    };
    assert!(is_eased(300.0) && !is_eased(150.0));
}
