//! An object while it is being painted.

use super::{Figure, Fill, Item, Link, Mark, Object, Part, Recolouring, Region};
use crate::diagram::Pen;
use crate::diagram::appearance::Hyperlink;

pub(super) struct Canvas {
    pub object: Object,
    /// What the next items belong to.
    pub part: Part,
    pub link: Option<usize>,
}

impl Canvas {
    pub(super) fn add(&mut self, mark: Mark) {
        let (part, link) = (self.part, self.link);
        self.object.items.push(Item { part, link, mark, dark: Recolouring::default() });
    }

    pub(super) fn shape(&mut self, figure: Figure, pen: Pen, fill: Option<Fill>) {
        self.add(Mark::Shape { figure, pen, fill });
    }

    pub(super) fn stroke(&mut self, figure: Figure, pen: Pen) {
        self.shape(figure, pen, None);
    }

    /// Makes the next items part of a link, whose id is the object's with `suffix`.
    pub(super) fn open_link(&mut self, link: &Hyperlink, suffix: &str, regions: Vec<Region>) {
        self.link = Some(self.object.links.len());
        self.object.links.push(Link {
            id: format!("{}{suffix}", self.object.id),
            href: link.href.clone(),
            tooltip: link.tooltip.clone(),
            target: link.target.clone(),
            regions,
        });
    }
}
