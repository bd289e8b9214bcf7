//! The engine's own coordinates, whatever `rankdir` says.
//!
//! Inside the engine x runs across the layers in their order, and y grows from each layer to the
//! next. "Above" and "upper" mean towards the first layer.

use crate::geometry::{Affine, Axis, Rect, Side, Size, Vec2};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Frame {
    flow: Side,
}

impl Frame {
    pub(crate) fn new(flow: Side) -> Self {
        Self { flow }
    }

    /// Whether layers are the drawing's columns. The first of a layer is then on top.
    pub(crate) fn is_sideways(self) -> bool {
        self.flow.axis() == Axis::Horizontal
    }

    fn across(self) -> Vec2 {
        let side = if self.is_sideways() { Side::South } else { Side::East };
        side.outward()
    }

    /// The side of a node for its loops, and of an edge for its label.
    pub(crate) fn spare_side(self) -> Side {
        if self.is_sideways() { Side::North } else { Side::East }
    }

    /// From the engine's coordinates to the drawing's.
    pub(crate) fn to_drawing(self) -> Affine {
        let (across, along) = (self.across(), self.flow.outward());
        Affine::new([across.x, across.y, along.x, along.y, 0.0, 0.0])
    }

    /// From the drawing's coordinates to the engine's, as are `size` and `rect`.
    pub(crate) fn vector(self, vector: Vec2) -> Vec2 {
        Vec2::new(vector.dot(self.across()), vector.dot(self.flow.outward()))
    }

    pub(crate) fn size(self, size: Size) -> Size {
        let turned = self.vector(size.to_vec2());
        Size::new(turned.x.abs(), turned.y.abs())
    }

    pub(crate) fn rect(self, rect: Rect) -> Rect {
        let corner = |x: f64, y: f64| self.vector(Vec2::new(x, y)).to_point();
        Rect::from_points(corner(rect.x0, rect.y0), corner(rect.x1, rect.y1))
    }
}
