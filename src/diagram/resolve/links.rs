//! Links, tooltips, ids and classes.

use super::Resolver;
use crate::diagram::appearance::{Hyperlink, Tags};
use crate::diagram::label::LabelLook;
use crate::diagram::label::escapes::Names;
use crate::diagram::lookup::Lookup;
use crate::error::Error;
use crate::model::LabelRole;

/// The attributes that make one link, each list in order of precedence.
pub(super) struct LinkAttributes {
    href: &'static [&'static str],
    tooltip: &'static [&'static str],
    target: &'static [&'static str],
}

const OBJECT: LinkAttributes =
    LinkAttributes { href: &["href", "URL"], tooltip: &["tooltip"], target: &["target"] };

const EDGE: LinkAttributes = LinkAttributes {
    href: &["edgehref", "edgeURL", "href", "URL"],
    tooltip: &["tooltip", "edgetooltip"],
    target: &["edgetarget", "target"],
};

impl LinkAttributes {
    pub(super) fn of_label(role: LabelRole) -> Self {
        match role {
            LabelRole::Middle | LabelRole::External => Self {
                href: &["labelhref", "labelURL", "href", "URL"],
                tooltip: &["labeltooltip"],
                target: &["labeltarget", "target"],
            },
            LabelRole::Tail => Self {
                href: &["tailhref", "tailURL", "href", "URL"],
                tooltip: &["tailtooltip"],
                target: &["tailtarget", "target"],
            },
            LabelRole::Head => Self {
                href: &["headhref", "headURL", "href", "URL"],
                tooltip: &["headtooltip"],
                target: &["headtarget", "target"],
            },
        }
    }
}

impl Resolver<'_> {
    pub(super) fn tags(
        &mut self,
        of: Lookup,
        names: Names,
        label: Option<&LabelLook>,
    ) -> Result<Option<Box<Tags>>, Error> {
        let attributes = if names.edge.is_some() { &EDGE } else { &OBJECT };
        self.usage.spend_text(of.text("id").map_or(0, |id| names.expanded_length(id)))?;
        let tags = Tags {
            id: of.text("id").map(|id| names.expand(id)),
            class: of.text("class").map(String::from),
            comment: of.text("comment").map(String::from),
            link: self.link(of, attributes, names, label)?,
        };
        let is_used = [&tags.id, &tags.class, &tags.comment].iter().any(|tag| tag.is_some())
            || tags.link.is_some();
        Ok(is_used.then(|| Box::new(tags)))
    }

    /// A link without a tooltip shows the text of its label, unless that has links of its own.
    pub(super) fn link(
        &mut self,
        of: Lookup,
        attributes: &LinkAttributes,
        names: Names,
        label: Option<&LabelLook>,
    ) -> Result<Option<Hyperlink>, Error> {
        let (href, tooltip) = (of.first(attributes.href), of.first(attributes.tooltip));
        if href.is_none() && tooltip.is_none() {
            return Ok(None);
        }
        let text = label.map(text_of);
        let names = Names { label: text.as_deref().or(Some("")), ..names };
        let parts = [href, tooltip, of.first(attributes.target)];
        let bytes = parts.iter().flatten().map(|part| names.expanded_length(part)).sum::<usize>();
        let copies = 1 + label.map_or(0, |label| label.hot_spots.len());
        self.usage.spend_text(bytes.saturating_mul(copies))?;
        let mut link = names.link(parts);
        if link.tooltip.is_none() && copies == 1 {
            link.tooltip = text.filter(|text| !text.is_empty());
        }
        self.vet(&mut link);
        Ok(Some(link))
    }

    pub(super) fn vet(&mut self, link: &mut Hyperlink) {
        if self.safe && link.href.take_if(|href| !is_harmless(href)).is_some() {
            self.warnings.add("safe mode drops links that could run a script");
        }
    }
}

fn text_of(label: &LabelLook) -> String {
    let runs = label.runs().map(|run| run.text.trim());
    runs.collect::<Vec<_>>().join(" ")
}

/// Whether a link is relative or has a scheme that is known to run nothing.
fn is_harmless(href: &str) -> bool {
    const SCHEMES: [&str; 5] = ["http", "https", "ftp", "mailto", "tel"];
    let start = href.split(['/', '?', '#']).next().unwrap_or_default();
    match start.split_once(':') {
        Some((scheme, _)) => SCHEMES.iter().any(|known| known.eq_ignore_ascii_case(scheme.trim())),
        // A reference that is still encoded could hide the colon from us and not from a browser.
        None => !start.contains("&#") && !start.contains("&colon"),
    }
}
