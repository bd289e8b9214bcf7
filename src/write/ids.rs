//! Ids that are unique within one SVG or image map.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::scene::{Object, Subject};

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

    /// An id for each object. Scripts rely on the author's ids, so these go before the numbered ones.
    pub(super) fn claim_for_objects(&mut self, objects: &'a [Object]) -> Vec<Cow<'a, str>> {
        self.0.reserve(objects.len());
        let mut claim = |object: &'a Object| self.claim(&object.id);
        let authors: Vec<_> =
            objects.iter().map(|object| (!is_numbered(object)).then(|| claim(object))).collect();
        let all = authors.into_iter().zip(objects);
        all.map(|(id, object)| id.unwrap_or_else(|| claim(object))).collect()
    }
}

/// Whether a node or edge has the id that it would have if the author gave none.
fn is_numbered(object: &Object) -> bool {
    let (prefix, index) = match object.subject {
        Subject::Node(node) => ("node", node.index()),
        Subject::Edge(edge) => ("edge", edge.index()),
        Subject::Graph | Subject::Cluster(_) => return false,
    };
    object.id.strip_prefix(prefix).is_some_and(|number| number.parse() == Ok(index + 1))
}

/// FNV-1a, which unlike the hashers for tables is the same on every machine and in every release.
pub(super) fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
