//! A node's colours, place and other attributes.

use super::attached::has_offset;
use super::cluster::ORDERINGS;
use super::labels::FONT;
use super::{Resolver, body};
use crate::diagram::Colour;
use crate::diagram::appearance::NodeLook;
use crate::diagram::label::Ports;
use crate::diagram::label::escapes::Names;
use crate::diagram::lookup::Lookup;
use crate::diagram::shape::{Fixed, Kind, Shape};
use crate::diagram::style::{Filling, Style};
use crate::error::Error;
use crate::geometry::{POINTS_PER_INCH, Point, Size};
use crate::limits;
use crate::model::NodeId;
use crate::model::options::{Engine, Keep};
use crate::model::structure::Node;

/// The size of a node that only stands for a cluster.
const STAND_IN: Size = Size::new(1.0, 1.0);

impl Resolver<'_> {
    pub(super) fn node(&mut self, id: NodeId) -> Result<(Node, NodeLook), Error> {
        let written = &self.graph.nodes[id.index()];
        let of = self.lookup(&written.attributes);
        let names = Names { node: Some(&written.name.text), ..self.names() };
        let mut style = self.style(of);
        let stands_for = self.nesting.stand_ins.get(&id).copied();
        style.invisible |= stands_for.is_some() || self.is_end_on_stored_group(id);
        let shape = self.shape(of, style)?;
        let mut ports = Ports::default();
        let (mut fit, mut label) = self.body(of, shape, names, &mut ports)?;
        self.ports.extend(ports.sorted().map(|ports| (id, ports)));
        let overhang = self.attach_to_node(of, names, &mut fit, &mut label)?;
        let xlabel = match has_offset(of, "xlabeloffset") {
            true => None,
            false => self.label(of, "xlabel", FONT, names)?,
        };

        let node = Node {
            size: if stands_for.is_some() { STAND_IN } else { fit.size },
            outline: fit.outline,
            fixed_size: body::fixed(of) != Fixed::No,
            visible: !style.invisible,
            cluster: self.nesting.cluster_of[id],
            xlabel: xlabel.as_ref().map(|label| label.size),
            given_xlabel: if xlabel.is_some() { of.point("xlp")? } else { None },
            position: match stands_for.filter(|_| self.options.keep != Keep::Nothing) {
                Some(cluster) => self.given_centre(cluster)?,
                None => self.position(of)?,
            },
            pinned: of.is_on("pin")
                || of.text("pos").is_some_and(|pos| pos.trim_end().ends_with('!')),
            group: of.text("group").map(|group| self.words.of(("group", group))),
            ordering: self.nesting.orderings[id].or(of.keyword("ordering", ORDERINGS)),
            angle_cost: of.number_or_graphs("anglecost", limits::NUMBER)?,
            sort_value: of.count("sortv", limits::NUMBER)?.unwrap_or(0),
            area: of.number("area", limits::NUMBER)?.filter(|&area| area > 0.0).unwrap_or(1.0),
        };
        let look = NodeLook {
            presence: self.presence(style, [self.layer_of(id)])?,
            body: fit.body,
            overhang,
            pen: self.pen(of, style, &["color"])?,
            filling: self.node_filling(of, style, shape)?,
            tags: self.tags(of, names, Some(&label))?,
            label,
            xlabel: xlabel.map(Box::new),
        };
        Ok((node, look))
    }

    /// The dot at which a GraphML group's edges to its own members end is no part of a stored drawing.
    fn is_end_on_stored_group(&self, id: NodeId) -> bool {
        let data = self.graph.data.as_ref().filter(|data| data.is_drawing);
        let node = data.and_then(|data| data.nodes.get(id.index()));
        self.options.keep == Keep::PositionsAndRoutes
            && node.is_some_and(|node| node.group.is_some())
    }

    fn node_filling(
        &mut self,
        of: Lookup,
        style: Style,
        shape: Shape,
    ) -> Result<Option<Filling>, Error> {
        let default = match shape.kind {
            Kind::Point => Colour::BLACK,
            _ if style.filled => Colour::LIGHT_GREY,
            _ => return Ok(None),
        };
        let filling = self.filling(of, style, &["fillcolor", "color"])?;
        Ok(filling.or(Some(Filling::Solid(default))))
    }

    /// As in Graphviz, `pos` is in inches where it only starts a force layout off.
    fn position(&self, of: Lookup) -> Result<Option<Point>, Error> {
        let Some(position) = of.point("pos")? else {
            return Ok(None);
        };
        if self.options.engine != Engine::Force || self.options.keep != Keep::Nothing {
            return Ok(Some(position));
        }
        let scale = match self.root.number("inputscale", limits::NUMBER)? {
            Some(0.0) => 1.0,
            units_per_inch => POINTS_PER_INCH / units_per_inch.unwrap_or(1.0),
        };
        let scaled = |coordinate: f64| of.within("pos", coordinate * scale, limits::COORDINATE);
        Ok(Some(Point::new(scaled(position.x)?, scaled(position.y)?)))
    }
}
