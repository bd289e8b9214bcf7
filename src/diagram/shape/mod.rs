//! Node shapes: their names, their corners, and the size that holds a label.

pub(crate) mod corners;
mod sizing;
mod symbols;
mod table;

use std::sync::Arc;

use crate::geometry::{Point, Size};
pub(super) use sizing::{Fit, Fixed, Request};
pub(crate) use symbols::Mirror;
pub(super) use table::{closest, named};

/// The gap between peripheries.
pub(crate) const PERIPHERY_GAP: f64 = 4.0;

/// The height of a cylinder's lid, as a share of the whole.
pub(crate) const CYLINDER_LID: f64 = 2.0 / 11.0;

/// A shape as the table or the attributes describe it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    pub kind: Kind,
    pub form: Form,
    pub trim: Trim,
    pub peripheries: u32,
    /// As high as it is wide.
    pub regular: bool,
}

/// Shapes that read attributes or labels in a way of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Ordinary,
    /// Takes `sides`, `skew` and `distortion`.
    Polygon,
    /// Exactly as large as its label.
    Plain,
    Point,
    Record,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Form {
    Ellipse,
    Polygon(Polygon),
    Star,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Polygon {
    pub sides: u32,
    /// In degrees.
    pub orientation: f64,
    pub distortion: f64,
    pub skew: f64,
}

/// What is done to a form when it is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Trim {
    None,
    Rounded,
    Diagonals,
    Underline,
    Cylinder,
    Symbol(Symbol, Mirror),
}

/// A picture that is drawn in place of a box.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symbol {
    Note,
    Tab,
    Folder,
    Box3d,
    Component,
    Promoter,
    Cds,
    Terminator,
    Utr,
    PrimerSite,
    RestrictionSite,
    FivePrimeOverhang,
    ThreePrimeOverhang,
    NoOverhang,
    Assembly,
    Signature,
    Insulator,
    RiboSite,
    RnaStability,
    ProteaseSite,
    ProteinStability,
    RightPromoter,
    LeftPromoter,
    RightArrow,
    LeftArrow,
}

/// A node's shape as it is drawn.
#[derive(Debug, Clone)]
pub(crate) struct Body {
    /// Counterclockwise, in a box from -0.5 to 0.5 each way. An ellipse has none.
    pub corners: Option<Arc<[Point]>>,
    pub trim: Trim,
    pub peripheries: u32,
    /// How much smaller than the node's box the box of the innermost periphery is.
    pub inset: Size,
}
