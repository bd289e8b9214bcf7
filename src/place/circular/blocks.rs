//! The tree of a connected graph's biconnected blocks (Hopcroft and Tarjan 1973).

use crate::place::free::Discs;

/// Every node belongs to one block: a cut vertex to that which is nearest to the root.
#[derive(Default)]
pub(super) struct Block {
    /// In the order of a depth-first search.
    pub nodes: Vec<usize>,
    /// The cut vertex, which completes the block and belongs to its parent.
    pub hangs_from: Option<usize>,
    pub children: Vec<usize>,
}

/// Parents come before children. The root is the largest block, or that around the author's root.
pub(super) fn of(discs: &Discs) -> Vec<Block> {
    let degree = |node: usize| discs.neighbours[node].len();
    let start = discs.root.unwrap_or_else(|| {
        let found = search(discs, 0);
        let importance = |block: &&Block| (block.nodes.len(), block.hangs_from.map(degree));
        let largest = found.iter().max_by_key(importance);
        largest.and_then(|block| block.hangs_from).unwrap_or(0)
    });
    let mut blocks = search(discs, start);
    blocks.reverse();
    let around_start = (0..blocks.len()).filter(|&b| blocks[b].hangs_from == Some(start));
    let largest = around_start.max_by_key(|&block| blocks[block].nodes.len());
    let mut root = match largest.filter(|&block| blocks[block].nodes.len() > 1) {
        Some(block) => blocks.remove(block),
        None => Block::default(),
    };
    root.hangs_from = None;
    root.nodes.insert(0, start);
    blocks.insert(0, root);

    let mut block_of = vec![0; discs.radii.len()];
    for index in 0..blocks.len() {
        blocks[index].nodes.iter().for_each(|&n| block_of[n] = index);
        if let Some(cut) = blocks[index].hangs_from {
            blocks[block_of[cut]].children.push(index);
        }
    }
    blocks.iter_mut().for_each(|block| block.children.reverse());
    blocks
}

/// The blocks, children first. None of them holds `start`.
fn search(discs: &Discs, start: usize) -> Vec<Block> {
    let mut found = Vec::new();
    // `open` holds the nodes that have no block yet, so a place in it serves as a node's number.
    let mut open = vec![start];
    let mut numbers = vec![None; discs.radii.len()];
    numbers[start] = Some(0);
    // For each node on the path: its number, its remaining neighbours, and the least number reached.
    let mut path = vec![(0, discs.neighbours[start].iter(), 0)];
    while let Some((number, mut rest, mut low)) = path.pop() {
        let unseen = rest.find(|&&next| {
            low = low.min(numbers[next].unwrap_or(low));
            numbers[next].is_none()
        });
        if let Some(&next) = unseen {
            numbers[next] = Some(open.len());
            path.push((number, rest, low));
            path.push((open.len(), discs.neighbours[next].iter(), open.len()));
            open.push(next);
        } else if let Some((parent, _, parent_low)) = path.last_mut() {
            *parent_low = low.min(*parent_low);
            if low >= *parent {
                found.push(Block {
                    nodes: open.split_off(number),
                    hangs_from: Some(open[*parent]),
                    children: Vec::new(),
                });
            }
        }
    }
    found
}
