//! The fields and cells that edges can name.

use std::cmp::Ordering;

use crate::geometry::Rect;

/// A box around the label's centre, and the sides of the label on which it lies.
type Cell = (Rect, [bool; 4]);

/// Cells by name.
#[derive(Debug, Default)]
pub(in crate::diagram) struct Ports(Vec<(String, Cell)>);

impl Ports {
    pub(super) fn add(&mut self, name: String, rect: Rect, rim: [bool; 4]) {
        self.0.push((name, (rect, rim)));
    }

    /// Ready to be searched, unless there are none.
    pub(in crate::diagram) fn sorted(mut self) -> Option<Self> {
        self.0.sort_by(|(a, _), (b, _)| in_any_case(a, b).then(a.cmp(b)));
        (!self.0.is_empty()).then_some(self)
    }

    /// The first of this name, or failing that one of this name in another case.
    pub(in crate::diagram) fn find(&self, name: &str) -> Option<Cell> {
        let search = |order: &dyn Fn(&str) -> Ordering| {
            let index = self.0.partition_point(|(known, _)| order(known).is_lt());
            self.0.get(index).filter(|(known, _)| order(known).is_eq())
        };
        search(&|known| in_any_case(known, name).then(known.cmp(name)))
            .or_else(|| search(&|known| in_any_case(known, name)))
            .map(|&(_, cell)| cell)
    }
}

fn in_any_case(a: &str, b: &str) -> Ordering {
    let lower = |byte: u8| byte.to_ascii_lowercase();
    a.bytes().map(lower).cmp(b.bytes().map(lower))
}
