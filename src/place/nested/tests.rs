use rand::RngExt;

use crate::geometry::Rect;
use crate::random::seeded;
use crate::testing::{Family, checked, laid_out};

/// How many different values there are.
fn lines(values: impl Iterator<Item = f64>) -> usize {
    values.map(|value| value.round() as i64).collect::<std::collections::BTreeSet<_>>().len()
}

#[test]
fn osage_sets_nodes_and_clusters_in_rows_and_columns() {
    let dot =
        "graph { node [shape=box] subgraph cluster_a { label=fruit apple pear plum fig lime kiwi }
        subgraph cluster_b { beet carrot turnip yam } subgraph cluster_c { dill mint sage } }";
    let (_, layout) = checked(dot, "-Kosage");
    let fruit = || layout.nodes.raw[..6].iter().map(Rect::center);
    assert_eq!((lines(fruit().map(|at| at.x)), lines(fruit().map(|at| at.y))), (3, 2));
    assert_eq!(lines(layout.clusters.iter().map(|cluster| cluster.center().y)), 2);
}

#[test]
fn osage_keeps_nested_clusters_apart_in_every_edge_style() {
    for (seed, style) in (0..6).zip(["line", "true", "ortho"].into_iter().cycle()) {
        checked(&Family::Clusters.dot(30, seed), &format!("-Kosage -Gsplines={style}"));
    }
}

#[test]
fn an_array_follows_its_flags() {
    let centres = |mode: &str| {
        let dot =
            format!("graph {{ packmode={mode} a [sortv=2] b [sortv=3 width=2] c [sortv=1] }}");
        checked(&dot, "-Kdot").1.nodes.raw
    };
    let [a, b, c] = centres("array_i1")[..] else { panic!() };
    assert!(a.y0 > b.y1 && b.y0 > c.y1 && a.center().x == b.center().x);
    let [a, b, c] = centres("array_ul1")[..] else { panic!() };
    assert!(c.y0 > a.y1 && a.y0 > b.y1 && a.x0 == b.x0);
    let [a, b, c] = centres("array_c2")[..] else { panic!() };
    assert!(b.y0 > a.y1 && c.x0 > b.x1 && c.y0 == b.y0);
}

#[test]
fn patchwork_tiles_a_square_by_area() {
    for seed in 0..10 {
        let mut random = seeded(seed, 0);
        let areas: Vec<u32> = (0..18).map(|_| random.random_range(1..30)).collect();
        let node = |index: usize| format!("n{index} [area={}] ", areas[index]);
        let [inner, outer, free] =
            [0..4, 4..11, 11..18].map(|nodes| nodes.map(node).collect::<String>());
        let dot = format!(
            "graph {{ subgraph cluster_a {{ subgraph cluster_b {{ {inner} }} {outer} }} {free} n0 -- n17 }}"
        );
        let (_, layout) = laid_out(&dot, "-Kpatchwork");
        let (tiles, size) = (&layout.nodes.raw, layout.bounds.size());
        assert!((size.width - size.height).abs() < 1e-6);
        assert!((tiles.iter().map(Rect::area).sum::<f64>() - size.area()).abs() < 1e-3);
        for (index, tile) in tiles.iter().enumerate() {
            assert!((tile.area() / f64::from(areas[index]) - 1000.0).abs() < 1e-6);
            assert!(tiles[..index].iter().all(|other| other.intersect(*tile).area() < 1e-6));
            assert_eq!(layout.clusters.raw[0].contains(tile.center()), index < 11);
        }
        let shapes = tiles.iter().map(|tile| tile.size().max_side() / tile.size().min_side());
        assert!(shapes.sum::<f64>() / 18.0 < 2.5);
    }
}
