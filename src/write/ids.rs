//! Ids that are unique within one SVG or image map.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

/// The ids in use, each with the last suffix that was tried for it.
#[derive(Default)]
pub(super) struct Ids<'a>(FxHashMap<Cow<'a, str>, usize>);

impl<'a> Ids<'a> {
    /// `wanted` if it is free, and otherwise `wanted_2`, `wanted_3` and so on.
    pub(super) fn claim(&mut self, wanted: impl Into<Cow<'a, str>>) -> Cow<'a, str> {
        let wanted = wanted.into();
        let mut id = wanted.clone();
        while self.0.contains_key(&id) {
            let suffix = self.0.entry(wanted.clone()).or_default();
            *suffix += 1;
            id = format!("{wanted}_{suffix}").into();
        }
        self.0.insert(id.clone(), 1);
        id
    }
}

/// FNV-1a, which unlike the hashers for tables is the same on every machine and in every release.
pub(super) fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
