//! Effort is counted in units of work and never in seconds, so that every machine draws the same.

/// The work that is left to spend.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Budget(u64);

impl Budget {
    pub(crate) const fn of(units: u64) -> Self {
        Self(units)
    }

    /// A flat sum, with which small problems reach their optimum, and a rate for each item.
    pub(crate) fn linear(flat: f64, per_item: f64, items: usize) -> Self {
        Self((flat + per_item * items as f64) as u64)
    }

    /// Scaled by the author's `mclimit`, or by the share that one step gets.
    #[must_use]
    pub(crate) fn times(self, factor: f64) -> Self {
        Self((self.0 as f64 * factor) as u64)
    }

    /// What each of so many takers gets.
    #[must_use]
    pub(crate) fn divided(self, takers: usize) -> Self {
        Self(self.0 / takers.max(1) as u64)
    }

    pub(crate) fn spend(&mut self, units: u64) {
        self.0 = self.0.saturating_sub(units);
    }

    pub(crate) fn left(self) -> u64 {
        self.0
    }

    pub(crate) fn is_spent(self) -> bool {
        self.0 == 0
    }
}
