//! Nodes, edges and clusters are numbered from 0, each kind by a type of its own.

use typed_index_collections::TiVec;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(u32);

        impl $name {
            /// For algorithms that number things in their own way.
            pub(crate) fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                // The limits on input keep every count far below 2³².
                Self(index as u32)
            }
        }

        impl From<$name> for usize {
            fn from(id: $name) -> Self {
                id.index()
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                self.0.fmt(formatter)
            }
        }
    };
}

id! {
    /// A node, by its place in the graph.
    NodeId
}
id! {
    /// An edge, by its place in the graph.
    EdgeId
}
id! {
    /// A cluster. Parents have lower numbers than their children.
    ClusterId
}

pub(crate) type PerNode<T> = TiVec<NodeId, T>;
pub(crate) type PerEdge<T> = TiVec<EdgeId, T>;
pub(crate) type PerCluster<T> = TiVec<ClusterId, T>;
