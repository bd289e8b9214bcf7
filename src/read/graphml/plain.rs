//! The tools that say everything in ordinary data: Gephi, Cytoscape, Neo4j, TinkerPop, networkx,
//! OSMnx, igraph, OGDF and Boost. Only the names of their keys tell what is a label or a position.

use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashSet;

use super::look::{colour, inches, set};
use super::number;
use crate::geometry::{Point, Rect, Size, Vec2, extent_of, union_of};
use crate::graph::data::Datum;
use crate::graph::{Attributes, Value};

/// The keys that may hold a label, best first, in any case.
pub(super) const NODE_LABELS: [&str; 11] = [
    "label",
    "vertexlabel",
    "nodelabel",
    "node label",
    "name",
    "display_name",
    "displayname",
    "title",
    "caption",
    "text",
    "shared name",
];
pub(super) const EDGE_LABELS: [&str; 10] = [
    "label",
    "edgelabel",
    "edge label",
    "labele",
    "linklabel",
    "interaction",
    "relation",
    "name",
    "title",
    "text",
];

/// The keys that hold a drawing, which a new layout makes stale.
pub(super) const GEOMETRY: [&str; 3] = ["x", "y", "bends"];

/// An element's own data, over the defaults of its keys.
#[derive(Clone, Copy)]
pub(super) struct Facts<'a> {
    pub own: &'a [Datum],
    pub defaults: &'a [Datum],
}

impl<'a> Facts<'a> {
    pub(super) fn text(self, name: &str) -> Option<&'a str> {
        let named = |datum: &&Datum| datum.key.name.eq_ignore_ascii_case(name);
        let datum = self.own.iter().chain(self.defaults).find(named)?;
        Some(datum.value.text.trim()).filter(|text| !text.is_empty())
    }

    pub(super) fn first(self, names: &[&str]) -> Option<&'a str> {
        names.iter().find_map(|name| self.text(name))
    }

    fn number(self, names: &[&str]) -> Option<f64> {
        number(self.first(names)?)
    }

    fn is_ogdf(self) -> bool {
        self.first(&["nodestroke", "nodefill"]).is_some()
    }

    /// In points, where the tool that wrote the file means these keys as a node's size.
    pub(super) fn size(self) -> Option<Size> {
        let diameter = self.fill().and(self.number(&["size"])).map(|size| Size::new(size, size));
        let exact = || Some(Size::new(self.number(&["width"])?, self.number(&["height"])?));
        let size = if self.is_ogdf() { exact().or(diameter) } else { diameter };
        size.filter(|size| size.min_side() > 0.0 && size.max_side() <= 10_000.0)
    }

    fn fill(self) -> Option<[u8; 3]> {
        let [red, green, blue] = ["r", "g", "b"].map(|name| self.text(name)?.parse().ok());
        Some([red?, green?, blue?])
    }

    pub(super) fn dress_node(self, attributes: &mut Attributes) {
        if let Some([red, green, blue]) = self.fill() {
            set(attributes, "style", "filled");
            set(attributes, "fillcolor", format!("#{red:02x}{green:02x}{blue:02x}"));
            if 3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue) < 1100 {
                set(attributes, "fontcolor", "white");
            }
        }
        if let Some(size) = self.size() {
            set(attributes, "width", inches(size.width));
            set(attributes, "height", inches(size.height));
            set(attributes, "margin", "0.03,0");
        }
        let shape = match self.text("shape") {
            Some("roundedRect") => "box",
            Some("rhomb") => "diamond",
            Some("trapeze") => "trapezium",
            Some("invTrapeze") => "invtrapezium",
            Some("invTriangle") => "invtriangle",
            _ => "",
        };
        if !shape.is_empty() {
            set(attributes, "shape", shape);
        }
        self.set_stroke(attributes, ["nodestroke", "nodestrokewidth"]);
    }

    pub(super) fn dress_edge(self, attributes: &mut Attributes) {
        self.set_stroke(attributes, ["edgestroke", "edgestrokewidth"]);
    }

    fn set_stroke(self, attributes: &mut Attributes, [colour_key, width_key]: [&str; 2]) {
        if let Some(colour) = self.text(colour_key).and_then(colour) {
            set(attributes, "color", colour);
        }
        if let Some(width) = self.number(&[width_key]) {
            set(attributes, "penwidth", width.to_string());
        }
    }

    /// yEd's `url` and `description`, which other tools use too.
    pub(super) fn set_link(self, attributes: &mut Attributes) {
        for (key, name) in [("url", "URL"), ("description", "tooltip")] {
            if let (Some(text), None) = (self.text(key), attributes.get(name)) {
                attributes.set(name, Value::literal(text));
            }
        }
    }

    /// Where a node is, in the file's own units.
    pub(super) fn position(self) -> Option<(Point, Units)> {
        let pair = |x, y| Some(Point::new(self.number(x)?, self.number(y)?));
        let units = if self.is_ogdf() { Units::Downwards } else { Units::Upwards };
        (pair(&["x"], &["y"]).map(|point| (point, units))).or_else(|| {
            Some((pair(&["longitude", "lon", "lng"], &["latitude", "lat"])?, Units::Degrees))
        })
    }

    /// OGDF's `bends`, or the inner points of OSMnx's `geometry`.
    pub(super) fn bends(self) -> Vec<Point> {
        let line = self.text("geometry").and_then(|text| text.strip_prefix("LINESTRING"));
        let text = line.or(self.text("bends")).unwrap_or_default();
        let numbers: Vec<_> = text.split([' ', ',', '(', ')']).filter_map(number).collect();
        let points = numbers.as_chunks().0.iter().map(|&[x, y]| Point::new(x, y));
        let ends = usize::from(line.is_some());
        points.skip(ends).take((numbers.len() / 2).saturating_sub(2 * ends)).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Units {
    Upwards,
    Downwards,
    Degrees,
    /// Those of some other map.
    Projected,
}

impl Units {
    /// What `x` and `y` are in a graph that names its coordinate reference system.
    pub(super) fn of_map(crs: &str) -> Self {
        let degrees = crs.ends_with("4326") || crs.contains("longlat");
        if degrees { Self::Degrees } else { Self::Projected }
    }

    pub(super) fn is_map(self) -> bool {
        matches!(self, Self::Degrees | Self::Projected)
    }
}

/// Takes a file's own coordinates to points.
#[derive(Debug, Clone, Copy)]
pub(super) struct Projection {
    origin: Point,
    scale: Vec2,
}

impl Projection {
    /// Drawings keep their coordinates. Maps, and layouts in a unit square, are scaled to be legible.
    pub(super) fn fit(units: Units, nodes: &[Point], edges: &[[Point; 2]]) -> Self {
        const MEDIAN_EDGE: f64 = 144.0;
        const SIDE_PER_ROOT_NODE: f64 = 600.0;
        const SHORTEST_LEGIBLE_EDGE: f64 = 10.0;

        let bounds =
            union_of(nodes.iter().map(|&node| Rect::from_points(node, node))).unwrap_or_default();
        let stretch = match units {
            Units::Degrees => Vec2::new(libm::cos(bounds.center().y.to_radians()).max(0.05), 1.0),
            Units::Downwards => Vec2::new(1.0, -1.0),
            Units::Upwards | Units::Projected => Vec2::new(1.0, 1.0),
        };
        let length = |along: Vec2| libm::hypot(along.x * stretch.x, along.y * stretch.y);
        let (diagonal, root) = (length(bounds.size().to_vec2()), (nodes.len() as f64).sqrt());
        let mut lengths: Vec<_> =
            edges.iter().map(|&[a, b]| length(b - a)).filter(|&length| length > 0.0).collect();
        lengths.sort_unstable_by(f64::total_cmp);
        let median = lengths.get(lengths.len() / 2).copied().unwrap_or(diagonal / root);
        let (origin, zoom) =
            if diagonal > 1e-9 && (units.is_map() || median < SHORTEST_LEGIBLE_EDGE) {
                (bounds.origin(), (MEDIAN_EDGE / median).min(SIDE_PER_ROOT_NODE * root / diagonal))
            } else {
                (Point::ZERO, 1.0)
            };
        let scale = stretch * zoom;
        Self { origin, scale }
    }

    /// Enlarges a map until the nodes with these positions and labels no longer cover each other.
    /// It gives up on those that are all but in one place, which would leave the rest as dust.
    pub(super) fn parting<'a>(self, nodes: impl Iterator<Item = (Point, &'a str)>) -> Self {
        /// The longest side of a page of PDF.
        const LONGEST_SIDE: f64 = 14_400.0;
        const NEIGHBOURS: usize = 6;
        // An ellipse around Times at 14 points, roughly, and a little room.
        let half_size =
            |label: &str| Vec2::new((5.0 * label.chars().count() as f64 + 10.0).max(29.0), 20.0);
        let nodes: Vec<_> = nodes.map(|(at, label)| (self.apply(at), half_size(label))).collect();
        let side = extent_of(nodes.iter().map(|node| node.0)).size().max_side();
        let entries = nodes.iter().map(|&(at, half)| GeomWithData::new([at.x, at.y], half));
        let mut entries: Vec<_> =
            entries.filter(|entry| entry.geom().iter().all(|c| c.abs() < 1e9)).collect();
        // The search slows down among points that coincide.
        let mut seen = FxHashSet::default();
        entries.retain(|entry| seen.insert(entry.geom().map(f64::to_bits)));
        let index = RTree::bulk_load(entries);
        let zooms = index.iter().flat_map(|node| {
            index.nearest_neighbor_iter(*node.geom()).skip(1).take(NEIGHBOURS).map(move |other| {
                let (reach, [x, y]) = (node.data + other.data, *node.geom());
                1.0 / libm::hypot((other.geom()[0] - x) / reach.x, (other.geom()[1] - y) / reach.y)
            })
        });
        let zoom = zooms.filter(|zoom| zoom * side <= LONGEST_SIDE).fold(1.0, f64::max);
        Self { scale: self.scale * zoom, ..self }
    }

    pub(super) fn apply(self, point: Point) -> Point {
        let offset = point - self.origin;
        Point::new(offset.x * self.scale.x, offset.y * self.scale.y)
    }
}
