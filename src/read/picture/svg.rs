//! An SVG picture, written anew from those of its parts that only draw.

use quick_xml::Reader;
use quick_xml::escape::{escape, partial_escape, resolve_xml_entity, unescape_with};
use quick_xml::events::{BytesStart, Event};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Embedded, SVG, uri_bytes};
use crate::limits;
use crate::read::entities;

/// With the filter primitives, whose names start with `fe`.
const DRAWING: &str = "svg g a defs symbol use switch path rect circle ellipse line polyline polygon \
    text tspan textPath image style linearGradient radialGradient stop pattern clipPath mask marker filter";
/// Their loss changes nothing that shows.
const NOTES: [&str; 3] = ["title", "desc", "metadata"];
const NAMESPACES: &str =
    r#" xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;

/// `None` if the text is no well-formed SVG.
pub(super) fn inert(text: &str) -> Option<Embedded> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut copy = Copy::default();
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) => {
                let is_kept = copy.open(&tag)?;
                if !is_kept {
                    reader.read_to_end(tag.name()).ok()?;
                }
            }
            Event::End(_) => {
                copy.close();
                if copy.open.is_empty() {
                    let Copy { out, is_abridged, pixels, .. } = copy;
                    return Some(Embedded {
                        bytes: out.into(),
                        is_abridged,
                        media_type: SVG,
                        pixels,
                    });
                }
            }
            Event::Text(text) => copy.text.push_str(&text),
            Event::CData(text) => copy.text.push_str(&text),
            Event::GeneralRef(name) => {
                let text = copy.unescape(&format!("&{};", &*name))?;
                copy.text.push_str(&text);
            }
            Event::DocType(doctype) => copy.entities.extend(
                entities::declared(&doctype)
                    .map(|(name, text)| (name.to_owned(), text.unwrap_or_default().to_owned())),
            ),
            Event::Eof => return None,
            _ => {}
        }
    }
}

#[derive(Default)]
struct Copy {
    out: String,
    open: Vec<String>,
    /// Since the last tag that was kept.
    text: String,
    entities: FxHashMap<String, String>,
    expanded: usize,
    is_abridged: bool,
    pixels: usize,
}

impl Copy {
    /// Whether the element is kept.
    fn open(&mut self, tag: &BytesStart) -> Option<bool> {
        let (name, is_root) = (tag.local_name().into_inner(), self.open.is_empty());
        if is_root && name != "svg" || self.open.len() > limits::HTML_DEPTH.most {
            return None;
        }
        let is_filter = name.starts_with("fe") && name.bytes().all(|b| b.is_ascii_alphabetic());
        let draws = is_filter || DRAWING.split(' ').any(|known| known == name);
        if !draws || self.is_in_style() {
            let is_editors = tag.name().prefix().is_some() && name != "script";
            self.is_abridged |= !is_editors && !NOTES.contains(&name);
            return Some(false);
        }
        self.flush_text();
        self.out.extend(["<", name, if is_root { NAMESPACES } else { "" }]);
        let mut written = FxHashSet::default();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.ok()?;
            let key = match attribute.key.into_inner() {
                key if key == "href" || key.ends_with(":href") => "xlink:href",
                key @ "xml:space" => key,
                key if key != "xmlns" && key.bytes().all(is_name_byte) => key,
                _ => continue,
            };
            let value = self.unescape(&attribute.value)?;
            match self.vetted(name, key, value) {
                Some(value) if written.insert(key) => {
                    self.out.extend([
                        " ",
                        key,
                        "=\"",
                        &escape(value.replace(['\n', '\r', '\t'], " ")),
                        "\"",
                    ]);
                }
                Some(_) => {}
                None => self.is_abridged = true,
            }
        }
        self.out.push('>');
        self.open.push(name.to_owned());
        Some(true)
    }

    fn vetted(&mut self, element: &str, key: &str, value: String) -> Option<String> {
        if key != "xlink:href" {
            let is_handler = key.to_ascii_lowercase().starts_with("on");
            return (!is_handler && stays_inside(&value)).then_some(value);
        }
        if value.starts_with('#') {
            return Some(value);
        }
        let bitmap = Embedded::bitmap(uri_bytes(&value).filter(|_| element.ends_with("mage"))?)?;
        self.pixels = self.pixels.saturating_add(bitmap.pixels);
        Some(bitmap.uri())
    }

    fn close(&mut self) {
        self.flush_text();
        let name = self.open.pop().unwrap_or_default();
        self.out.extend(["</", &name, ">"]);
    }

    fn is_in_style(&self) -> bool {
        self.open.last().is_some_and(|name| name == "style")
    }

    fn flush_text(&mut self) {
        let text = std::mem::take(&mut self.text).replace('\r', "");
        if self.is_in_style() && !stays_inside(&text) {
            self.is_abridged = true;
        } else if !self.open.is_empty() {
            self.out.push_str(&partial_escape(text));
        }
    }

    fn unescape(&mut self, raw: &str) -> Option<String> {
        let text = unescape_with(raw, |name| {
            resolve_xml_entity(name).or_else(|| {
                let text = self.entities.get(name)?;
                self.expanded += text.len();
                limits::ENTITY_BYTES.check(self.expanded).ok().map(|()| text.as_str())
            })
        });
        text.ok().map(Into::into)
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'-'
}

/// Whether CSS refers to nothing but parts of the picture. An escape could spell anything.
fn stays_inside(css: &str) -> bool {
    let css = css.to_ascii_lowercase();
    let is_local = |after: &str| after.trim_start_matches([' ', '"', '\'']).starts_with('#');
    !["\\", "@import", "image(", "image-set(", "src("].iter().any(|word| css.contains(word))
        && css.split("url(").skip(1).all(is_local)
}
