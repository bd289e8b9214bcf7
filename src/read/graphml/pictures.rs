//! The pictures inside a file. Each is decoded once, however many nodes show it.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::losses::{Loss, Losses};
use crate::geometry::Size;
use crate::limits;
use crate::read::picture::Embedded;

#[derive(Debug, Clone)]
pub(super) struct Picture {
    pub uri: Arc<str>,
    /// That of a bitmap, a point to the pixel. SVG has none here.
    pub size: Option<Size>,
    is_abridged: bool,
}

/// The address and the length of a picture's text.
type Identity = (usize, usize);

#[derive(Default)]
pub(super) struct Pictures {
    decoded: RefCell<FxHashMap<Identity, Result<Picture, &'static str>>>,
    /// Counted for each use, since each is an attribute's value.
    bytes: Cell<usize>,
}

impl Pictures {
    /// `text` is SVG, a bitmap in Base64 or a `data:` URI; `None` if the file names a picture that it lacks.
    pub(super) fn get(&self, text: Option<&str>, losses: &Losses) -> Option<Picture> {
        let picture = text.ok_or("the file does not hold them").and_then(|text| {
            let key = (text.as_ptr().addr(), text.len());
            let picture = self
                .decoded
                .borrow_mut()
                .entry(key)
                .or_insert_with(|| decode(text.trim()))
                .clone()?;
            let bytes = self.bytes.get() + picture.uri.len();
            limits::EMBEDDED_TEXT.check(bytes).map_err(|_| "together they are too large")?;
            self.bytes.set(bytes);
            Ok(picture)
        });
        match &picture {
            Ok(picture) if picture.is_abridged => losses.add(Loss::PartOfPicture),
            Ok(_) => {}
            Err(cause) => losses.add(Loss::Picture(cause)),
        }
        picture.ok()
    }
}

fn decode(text: &str) -> Result<Picture, &'static str> {
    let picture = Embedded::from_uri(text).unwrap_or_else(|| match text.contains('<') {
        true => Embedded::new(text.trim_start_matches('\u{feff}').into()),
        false => Embedded::from_base64(text),
    });
    let picture = picture.map_err(|_| "they are damaged, too large or in another file")?;
    let pixels = imagesize::blob_size(&picture.bytes).ok();
    Ok(Picture {
        uri: picture.uri().into(),
        size: pixels.map(|size| Size::new(size.width as f64, size.height as f64)),
        is_abridged: picture.is_abridged,
    })
}
