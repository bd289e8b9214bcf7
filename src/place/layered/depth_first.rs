//! Depth-first orders, for breaking cycles and for following the author's order.

use crate::solve::Buckets;

/// Vertices in the order in which a depth-first search enters and leaves them.
pub(super) struct DepthFirst {
    pub preorder: Vec<usize>,
    pub postorder: Vec<usize>,
}

impl DepthFirst {
    /// Searches from each of `roots` in turn. `next` has a list for each of `count` vertices.
    pub(super) fn from_roots(
        count: usize,
        next: &Buckets<usize>,
        roots: impl IntoIterator<Item = usize>,
    ) -> Self {
        let mut search =
            Self { preorder: Vec::with_capacity(count), postorder: Vec::with_capacity(count) };
        let mut seen = vec![false; count];
        let mut path = Vec::new();
        for root in roots {
            let mut found = Some(root).filter(|&root| !seen[root]);
            loop {
                if let Some(vertex) = found {
                    seen[vertex] = true;
                    search.preorder.push(vertex);
                    path.push((vertex, next[vertex].iter()));
                }
                let Some((vertex, rest)) = path.last_mut() else {
                    break;
                };
                found = rest.find(|&&other| !seen[other]).copied();
                if found.is_none() {
                    search.postorder.push(*vertex);
                    path.pop();
                }
            }
        }
        search
    }

    /// A place for each vertex, such that only the arcs that close a cycle lead to an earlier one.
    pub(super) fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.postorder.len()];
        for (place, &vertex) in self.postorder.iter().rev().enumerate() {
            places[vertex] = place;
        }
        places
    }
}
