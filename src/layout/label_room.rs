//! Makes room between ranks for the labels that have none of their own: `xlabel`s and end labels.
//!
//! Most find a free place as the drawing stands. Where some do not, it is drawn again with wider gaps.

use crate::model::structure::Structure;
use crate::model::{Fallback, Layout};

/// What each further try adds to `nodesep` and `ranksep`.
const WIDER: [(f64, f64); 3] = [(8.0, 14.0), (22.0, 34.0), (44.0, 60.0)];
/// In nodes and edges. A larger drawing would take too long, and grow too much for a few labels.
const LARGEST: usize = 200;

fn crowded(layout: &Layout) -> usize {
    let labels = |fallback: &Fallback| match *fallback {
        Fallback::CrowdedLabels { labels } => labels,
        _ => 0,
    };
    layout.fallbacks.iter().map(labels).sum()
}

/// The first layout that frees all labels, or else the last that halves the crowded ones.
pub(super) fn widened_if_crowded(
    structure: &Structure,
    lay_out: fn(&Structure) -> Layout,
) -> Layout {
    let mut best = lay_out(structure);
    for (across, along) in WIDER {
        if crowded(&best) == 0
            || structure.size() > LARGEST
            || structure.options.progress.is_cancelled()
        {
            break;
        }
        let mut wider = structure.clone();
        wider.options.node_gap += across;
        wider.options.rank_gap += along;
        wider.options.progress = structure.options.progress.for_retry();
        let layout = lay_out(&wider);
        if 2 * crowded(&layout) <= crowded(&best) {
            best = layout;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Rect;
    use crate::model::Routing;
    use crate::testing::resolved;

    #[test]
    fn a_retry_shares_its_cancellation_with_the_first_try() {
        let structure = resolved("digraph { a }", "");
        widened_if_crowded(&structure, |tried| {
            if tried.options.node_gap > 20.0 {
                tried.options.progress.cancel();
            }
            let fallbacks = vec![Fallback::CrowdedLabels { labels: 1 }];
            Layout::new(Routing { fallbacks, ..Routing::default() }, Rect::ZERO, Rect::ZERO)
        });
        assert!(structure.options.progress.is_cancelled());
    }
}
