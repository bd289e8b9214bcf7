//! The values that pass between the stages, and no algorithm.
//!
//! An engine turns a [`structure::Structure`] into a [`Placement`], a router turns that into a
//! [`Routing`], and the labeller turns that into a [`Layout`].

mod boxes;
mod corridor;
mod fallback;
mod ids;
mod label;
mod layout;
pub(crate) mod options;
mod placement;
mod port;
mod progress;
mod route;
mod routing;
pub(crate) mod structure;

pub(crate) use boxes::Boxes;
pub(crate) use corridor::{Corridor, Portal, PortalKind};
pub(crate) use fallback::{Fallback, SketchFailure};
pub(crate) use ids::{ClusterId, EdgeId, NodeId, PerCluster, PerEdge, PerNode};
pub(crate) use label::{Label, LabelCentres, LabelRole};
pub(crate) use layout::Layout;
pub(crate) use placement::{Freedom, Guide, PASSAGE, Placement, Plan};
pub(crate) use port::{Net, NetKind, PortCandidate};
pub use progress::{Progress, Stage};
pub(crate) use route::Route;
pub(crate) use routing::{Junction, Routing};
