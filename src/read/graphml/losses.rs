//! What a file has that we cannot show, counted so that each kind gets one warning.

use std::cell::RefCell;
use std::collections::BTreeMap;

use crate::warnings::Warnings;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Loss {
    /// With the cause.
    Picture(&'static str),
    PartOfPicture,
    HiddenNode,
    Shape,
    Mark,
    LabelLayout,
    SlopedLabel,
    JoinedLabel,
}

impl Loss {
    fn describe(self) -> String {
        let text = match self {
            Self::Picture(cause) => return format!("pictures left out because {cause}"),
            Self::PartOfPicture => "pictures drawn without their scripts, links or animations",
            Self::HiddenNode => "nodes in closed folders, which only GraphML output keeps",
            Self::Shape => "nodes of an unknown kind, drawn as boxes",
            Self::Mark => "BPMN marks of an unknown kind, left out",
            Self::LabelLayout => "HTML labels with tables or images, drawn as lines of text",
            Self::SlopedLabel => "labels that follow the slope of their edge, drawn level",
            Self::JoinedLabel => {
                "labels joined to another, because their node or edge has too many"
            }
        };
        text.into()
    }
}

#[derive(Default)]
pub(super) struct Losses(RefCell<BTreeMap<Loss, usize>>);

impl Losses {
    pub(super) fn add(&self, loss: Loss) {
        *self.0.borrow_mut().entry(loss).or_default() += 1;
    }

    pub(super) fn report(&self, warnings: &mut Warnings) {
        for (loss, count) in self.0.take() {
            warnings.add(format!("{}: {count}", loss.describe()));
        }
    }
}
