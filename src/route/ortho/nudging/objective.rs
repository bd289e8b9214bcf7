//! What nudging minimises: a weighted sum of distances, each from the value that it should have.
//!
//! The paper minimises extent and length, and maximises gaps. The other terms are ours.

pub(super) type Weight = i64;

/// A kind of distance. Those that belong to an edge carry its `weight`.
#[derive(Debug, Clone, Copy)]
pub(super) enum Term {
    /// A size, a fixed port, a rank line or a label's gap, which gives way only to separation.
    Rigid,
    /// From the only port on a side of a diamond to the tip.
    Tip,
    /// The size of a node that may stretch.
    Growth,
    /// From a distance that the engine has planned.
    Planned,
    /// The length of a jog that is worth straightening.
    Jog(f64),
    /// By how much a jog that stays is too short to look meant.
    ShortJog,
    /// From the only port of a side to its middle.
    LonePort,
    /// The same between fixed boxes, where a straight edge is worth more.
    LonePortOfFixedBox,
    /// The width or height of the drawing.
    Extent,
    /// From a port of a straight edge to its evenly spaced place.
    StraightPort,
    /// From any other port to its evenly spaced place.
    Port,
    /// From an end label to its node, or from a loop's label to the middle of the loop.
    LabelOffset,
    /// Between the centres of neighbours that were given in one row.
    Row,
    /// The length of a segment, or the offset between the ends of an invisible edge.
    Length(f64),
    /// The width or height of a cluster.
    ClusterSize,
    /// From one rank to the next.
    RankGap,
}

impl Term {
    /// The objective: the cost of each unit of distance. The weights were tuned on the north, rome
    /// and zoo graphs and the callers' files.
    pub(super) fn weight(self) -> Weight {
        match self {
            Self::Rigid => 1 << 24,
            Self::Planned => 400,
            Self::Tip => 2000,
            Self::Growth => 200,
            Self::Jog(edge_weight) => 64 + Self::Length(edge_weight).weight(),
            Self::ShortJog => 400,
            Self::LonePort => 150,
            Self::StraightPort => 60,
            Self::Port => 45,
            Self::LonePortOfFixedBox => 18,
            Self::Extent => 12,
            Self::LabelOffset => 8,
            Self::Row => 6,
            Self::Length(edge_weight) => (4.0 * edge_weight.clamp(0.25, 10.0)) as Weight,
            Self::ClusterSize | Self::RankGap => 4,
        }
    }
}
