//! The promises that some drawings are known to break. Tests excuse these, and nothing else.

use super::Kind;
use crate::model::options::{EdgeStyle, Engine};
use crate::model::structure::Structure;

pub(super) fn faults(structure: &Structure) -> Vec<Kind> {
    let orthogonal = structure.options.edge_style == EdgeStyle::Ortho;
    let layered = matches!(structure.options.engine, Engine::Dot | Engine::LayeredAspect);
    let known = [
        // The `xlabel` of a node gets no room of its own, and beside curves neither do end labels.
        (Kind::MinorLabel, layered && !orthogonal),
        (Kind::Struck, layered && !orthogonal),
        // A foreign cluster may stand between the ends of an edge, on all the layers that it spans.
        (Kind::Trespass, layered),
    ];
    known.into_iter().filter_map(|(kind, applies)| applies.then_some(kind)).collect()
}
