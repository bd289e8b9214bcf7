//! What is measured: every engine, every edge style, and bitmaps.

use crate::families::Family::{self, *};

pub struct Setup {
    pub name: &'static str,
    pub flags: &'static str,
    /// The flags with which Graphviz does the nearest thing.
    pub graphviz: &'static str,
    /// The graphs on which its growth is measured.
    pub grows_on: &'static [Family],
}

const LAYERED: &[Family] = &[Dag, Clusters, Tree, Chain, Star, Labelled, Complete, Ports];
const FREE: &[Family] = &[Grid, Tree];
const ORTHOGONAL: &[Family] = &[Grid, Tree, Ports];
const ORTHO: &str = "-Tsvg -Gsplines=ortho";

const fn setup(
    name: &'static str,
    flags: &'static str,
    graphviz: &'static str,
    grows_on: &'static [Family],
) -> Setup {
    Setup { name, flags, graphviz, grows_on }
}

const fn same(name: &'static str, flags: &'static str, grows_on: &'static [Family]) -> Setup {
    setup(name, flags, flags, grows_on)
}

/// The numbers of nodes between which a family's growth is measured: each has ten times the edges.
pub fn sizes(family: Family, full: bool) -> &'static [usize] {
    match family {
        Labelled => &[100, 1_000],
        Complete => &[32, 100],
        Ports => &[200, 2_000],
        _ if full => &[1_000, 10_000, 100_000],
        _ => &[1_000, 10_000],
    }
}

/// The first is the default, with which the others are compared.
#[rustfmt::skip]
pub const SETUPS: [Setup; 16] = [
    same("dot", "-Tsvg", LAYERED),
    same("ortho", ORTHO, LAYERED),
    same("polyline", "-Tsvg -Gsplines=polyline", &[]),
    same("line", "-Tsvg -Gsplines=line", &[]),
    same("curved", "-Tsvg -Gsplines=curved", &[]),
    same("png", "-Tpng", &[]),
    setup("layered-aspect", "-Tsvg -Klayered-aspect", "-Tsvg", &[Dag, Chain, Star, Labelled, Complete]),
    setup("grid", "-Tsvg -Kgrid", ORTHO, ORTHOGONAL),
    setup("partition", "-Tsvg -Kpartition", ORTHO, ORTHOGONAL),
    setup("sketch-ortho", "-Tsvg -Ksketch-ortho", ORTHO, ORTHOGONAL),
    same("neato", "-Tsvg -Kneato -Goverlap=false", &[]),
    same("neato-splines", "-Tsvg -Kneato -Goverlap=false -Gsplines=true", FREE),
    same("neato-ortho", "-Tsvg -Kneato -Goverlap=false -Gsplines=ortho", FREE),
    same("sfdp", "-Tsvg -Ksfdp -Goverlap=false", &[Grid, Tree, Sparse, Star]),
    same("twopi", "-Tsvg -Ktwopi", &[Tree, Sparse]),
    same("circo", "-Tsvg -Kcirco", &[Tree, Sparse]),
];
