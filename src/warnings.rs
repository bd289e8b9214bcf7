//! Things worth telling the author that do not stop the drawing.

use rustc_hash::FxHashSet;

/// Distinct messages, in the order in which they first arose.
#[derive(Debug, Clone, Default)]
pub(crate) struct Warnings {
    messages: Vec<String>,
    seen: FxHashSet<String>,
}

impl Warnings {
    pub(crate) fn add(&mut self, message: impl Into<String>) {
        let message = message.into();
        if self.seen.insert(message.clone()) {
            self.messages.push(message);
        }
    }

    pub(crate) fn messages(&self) -> &[String] {
        &self.messages
    }
}
