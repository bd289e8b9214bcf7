//! The graph attributes that steer layout.

use crate::diagram::lookup::Lookup;
use crate::diagram::{Settings, values};
use crate::error::{Error, ErrorKind, abridged};
use crate::geometry::{POINTS_PER_INCH, Side, Size};
use crate::limits;
use crate::model::options::{
    EdgeStyle, Engine, GridStart, Keep, Options, Overlap, RankEnd, Stretch,
};
use crate::warnings::Warnings;

/// Graphviz's least `nodesep` and `ranksep`.
const LEAST_GAP: f64 = 0.02 * POINTS_PER_INCH;

pub(super) fn read(
    root: Lookup,
    settings: &Settings,
    warnings: &mut Warnings,
) -> Result<Options, Error> {
    let default = Options::default();
    let (engine, keep) = engine(root, settings, warnings);
    let asks_for_layout = settings.is_engine_chosen || root.text("layout").is_some();
    let is_drawing = root.graph.data.as_ref().is_some_and(|data| data.is_drawing);
    if is_drawing && keep == Keep::Nothing && !asks_for_layout {
        warnings.add("the file holds a drawing, which is laid out afresh; -n2 keeps it");
    }
    let gap = |name, default: f64| -> Result<f64, Error> {
        Ok(root.inches(name)?.map_or(default, |gap| gap.max(LEAST_GAP)))
    };
    let ring_gap = if engine == Engine::Radial { POINTS_PER_INCH } else { default.rank_gap };
    let (size, pad) = (page_size(root)?, super::page::pad(root)?);
    let ratio = root.number("ratio", limits::FACTOR)?.filter(|&ratio| ratio > 0.0);
    let ratio = ratio.map(|ratio| ratio.max(1e-3));
    let ratio_word = root.text("ratio").map(str::trim);
    let flows = [("TB", Side::South), ("LR", Side::East), ("RL", Side::West), ("BT", Side::North)];
    let flow = root.keyword("rankdir", &flows);
    let starts = [("bfs", GridStart::BreadthFirst), ("random", GridStart::Random)];
    Ok(Options {
        engine,
        keep,
        edge_style: edge_style(root, engine, keep, settings, warnings),
        flow: flow.unwrap_or(default.flow),
        flow_is_stated: flow.is_some(),
        node_gap: gap("nodesep", default.node_gap)?,
        rank_gap: gap("ranksep", ring_gap)?,
        equal_ranks: root.text("ranksep").is_some_and(|text| text.contains("equally")),
        ranks_across_clusters: root.is_on("newrank"),
        loose_nodes: root.keyword("TBbalance", &[("min", RankEnd::First), ("max", RankEnd::Last)]),
        edge_gap: gap("edgesep", default.edge_gap)?,
        concentrate: root.is_on("concentrate"),
        allows_trunks: root.flag("concentrate") != Some(false),
        effort: root
            .number("mclimit", limits::FACTOR)?
            .filter(|&effort| effort > 0.0)
            .unwrap_or(default.effort),
        seed: seed(root).unwrap_or(default.seed),
        overlap: overlap(root),
        overlap_margin: overlap_margin(root)?.unwrap_or(default.overlap_margin),
        pack: pack(root)?,
        aspect: aspect(root, engine)?
            .or(ratio.map(f64::recip))
            .or(size.map(|size| (size.width / size.height).clamp(1e-4, 1e4)))
            .unwrap_or(default.aspect),
        max_size: size
            .filter(|_| ratio_word == Some("compress"))
            .map(|size| (size - pad * 2.0).max(Size::new(1.0, 1.0))),

        directed: root.graph.is_directed(),
        stretch: match ratio_word {
            Some("fill") => size.map(Stretch::Fill),
            Some("expand") => size.map(Stretch::Expand),
            // This engine reaches a shape by rearranging, never by padding.
            _ if engine == Engine::LayeredAspect => None,
            _ => ratio.map(Stretch::Ratio),
        },
        grid_start: root.keyword("gridstart", &starts).unwrap_or(default.grid_start),
        root: centre(root).map(Into::into),
        circle_gap: gap("mindist", default.circle_gap)?,
        ring_gaps: ring_gaps(root)?,
        array: super::packing::array(root),
        hierarchical: root.graph.is_directed()
            && root.text("mode").is_some_and(|mode| mode.trim() == "hier"),
        scale: root
            .size_within("scale", 1.0, limits::FACTOR)?
            .map(Size::to_vec2)
            .filter(|by| by.x > 0.0 && by.y > 0.0),
        first_edge_angle: root
            .signed("normalize", limits::NUMBER)?
            .or(root.is_on("normalize").then_some(0.0))
            .map(f64::to_radians),
        stays_in_place: root.is_on("notranslate")
            && (engine == Engine::Force || keep != Keep::Nothing),
        progress: settings.progress.clone(),
    })
}

/// `size`, in points.
pub(super) fn page_size(root: Lookup) -> Result<Option<Size>, Error> {
    let size = root.size_within("size", POINTS_PER_INCH, limits::COORDINATE)?;
    Ok(size.filter(|size| size.min_side() > 1e-3))
}

fn engine(root: Lookup, settings: &Settings, warnings: &mut Warnings) -> (Engine, Keep) {
    let Settings { engine, keep, .. } = *settings;
    let caller_insists =
        keep != Keep::Nothing || engine.is_orthogonal() || engine == Engine::LayeredAspect;
    let Some(name) = root.text("layout").filter(|_| !caller_insists) else {
        return (engine, keep);
    };
    match (name, Engine::from_name(name)) {
        ("nop" | "nop1", _) => (Engine::Force, Keep::Positions),
        ("nop2", _) => (Engine::Force, Keep::PositionsAndRoutes),
        (_, Some(named)) => (named, keep),
        _ => {
            warnings.add(format!("unknown layout {}; ignoring it", abridged(name, 60)));
            (engine, keep)
        }
    }
}

fn edge_style(
    root: Lookup,
    engine: Engine,
    keep: Keep,
    settings: &Settings,
    warnings: &mut Warnings,
) -> EdgeStyle {
    const STYLES: &[(&str, EdgeStyle)] = &[
        ("", EdgeStyle::None),
        ("none", EdgeStyle::None),
        ("line", EdgeStyle::Line),
        ("polyline", EdgeStyle::Polyline),
        ("curved", EdgeStyle::Curved),
        ("spline", EdgeStyle::Spline),
        ("compound", EdgeStyle::Spline),
        ("ortho", EdgeStyle::Ortho),
    ];
    if engine == Engine::Treemap && keep == Keep::Nothing {
        return EdgeStyle::None;
    }
    if settings.straight_edges {
        return EdgeStyle::Line;
    }
    if engine.is_orthogonal() {
        return EdgeStyle::Ortho;
    }
    let curves = |wanted| {
        if wanted { EdgeStyle::Spline } else { EdgeStyle::Line }
    };
    let default =
        curves(keep == Keep::Nothing && matches!(engine, Engine::Dot | Engine::LayeredAspect));
    let Some(text) = root.attributes.get("splines").map(|value| &*value.text) else {
        return default;
    };
    let known = values::keyword(text, STYLES).or_else(|| values::boolean(text).map(curves));
    known.unwrap_or_else(|| {
        warnings.add(format!("unknown splines value {}; ignoring it", abridged(text, 60)));
        default
    })
}

fn ring_gaps(root: Lookup) -> Result<Option<std::sync::Arc<[f64]>>, Error> {
    let Some(list) = root.text("ranksep").filter(|text| text.contains(':')) else {
        return Ok(None);
    };
    let gap = |inches: f64| {
        root.within("ranksep", (inches * POINTS_PER_INCH).max(LEAST_GAP), limits::LENGTH)
    };
    list.split(':').map_while(values::number).map(gap).collect::<Result<_, _>>().map(Some)
}

/// From `7` or `random7`.
fn seed(root: Lookup) -> Option<u64> {
    root.text("start")?.trim_start_matches(char::is_alphabetic).trim().parse().ok()
}

fn overlap(root: Lookup) -> Option<Overlap> {
    let method = root.text("overlap")?.rsplit(':').next()?;
    Some(match values::boolean(method) {
        Some(true) => Overlap::Allow,
        _ if values::starts_with_any_case(method, "scale") => Overlap::Scale,
        _ => Overlap::Remove,
    })
}

/// `+4` is in points. Without the sign it is a share of the node, which we take to have the default size.
fn overlap_margin(root: Lookup) -> Result<Option<Size>, Error> {
    let in_points = root.text("sep").is_some_and(|text| text.trim_start().starts_with('+'));
    root.size("sep", if in_points { 1.0 } else { 0.375 * POINTS_PER_INCH })
}

fn pack(root: Lookup) -> Result<Option<f64>, Error> {
    let wanted = root.flag("pack").unwrap_or(root.text("packmode").is_some());
    Ok(root.points("pack")?.or(wanted.then_some(8.0)))
}

/// Graphviz once had an `aspect` of another form, so only the engine that uses ours insists on it.
fn aspect(root: Lookup, engine: Engine) -> Result<Option<f64>, Error> {
    match root.text("aspect").map(values::aspect) {
        Some(None) if engine == Engine::LayeredAspect => {
            let error = Error::new(ErrorKind::Value, "not a positive width over height");
            let forms =
                "write a number (1.5), a ratio (16:9) or a paper size (a4, a4-landscape, letter)";
            Err(root.blame("aspect", error.with_hint(forms)))
        }
        aspect => Ok(aspect.flatten()),
    }
}

fn centre(root: Lookup) -> Option<usize> {
    let named = root.text("root").and_then(|name| root.graph.find_node(name));
    named.or_else(|| {
        let mut nodes = root.graph.nodes.iter();
        nodes.position(|node| Lookup { attributes: &node.attributes, ..root }.is_on("root"))
    })
}
