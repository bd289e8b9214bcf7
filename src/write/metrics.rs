//! `-Tmetrics`: the figures of a drawing as one line of JSON. Lengths are points.

use crate::check::metrics::{Metrics, least_gap};
use crate::model::Layout;
use crate::model::structure::Structure;

pub(crate) fn write(structure: &Structure, layout: &Layout) -> String {
    let metrics = Metrics::of(structure, layout);
    let rounded = |value: f64| ((value * 100.0).round() / 100.0).to_string();
    let gap = least_gap(structure, layout);
    let fallbacks: Vec<String> =
        layout.fallback_names().iter().map(|name| format!("\"{name}\"")).collect();
    let fields = [
        ("nodes", structure.nodes.len().to_string()),
        ("edges", structure.edges.len().to_string()),
        ("crossings", metrics.crossings.to_string()),
        ("bends", metrics.bends.to_string()),
        ("length", rounded(metrics.length)),
        ("length_variance", rounded(metrics.length_variance)),
        ("width", rounded(metrics.size.width)),
        ("height", rounded(metrics.size.height)),
        ("area", rounded(metrics.area())),
        ("aspect_ratio", rounded(metrics.aspect_ratio())),
        ("least_gap", gap.map_or_else(|| "null".into(), rounded)),
        ("junctions", layout.junctions.len().to_string()),
        ("fallbacks", format!("[{}]", fallbacks.join(", "))),
    ];
    let members = fields.map(|(name, value)| format!("\"{name}\": {value}"));
    format!("{{{}}}\n", members.join(", "))
}
