//! A list that is filtered without branches. Where the choices follow no pattern, wrong guesses
//! would cost the processor more than all the rest.

use std::ops::Deref;

pub(super) struct Sieve<T> {
    /// The items, and then some that were not kept.
    slots: Vec<T>,
    len: usize,
}

impl<T: Copy> Sieve<T> {
    /// The slots start as `zero`, for which the system gives memory only once it is used.
    pub(super) fn new(zero: T, most: usize) -> Self {
        Self { slots: vec![zero; most + 1], len: 0 }
    }

    pub(super) fn clear(&mut self) {
        self.len = 0;
    }

    pub(super) fn push_if(&mut self, keep: bool, item: T) {
        self.slots[self.len] = item;
        self.len += usize::from(keep);
    }

    pub(super) fn retain(&mut self, keep: impl Fn(&T) -> bool) {
        let (slots, mut kept) = (&mut self.slots[..self.len], 0);
        for index in 0..slots.len() {
            let item = slots[index];
            slots[kept] = item;
            kept += usize::from(keep(&item));
        }
        self.len = kept;
    }
}

impl<T> Deref for Sieve<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.slots[..self.len]
    }
}
