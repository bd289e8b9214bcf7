//! `theme=auto`: classes, and the style sheet that recolours them for a dark page.

use std::collections::BTreeSet;

use crate::scene::Recolouring;
use crate::write::text::{Put, put};

/// The properties and colours in use. A class is named for both, so SVGs inlined in one page agree.
#[derive(Default)]
pub(super) struct DarkStyles(BTreeSet<(&'static str, String)>);

impl DarkStyles {
    /// Gives its classes to the last element in `out`, which was written from `start` on. They come
    /// last, since callers rely on the order of the other attributes.
    pub(super) fn mark_element(&mut self, out: &mut String, start: usize, dark: Recolouring) {
        let mut classes = Vec::new();
        for (property, colour) in [("stroke", dark.stroke), ("fill", dark.fill)] {
            if let Some(colour) = colour {
                let hex = format!("{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue);
                classes.push(format!("dark-{property}-{hex}"));
                self.0.insert((property, hex));
            }
        }
        // Values are escaped, so the last quote that closes a tag is that of the element's last attribute.
        let closes = |&(at, _): &(usize, &str)| {
            let rest = &out[start + at + 1..];
            rest.starts_with('>') || rest.starts_with("/>")
        };
        if !classes.is_empty()
            && let Some((at, _)) = out[start..].rmatch_indices('"').find(closes)
        {
            out.insert_str(start + at + 1, &format!(" class=\"{}\"", classes.join(" ")));
        }
    }
}

impl Put for DarkStyles {
    fn put(&self, out: &mut String) {
        if self.0.is_empty() {
            return;
        }
        out.push_str("<style>@media (prefers-color-scheme: dark) {\n");
        for (property, hex) in &self.0 {
            put!(out, ".dark-", *property, "-", &**hex, " { ", *property, ": #", &**hex, " }\n");
        }
        out.push_str("}</style>\n");
    }
}
