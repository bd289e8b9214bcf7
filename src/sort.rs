//! Sorting by a float.
//!
//! `sort_by` and `sort_by_key` compile to about 8 KB at each call, and start-up pays to load that.
//! Calls of `sort_by_cached_key` share their code, so it is the choice outside hot loops.

pub(crate) trait SortByNumber<T> {
    /// Sorts stably, in the order of [`f64::total_cmp`].
    fn sort_by_number(&mut self, number: impl FnMut(&T) -> f64);
}

impl<T> SortByNumber<T> for [T] {
    fn sort_by_number(&mut self, mut number: impl FnMut(&T) -> f64) {
        self.sort_by_cached_key(|item| {
            // The bits of negative floats count the wrong way.
            let bits = number(item).to_bits() as i64;
            if bits < 0 { bits ^ i64::MAX } else { bits }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_rise_and_ties_keep_their_order() {
        let numbers = [2.5, -1.0, f64::INFINITY, 0.0, -7.5, 2.5, -0.0, f64::MIN, 1e-300, -1.0];
        let mut order: Vec<usize> = (0..numbers.len()).collect();
        order.sort_by_number(|&index| numbers[index]);
        assert_eq!(order, [7, 4, 1, 9, 6, 3, 8, 0, 5, 2]);
    }
}
