//! An edge's ends, line, arrowheads and labels.

use super::Resolver;
use super::attached::Offset;
use super::labels::{END_FONT, FONT};
use super::links::LinkAttributes;
use crate::diagram::appearance::{EdgeLabel, EdgeLook};
use crate::diagram::arrow::Arrow;
use crate::diagram::label::escapes::Names;
use crate::diagram::lookup::Lookup;
use crate::diagram::{Colour, values};
use crate::error::{Error, abridged};
use crate::geometry::Size;
use crate::limits;
use crate::model::options::{EdgeStyle, Keep};
use crate::model::structure::{Edge, End, EndLabelOffset, GivenRoute, Port};
use crate::model::{ClusterId, EdgeId, LabelRole, NodeId};

/// What `style=rounded` means on an edge that has no `radius`.
const ROUNDED_RADIUS: f64 = 12.0;

/// What must be equal for two lines, or two arrowheads, to look alike.
pub(super) type LineKey<'a> = [Option<&'a str>; 4];
pub(super) type ArrowKey = (Arrow, u64, Option<Colour>);

/// The names that the attributes of one end have.
struct EndAttributes {
    port: &'static str,
    cluster: &'static str,
    shared: &'static str,
    clip: &'static str,
    label: LabelRole,
}

const TAIL: EndAttributes = EndAttributes {
    port: "tailport",
    cluster: "ltail",
    shared: "sametail",
    clip: "tailclip",
    label: LabelRole::Tail,
};

const HEAD: EndAttributes = EndAttributes {
    port: "headport",
    cluster: "lhead",
    shared: "samehead",
    clip: "headclip",
    label: LabelRole::Head,
};

/// Whether the tail and the head have arrowheads.
const DIRECTIONS: &[(&str, (bool, bool))] = &[
    ("forward", (false, true)),
    ("back", (true, false)),
    ("both", (true, true)),
    ("none", (false, false)),
];

impl EdgeLook {
    /// From the middle of one line of a colour list to that of the next.
    pub(crate) fn strand_gap(&self) -> f64 {
        self.pen.width.max(2.0)
    }

    /// Whether the colours follow one another along the edge, and do not run side by side.
    pub(crate) fn is_segmented(&self) -> bool {
        self.bands.iter().any(|(_, share)| share.is_some())
    }

    fn width(&self) -> f64 {
        let further = if self.is_segmented() { 0 } else { self.bands.len().saturating_sub(1) };
        self.pen.width + further as f64 * self.strand_gap()
    }

    fn label_size(&self, role: LabelRole) -> Option<Size> {
        let found = self.labels.iter().find(|label| label.role == role);
        found.map(|found| found.label.size)
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn edge(&mut self, id: EdgeId) -> Result<(Edge, EdgeLook), Error> {
        let written = &self.graph.edges[id.index()];
        let [tail, head] = [written.tail, written.head].map(NodeId::from);
        let of = self.lookup(&written.attributes);
        let (look, visible) = self.edge_look(of, tail, head)?;
        let line = ["color", "colorscheme", "style", "penwidth"].map(|name| of.text(name));
        let edge = Edge {
            tail: self.end(of, &TAIL, (tail, head), &look, look.tail_arrow)?,
            head: self.end(of, &HEAD, (head, tail), &look, look.head_arrow)?,
            label: look.label_size(LabelRole::Middle),
            xlabel: look.label_size(LabelRole::External),
            end_label_offset: end_label_offset(of)?,
            visible,
            width: look.width(),
            weight: of.number("weight", limits::NUMBER)?.unwrap_or(1.0),
            min_length: of.count("minlen", limits::MINLEN)?.unwrap_or(1),
            constraint: of.text("constraint").is_none() || of.is_on("constraint"),
            ideal_length: of.inches("len")?.filter(|&length| length > 0.0),
            look: self.edge_looks.of(line),
            given: given_route(of)?.map(Box::new),
            bend_cost: of.number_or_graphs("bendcost", limits::NUMBER)?,
            bend_change_cost: of.number_or_graphs("bendchangecost", limits::NUMBER)?,
        };
        Ok((edge, look))
    }

    /// The look, and whether the edge's style lets it show.
    fn edge_look(
        &mut self,
        of: Lookup,
        tail: NodeId,
        head: NodeId,
    ) -> Result<(EdgeLook, bool), Error> {
        let graph = self.graph;
        let name = |node: NodeId| &*graph.nodes[node.index()].name.text;
        let operator = if graph.directed { "->" } else { "--" };
        let names = Names { edge: Some([name(tail), operator, name(head)]), ..self.names() };
        let mut style = self.style(of);
        style.invisible |= self.is_treemap();
        let (back, forward) = of.keyword("dir", DIRECTIONS).unwrap_or((false, graph.directed));
        let labels = if self.is_treemap() { Vec::new() } else { self.edge_labels(of, names)? };
        let middle = labels.first().filter(|first| first.role == LabelRole::Middle);
        let colours = of.text("color").filter(|text| text.contains(':'));
        // An edge that names no layer is in those of its ends.
        let layers =
            [tail, head].map(|node| of.text("layer").unwrap_or_else(|| self.layer_of(node)));
        let corner_radius = match self.options.edge_style {
            EdgeStyle::Ortho => of
                .number_or_graphs("radius", limits::LENGTH)?
                .unwrap_or(if style.rounded { ROUNDED_RADIUS } else { 0.0 }),
            _ => 0.0,
        };
        let look = EdgeLook {
            presence: self.presence(style, layers)?,
            pen: self.pen(of, style, &["color"])?,
            bands: self.bands(of, colours)?,
            tail_arrow: self.arrow(of, "arrowtail", back),
            head_arrow: self.arrow(of, "arrowhead", forward),
            arrow_fill: self.colour(of, &["fillcolor"]),
            taper: style.tapered.then_some(match (back, forward) {
                (false, true) => [1.0, 0.5, 0.0],
                (true, false) => [0.0, 0.5, 1.0],
                (true, true) => [0.0, 1.0, 0.0],
                (false, false) => [1.0; 3],
            }),
            corner_radius,
            decorated: of.is_on("decorate"),
            tags: self.tags(of, names, middle.map(|middle| &middle.label))?,
            labels,
        };
        Ok((look, !style.invisible))
    }

    fn arrow(&mut self, of: Lookup, name: &str, wanted: bool) -> Arrow {
        match of.text(name) {
            _ if !wanted => Arrow::default(),
            Some(name) => Arrow::parse(name, self.warnings),
            None => Arrow::NORMAL,
        }
    }

    fn edge_labels(&mut self, of: Lookup, names: Names) -> Result<Vec<EdgeLabel>, Error> {
        let kinds = [
            (LabelRole::Middle, "label", FONT),
            (LabelRole::External, "xlabel", FONT),
            (LabelRole::Tail, "taillabel", END_FONT),
            (LabelRole::Head, "headlabel", END_FONT),
        ];
        let mut labels = Vec::new();
        for (role, name, font) in kinds {
            if let Some(mut label) = self.label(of, name, font, names)? {
                if self.options.keep == Keep::PositionsAndRoutes
                    && let Some(offset) = Offset::of(of, &format!("{name}offset"))?
                {
                    label = label.turned(offset.angle);
                }
                let link = self.link(of, &LinkAttributes::of_label(role), names, Some(&label))?;
                labels.reserve_exact(1);
                labels.push(EdgeLabel { role, label, link: link.map(Box::new) });
            }
        }
        Ok(labels)
    }

    fn end(
        &mut self,
        of: Lookup<'a>,
        attributes: &EndAttributes,
        (node, other): (NodeId, NodeId),
        look: &EdgeLook,
        arrow: Arrow,
    ) -> Result<End, Error> {
        let length = arrow.length() * of.number("arrowsize", limits::FACTOR)?.unwrap_or(1.0);
        let mut end = End {
            port: of.text(attributes.port).map_or_else(Port::default, |text| self.port(node, text)),
            cluster: match self.nesting.stand_ins.get(&node) {
                Some(&cluster) => {
                    Some(cluster).filter(|&cluster| !self.nesting.holds(cluster, other))
                }
                None => {
                    of.text(attributes.cluster).and_then(|name| self.end_cluster(name, node, other))
                }
            },
            shared: of.text(attributes.shared).map(|word| self.words.of((attributes.shared, word))),
            clip: of.flag(attributes.clip).unwrap_or(true),
            label: look.label_size(attributes.label),
            ..End::new(node)
        };
        if length > 0.0 {
            end.arrow_length = length + arrow.overshoot(look.pen.width);
            end.arrow_look = 1 + self.arrow_looks.of((arrow, length.to_bits(), look.arrow_fill));
        }
        Ok(end)
    }

    /// `field`, `field:compass` or `compass`.
    fn port(&mut self, node: NodeId, text: &str) -> Port {
        let cell = |name: &str| self.ports.get(&node)?.find(name);
        let (field, point) = match text.rsplit_once(':') {
            Some(parts) if cell(text).is_none() => parts,
            _ => (text, ""),
        };
        let (cell, compass) = (cell(field), values::compass(point));
        let own_compass = values::compass(field).filter(|_| cell.is_none());
        if cell.is_none() && own_compass.is_none() || compass.is_none() {
            let name = abridged(&self.graph.nodes[node.index()].name.text, 60);
            self.warnings.add(format!("node {name}, port {} unrecognized", abridged(text, 60)));
        }
        let compass = compass.flatten().or(own_compass.flatten());
        let (cell, rim) = cell.unzip();
        let is_centred =
            compass.is_none() && rim.is_some_and(|rim| point == "c" || rim == [false; 4]);
        Port { cell, compass, rim: rim.unwrap_or_default(), is_centred }
    }

    fn end_cluster(&mut self, name: &str, node: NodeId, other: NodeId) -> Option<ClusterId> {
        if !self.root.is_on("compound") {
            return None;
        }
        let fault = match self.nesting.by_name.get(name) {
            None => "there is no such cluster",
            Some(&cluster) if !self.nesting.holds(cluster, node) => {
                "its node is not in that cluster"
            }
            Some(&cluster) if self.nesting.holds(cluster, other) => {
                "both its nodes are in that cluster"
            }
            Some(&cluster) => return Some(cluster),
        };
        self.warnings.add(format!("an edge cannot end at {}: {fault}", abridged(name, 60)));
        None
    }
}

fn end_label_offset(of: Lookup) -> Result<Option<EndLabelOffset>, Error> {
    let angle = of.signed("labelangle", limits::NUMBER)?;
    let distance = of.number("labeldistance", limits::FACTOR)?;
    Ok(angle.or(distance).map(|_| EndLabelOffset {
        angle: angle.unwrap_or(-25.0).to_radians(),
        distance: 10.0 * distance.unwrap_or(1.0),
    }))
}

/// A `pos` of several splines, as `concentrate` leaves it, counts as none.
fn given_route(of: Lookup) -> Result<Option<GivenRoute>, Error> {
    let Some(text) = of.text("pos").filter(|text| !text.contains(';')) else {
        return Ok(None);
    };
    let mut route = GivenRoute {
        label: of.point("lp")?,
        xlabel: of.point("xlp")?,
        tail_label: of.point("tail_lp")?,
        head_label: of.point("head_lp")?,
        ..GivenRoute::default()
    };
    for word in text.split_whitespace() {
        match word.split_once(',') {
            Some(("s", tip)) => route.tail_tip = of.point_in("pos", tip)?,
            Some(("e", tip)) => route.head_tip = of.point_in("pos", tip)?,
            _ => route.points.extend(of.point_in("pos", word)?),
        }
    }
    Ok((route.points.len() >= 4 && route.points.len() % 3 == 1).then_some(route))
}
