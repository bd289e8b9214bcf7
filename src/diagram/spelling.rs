//! Suggestions for attributes that look misspelt.

use rustc_hash::FxHashSet;

use crate::error::abridged;
use crate::graph::Graph;

/// Every attribute of Graphviz's manual, and our own.
const KNOWN: &str = "Damping K TBbalance URL _background anglecost area arrowhead arrowsize arrowtail \
    aspect bandcolor bb beautify bendchangecost bendcost bgcolor bridges center charset class cluster clusterrank color \
    colorscheme comment compound concentrate constraint decorate defaultdist dim dimen dir \
    diredgeconstraints distortion dpi edgeURL edgehref edgesep edgetarget edgetooltip epsilon esep \
    fillcolor fixedsize fontcolor fontname fontnames fontpath fontsize forcelabels gradientangle \
    gridstart group headURL head_lp headclip headhref headlabel headport headtarget headtooltip height \
    href id image imagepath imagepos imagescale inputscale key label labelURL label_scheme labelangle \
    labeldistance labelfloat labelfontcolor labelfontname labelfontsize labelhref labeljust labelloc \
    labeloffset xlabeloffset headlabeloffset taillabeloffset \
    labeltarget labeltooltip landscape layer layerlistsep layers layerselect layersep layout len levels \
    levelsgap lhead lheight linelength lp ltail lwidth margin maxiter mclimit mindist minlen mode model \
    newrank nodesep nojustify normalize notranslate nslimit nslimit1 oneblock ordering orientation \
    outputorder overlap overlap_scaling overlap_shrink pack packmode pad page pagedir pencolor penwidth \
    peripheries pin pos quadtree quantum radius rank rankdir ranksep ratio rects regular remincross \
    repulsiveforce resolution root rotate rotation samehead sametail samplepoints scale searchsize sep \
    shape shapefile showboxes sides size skew smoothing sortv splines start style stylesheet tailURL \
    tail_lp tailclip tailhref taillabel tailport tailtarget tailtooltip target theme tooltip truecolor \
    vertices viewport voro_margin weight width xdotversion xlabel xlp z";

/// A sentence for each unknown attribute that is close to a known one.
/// Other unknown attributes are taken to be the author's own data.
pub(crate) fn spelling_hints(graph: &Graph) -> Vec<String> {
    const MOST_NAMES: usize = 1_000;
    let subgraphs = graph.subgraphs.iter().map(|subgraph| &subgraph.attributes);
    let nodes = graph.nodes.iter().map(|node| &node.attributes);
    let edges = graph.edges.iter().map(|edge| &edge.attributes);
    let mut seen: FxHashSet<&str> = KNOWN.split(' ').collect();
    let names = subgraphs.chain(nodes).chain(edges).flat_map(|attributes| attributes.iter());
    let unknown = names.filter(|&(name, _)| !name.starts_with('_') && seen.insert(name));
    let hint = |(name, _)| {
        let meant = closest(name, KNOWN.split(' '))?;
        Some(format!("unknown attribute {}; did you mean {meant}?", abridged(name, 60)))
    };
    unknown.take(MOST_NAMES).filter_map(hint).collect()
}

/// The word that `written` is most likely a slip for.
pub(super) fn closest<'a>(written: &str, words: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = match written.len() {
        0..=3 => 0,
        4..=7 => 1,
        _ => 2,
    };
    let near = words.filter(|word| word.len().abs_diff(written.len()) <= allowed);
    let scored = near.map(|word| (slips(written.as_bytes(), word.as_bytes()), word));
    scored.filter(|&(slips, _)| slips <= allowed).min().map(|(_, word)| word)
}

/// How many letters must be added, dropped, changed or swapped with a neighbour, case aside.
fn slips(a: &[u8], b: &[u8]) -> usize {
    let same = |i: usize, j: usize| a[i - 1].eq_ignore_ascii_case(&b[j - 1]);
    let mut cost = vec![vec![0; b.len() + 1]; a.len() + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            cost[i][j] = if i == 0 || j == 0 {
                i + j
            } else if same(i, j) {
                cost[i - 1][j - 1]
            } else {
                let swapped = i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j);
                let replaced = if swapped { cost[i - 2][j - 2] } else { cost[i - 1][j - 1] };
                1 + replaced.min(cost[i - 1][j]).min(cost[i][j - 1])
            };
        }
    }
    cost[a.len()][b.len()]
}

#[cfg(test)]
mod tests {
    use super::slips;

    #[test]
    fn a_dropped_swapped_or_wrong_letter_is_one_slip() {
        for typed in ["colr", "colro", "colour", "kolor"] {
            assert_eq!(slips(typed.as_bytes(), b"color"), 1, "{typed}");
        }
    }
}
