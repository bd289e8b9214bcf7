//! What is measured: every engine, every edge style, and bitmaps.

use crate::families::Family::{self, Chain, Clusters, Dag, Grid, Sparse, Star, Tree};

pub struct Setup {
    pub name: &'static str,
    pub flags: &'static str,
    /// The flags with which Graphviz does the nearest thing.
    pub graphviz: &'static str,
    /// The graphs on which its growth is measured.
    pub grows_on: &'static [Family],
}

const LAYERED: &[Family] = &[Dag, Clusters, Tree, Chain, Star];
const FREE: &[Family] = &[Grid, Tree];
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

/// The first is the default, with which the others are compared.
#[rustfmt::skip]
pub const SETUPS: [Setup; 16] = [
    same("dot", "-Tsvg", LAYERED),
    same("ortho", ORTHO, LAYERED),
    same("polyline", "-Tsvg -Gsplines=polyline", &[]),
    same("line", "-Tsvg -Gsplines=line", &[]),
    same("curved", "-Tsvg -Gsplines=curved", &[]),
    same("png", "-Tpng", &[]),
    setup("layered-aspect", "-Tsvg -Klayered-aspect", "-Tsvg", &[Dag, Chain, Star]),
    setup("grid", "-Tsvg -Kgrid", ORTHO, FREE),
    setup("partition", "-Tsvg -Kpartition", ORTHO, FREE),
    setup("sketch-ortho", "-Tsvg -Ksketch-ortho", ORTHO, FREE),
    same("neato", "-Tsvg -Kneato -Goverlap=false", &[]),
    same("neato-splines", "-Tsvg -Kneato -Goverlap=false -Gsplines=true", FREE),
    same("neato-ortho", "-Tsvg -Kneato -Goverlap=false -Gsplines=ortho", FREE),
    same("sfdp", "-Tsvg -Ksfdp -Goverlap=false", &[Grid, Tree, Sparse, Star]),
    same("twopi", "-Tsvg -Ktwopi", &[Tree, Sparse]),
    same("circo", "-Tsvg -Kcirco", &[Tree, Sparse]),
];
