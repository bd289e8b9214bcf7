//! Labels for nodes that have a type, such as TinkerPop's `labelV`, and no name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plain::{Facts, NODE_LABELS};

const TYPES: [&str; 2] = ["labelv", "labels"];
/// Longer text describes a node, and does not name it.
const LONGEST_NAME: usize = 40;

/// For each node, given with its id, the label that its type and its data imply.
///
/// The nodes of one type go by the first text that tells them all apart, or else by type and id.
pub(super) fn by_type(nodes: &[(&str, Facts)]) -> Vec<Option<String>> {
    let mut types: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
    for (index, (_, facts)) in nodes.iter().enumerate() {
        if let Some(kind) = facts.first(&TYPES).filter(|_| facts.first(&NODE_LABELS).is_none()) {
            types.entry(kind).or_default().push(index);
        }
    }
    let mut labels = vec![None; nodes.len()];
    for (kind, members) in types {
        let tells_apart = |key: &&str| {
            let mut seen = FxHashSet::default();
            members.iter().all(|&member| {
                let text = nodes[member].1.text(key);
                text.is_some_and(|text| text.len() <= LONGEST_NAME && seen.insert(text))
            })
        };
        let texts = nodes[members[0]].1.own.iter().filter(|datum| &*datum.key.kind == "string");
        let mut keys = texts.map(|datum| &*datum.key.name);
        let key = keys.find(|key| !TYPES.contains(&&*key.to_ascii_lowercase()) && tells_apart(key));
        for &member in &members {
            let (id, facts) = nodes[member];
            labels[member] = Some(match key.and_then(|key| facts.text(key)) {
                Some(name) => name.to_owned(),
                None if members.len() == 1 => kind.to_owned(),
                None => format!("{kind}\n{id}"),
            });
        }
    }
    labels
}
