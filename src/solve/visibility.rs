//! Which of some intervals see each other, by a sweep. There are only linearly many such pairs.

use std::collections::BTreeMap;
use std::ops::Range;

/// The items come in the order of the sweep, each with its extent across it. Calls
/// `meet(earlier, later)` for every stretch over which two of them face each other with nothing
/// between, from high coordinates to low. An empty extent sees nothing and hides nothing.
pub(crate) fn visible_pairs(
    extents: impl IntoIterator<Item = Range<i64>>,
    mut meet: impl FnMut(usize, usize),
) {
    // From each key up to the next, the item seen last.
    let mut skyline: BTreeMap<i64, Option<usize>> = BTreeMap::from([(i64::MIN, None)]);
    let mut hidden = Vec::new();
    for (item, extent) in extents.into_iter().enumerate().filter(|(_, extent)| !extent.is_empty()) {
        let mut beyond = None;
        for (&start, &seen) in skyline.range(..=extent.end).rev() {
            beyond.get_or_insert(seen);
            if let Some(seen) = seen.filter(|_| start < extent.end) {
                meet(seen, item);
            }
            if start <= extent.start {
                break;
            } else if start < extent.end {
                hidden.push(start);
            }
        }
        for start in hidden.drain(..) {
            skyline.remove(&start);
        }
        skyline.insert(extent.start, Some(item));
        skyline.insert(extent.end, beyond.flatten());
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::RngExt;

    use super::*;

    #[test]
    fn finds_the_pairs_that_brute_force_finds() {
        for seed in 0..50 {
            let mut random = crate::random::seeded(seed, 0);
            let extents: Vec<Range<i64>> =
                (0..12).map(|_| random.random_range(0..20)..random.random_range(0..20)).collect();
            let mut expected = BTreeSet::new();
            for at in 0..20 {
                let passed: Vec<usize> = (0..12).filter(|&i| extents[i].contains(&at)).collect();
                expected.extend(passed.windows(2).map(|pair| (pair[0], pair[1])));
            }
            let mut found = BTreeSet::new();
            visible_pairs(extents, |earlier, later| _ = found.insert((earlier, later)));
            assert_eq!(found, expected, "seed {seed}");
        }
    }
}
