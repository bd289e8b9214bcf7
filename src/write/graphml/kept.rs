//! XML from the input, written back: yEd's graphics with a new geometry, and closed folders.

use std::io;

use quick_xml::events::{BytesEnd, BytesStart, Event};
use quick_xml::{Reader, Writer};

use crate::graph::data::Domain;

/// What stands between the outermost tags.
pub(super) fn inside(xml: &str) -> &str {
    let mut reader = Reader::from_str(xml);
    let start = reader.read_event().map_or(0, |_| reader.buffer_position() as usize);
    xml.rfind('<').and_then(|end| xml.get(start..end)).unwrap_or_default()
}

/// What becomes of one element.
enum Edit {
    Keep,
    Drop,
    /// It gets this tag, and this XML before its contents.
    Replace(BytesStart<'static>, String),
}

/// `edit` is given each tag with the local names of those around it.
fn edited(xml: &str, mut edit: impl FnMut(&BytesStart, &[String]) -> Edit) -> io::Result<String> {
    let (mut reader, mut writer) = (Reader::from_str(xml), Writer::new(Vec::new()));
    let (mut around, mut end_tags) = (Vec::new(), Vec::new());
    loop {
        let event = reader.read_event().map_err(io::Error::other)?;
        let is_empty = matches!(event, Event::Empty(_));
        match event {
            Event::Start(tag) | Event::Empty(tag) => {
                let (new, first) = match edit(&tag, &around) {
                    Edit::Keep => (tag.borrow(), String::new()),
                    Edit::Replace(tag, first) => (tag, first),
                    Edit::Drop if is_empty => continue,
                    Edit::Drop => {
                        reader.read_to_end(tag.name()).map_err(io::Error::other)?;
                        continue;
                    }
                };
                if is_empty && first.is_empty() {
                    writer.write_event(Event::Empty(new))?;
                    continue;
                }
                let end = BytesEnd::new(new.name().into_inner().to_owned());
                writer.write_event(Event::Start(new))?;
                writer.get_mut().extend(first.bytes());
                if is_empty {
                    writer.write_event(Event::End(end))?;
                } else {
                    around.push(tag.local_name().into_inner().to_owned());
                    end_tags.push(end);
                }
            }
            Event::End(tag) => {
                around.pop();
                writer.write_event(Event::End(end_tags.pop().unwrap_or(tag.into_owned())))?;
            }
            Event::Eof => return String::from_utf8(writer.into_inner()).map_err(io::Error::other),
            other => writer.write_event(other)?,
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let raw = tag.try_get_attribute(name).ok()??.value;
    Some(quick_xml::escape::unescape(&raw).ok()?.into_owned())
}

/// The contents of a node's graphics, with this `<y:Geometry>` in the realizer that shows.
pub(super) fn node_graphics(data: &str, geometry: &str) -> io::Result<String> {
    let (mut before_active, mut is_in_active) = (0, false);
    edited(inside(data), |tag, around| {
        let name = tag.local_name().into_inner();
        let is_realizer = around.last().is_none_or(|outer| outer == "Realizers");
        if name == "Realizers" {
            before_active = attribute(tag, "active").and_then(|n| n.parse().ok()).unwrap_or(0_i64);
        } else if is_realizer && !name.starts_with("Proxy") {
            (is_in_active, before_active) = (before_active == 0, before_active.saturating_sub(1));
            if is_in_active {
                return Edit::Replace(tag.clone().into_owned(), geometry.into());
            }
        }
        if name == "Geometry" && is_in_active { Edit::Drop } else { Edit::Keep }
    })
}

/// The contents of an edge's graphics, with this `<y:Path>`, whose points are joined by straight lines.
pub(super) fn edge_graphics(data: &str, path: &str) -> io::Result<String> {
    edited(inside(data), |tag, around| match (tag.local_name().into_inner(), around) {
        ("GenericEdge", []) => Edit::Replace(tag.clone().into_owned(), path.into()),
        (_, []) => {
            let declarations =
                tag.attributes().flatten().filter(|each| each.key.0.starts_with("xmlns"));
            Edit::Replace(
                BytesStart::new("y:PolyLineEdge").with_attributes(declarations),
                path.into(),
            )
        }
        ("Path" | "Arc", [_]) => Edit::Drop,
        _ => Edit::Keep,
    })
}

/// A closed folder's graph without its edges, or one of those edges, under the ids that `key` gives.
pub(super) fn rekeyed<'a>(
    xml: &str,
    key: impl Fn(&str, Domain) -> Option<&'a str>,
) -> io::Result<String> {
    edited(xml, |tag, around| {
        let Some(owner) = around.last().filter(|_| !around.iter().any(|outer| outer == "data"))
        else {
            return Edit::Keep;
        };
        match tag.local_name().into_inner() {
            "edge" => Edit::Drop,
            "data" => {
                let domain = Domain::ALL.into_iter().find(|domain| domain.name() == owner);
                let id = attribute(tag, "key").and_then(|id| key(&id, domain?));
                let others = tag.attributes().flatten().filter(|each| each.key.0 != "key");
                id.map_or(Edit::Drop, |id| {
                    let tag = BytesStart::new("data").with_attributes([("key", id)]);
                    Edit::Replace(tag.with_attributes(others), String::new())
                })
            }
            _ => Edit::Keep,
        }
    })
}
