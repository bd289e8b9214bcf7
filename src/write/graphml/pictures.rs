//! Embedded pictures as yEd's resources, for nodes whose graphics we make.

use std::io;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::RESOURCES;
use super::xml::Xml;
use crate::diagram::Image;
use crate::read::picture::Embedded;

#[derive(Default)]
pub(super) struct Pictures {
    all: Vec<Embedded>,
    indices: FxHashMap<*const Image, usize>,
}

impl Pictures {
    /// The id of an image's resource, and whether it is SVG. `None` unless the image is embedded.
    pub(super) fn add(&mut self, image: &Arc<Image>) -> Option<(String, bool)> {
        let index = match self.indices.get(&Arc::as_ptr(image)) {
            Some(&index) => index,
            None => {
                self.all.push(Embedded::from_uri(&image.name)?.ok()?);
                *self.indices.entry(Arc::as_ptr(image)).or_insert(self.all.len() - 1)
            }
        };
        Some(((index + 1).to_string(), self.all[index].is_svg()))
    }

    pub(super) fn write(&self, xml: &mut Xml) -> io::Result<()> {
        if self.all.is_empty() {
            return Ok(());
        }
        xml.open("data", &[("key", RESOURCES)])?;
        xml.open("y:Resources", &[])?;
        for (picture, id) in self.all.iter().zip(1_usize..) {
            let id = ("id", &*id.to_string());
            match picture.is_svg() {
                true => xml.text("y:Resource", &[id], &String::from_utf8_lossy(&picture.bytes))?,
                false => {
                    let kind = ("type", "java.awt.image.BufferedImage");
                    xml.text("y:Resource", &[id, kind], &picture.base64())?;
                }
            }
        }
        xml.close()?;
        xml.close()
    }
}
