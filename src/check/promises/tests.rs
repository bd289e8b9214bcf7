//! The checker passes a sound drawing, and finds each fault that is put into it.

use super::{Kind, Rules, faults};
use crate::geometry::{Point, Rect, Size, Vec2};
use crate::model::options::EdgeStyle;
use crate::model::structure::{Cluster, Edge, Node, RankKind, RankSet, Structure};
use crate::model::{Fallback, Label, LabelRole, Layout, Route};

fn label(role: LabelRole) -> Label {
    Label::Edge(0.into(), role)
}

type Spoil = fn(&mut Structure, &mut Layout);

fn reroute(layout: &mut Layout, edge: usize, corners: &[(f64, f64)]) {
    let corners: Vec<Point> = corners.iter().map(|&corner| corner.into()).collect();
    layout.routes.raw[edge] = Some(Route::from_polyline(&corners));
}

fn rank(structure: &mut Structure, kind: RankKind, nodes: &[usize]) {
    structure.rank_sets.push(RankSet {
        kind,
        nodes: nodes.iter().map(|&node| node.into()).collect(),
        cluster: None,
    });
}

/// Node 0 above node 1, node 2 above node 3, and node 4 in a cluster further right.
fn kinds_after(spoil: Spoil) -> Vec<Kind> {
    let mut structure = Structure {
        nodes: vec![Node::new(Size::new(20.0, 20.0)); 5].into(),
        edges: vec![Edge::new(0.into(), 1.into()), Edge::new(2.into(), 3.into())].into(),
        clusters: vec![Cluster {
            parent: None,
            title: None,
            margin: 8.0,
            visible: true,
            ..Cluster::default()
        }]
        .into(),
        ..Structure::default()
    };
    structure.options.edge_style = EdgeStyle::Ortho;
    structure.nodes.raw[4].cluster = Some(0.into());
    structure.edges.raw[0].label = Some(Size::new(20.0, 10.0));
    let centres = [(0., 100.), (0., 0.), (50., 100.), (50., 0.), (100., 50.)];
    let mut layout = Layout::from_centres(&structure, &centres.map(Point::from));
    reroute(&mut layout, 0, &[(0., 90.), (0., 10.)]);
    reroute(&mut layout, 1, &[(50., 90.), (50., 10.)]);
    layout.labels.set(label(LabelRole::Middle), Point::new(-12.0, 50.0));
    layout.clusters.raw[0] = Rect::new(80.0, 30.0, 120.0, 70.0);
    layout.bounds = Rect::new(-200.0, -200.0, 200.0, 200.0);

    spoil(&mut structure, &mut layout);
    let found = faults(&structure, &layout, &Rules::of(&structure));
    let mut kinds: Vec<Kind> = found.iter().map(|fault| fault.kind).collect();
    kinds.sort();
    kinds.dedup();
    kinds
}

#[test]
fn a_sound_drawing_passes() {
    assert_eq!(kinds_after(|_, _| {}), []);
}

#[test]
fn each_fault_is_found_and_no_other() {
    let cases: &[(Kind, Spoil)] = &[
        (Kind::Malformed, |_, l| l.nodes.raw[0].x0 = f64::NAN),
        (Kind::Malformed, |_, l| l.bounds.x1 = 60.0),
        (Kind::Malformed, |_, l| reroute(l, 1, &[(50., 90.)])),
        (Kind::Resized, |_, l| l.nodes.raw[4].x1 -= 5.0),
        (Kind::Resized, |_, l| l.nodes.raw[4].x1 += 5.0),
        (Kind::Overlap, |s, l| {
            s.nodes.raw[4].cluster = None;
            l.nodes.raw[4] = l.nodes.raw[2] + Vec2::new(15.0, 12.0);
        }),
        (Kind::Loose, |_, l| l.routes.raw[1] = None),
        (Kind::Loose, |_, l| reroute(l, 1, &[(50., 90.), (50., 20.)])),
        (Kind::Loose, |s, _| s.edges.raw[1].head.cluster = Some(0.into())),
        (Kind::Through, |_, l| {
            reroute(l, 1, &[(60., 100.), (100., 100.), (100., 0.), (60., 0.)]);
        }),
        (Kind::Through, |_, l| reroute(l, 1, &[(50., 90.), (50., -10.)])),
        (Kind::Port, |s, _| s.edges.raw[0].tail.port.compass = Some(Vec2::new(1.0, 0.0))),
        (Kind::Port, |s, _| s.edges.raw[0].tail.port.cell = Some(Rect::new(5., 5., 10., 10.))),
        (Kind::Label, |_, l| l.labels.set(label(LabelRole::Middle), None)),
        (Kind::Label, |_, l| l.labels.set(label(LabelRole::Middle), Some(Point::new(0.0, 5.0)))),
        (Kind::Label, |_, l| l.labels.set(label(LabelRole::Middle), Some(Point::new(-90.0, 50.0)))),
        (Kind::Label, |s, _| s.nodes.raw[0].xlabel = Some(Size::new(5.0, 5.0))),
        (Kind::Cluster, |_, l| l.clusters.raw[0].x0 = 95.0),
        (Kind::Cluster, |s, _| s.nodes.raw[4].cluster = None),
        (Kind::NodeGap, |s, _| s.options.node_gap = 33.0),
        (Kind::EdgeGap, |_, l| {
            let there = [(50., 90.), (50., 70.), (5., 70.)];
            reroute(l, 1, &[there, [(5., 30.), (50., 30.), (50., 10.)]].concat());
        }),
        (Kind::MinorLabel, |s, l| {
            s.edges.raw[0].tail.label = Some(Size::new(9.0, 9.0));
            l.labels.set(label(LabelRole::Tail), Point::new(-8.0, 95.0));
        }),
        (Kind::Struck, |s, l| {
            s.nodes.raw[0].xlabel = Some(Size::new(9.0, 9.0));
            l.labels.set(Label::Node(0.into()), Point::new(50.0, 70.0));
        }),
        (Kind::Trespass, |_, l| l.clusters.raw[0].x0 = 40.0),
        (Kind::Trespass, |_, l| {
            l.clusters.raw[0].x0 = -5.0;
            l.fallbacks.push(Fallback::ThroughClusters { edges: 1 });
        }),
        (Kind::Fallback, |_, l| l.fallbacks.push(Fallback::ThroughClusters { edges: 1 })),
        (Kind::Fallback, |_, l| l.fallbacks.push(Fallback::NarrowGaps)),
        (Kind::Merged, |s, l| {
            s.options.concentrate = true;
            let there = [(50., 90.), (50., 70.), (0., 70.)];
            reroute(l, 1, &[there, [(0., 30.), (50., 30.), (50., 10.)]].concat());
        }),
        (Kind::Slanted, |_, l| reroute(l, 1, &[(45., 90.), (55., 10.)])),
        (Kind::Merged, |_, l| {
            let there = [(50., 90.), (50., 70.), (1., 70.)];
            reroute(l, 1, &[there, [(1., 30.), (50., 30.), (50., 10.)]].concat());
        }),
        (Kind::Rank, |s, _| rank(s, RankKind::Same, &[0, 4])),
        (Kind::Rank, |s, _| rank(s, RankKind::Min, &[4])),
        (Kind::Rank, |s, _| s.edges.raw[0].min_length = 4),
        (Kind::Rank, |s, _| s.options.flow = s.options.flow.opposite()),
    ];
    for (index, &(kind, spoil)) in cases.iter().enumerate() {
        let mut found = kinds_after(spoil);
        // An edge through a node in a cluster also enters that cluster.
        found.retain(|&other| (kind, other) != (Kind::Through, Kind::Trespass));
        assert_eq!(found, [kind], "case {index}");
    }
}
