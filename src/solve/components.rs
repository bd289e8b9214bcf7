//! Connected components, by union-find.

use petgraph::unionfind::UnionFind;

/// The connected component of each of `count` vertices, numbered by first vertex, and how many there are.
pub(crate) fn connected_components(
    count: usize,
    links: impl IntoIterator<Item = (usize, usize)>,
) -> (Vec<usize>, usize) {
    let mut sets = UnionFind::new(count);
    for (a, b) in links {
        sets.union(a, b);
    }
    let mut numbers = vec![None; count];
    let mut found = 0;
    let labels = (0..count)
        .map(|vertex| {
            *numbers[sets.find_mut(vertex)].get_or_insert_with(|| {
                found += 1;
                found - 1
            })
        })
        .collect();
    (labels, found)
}
