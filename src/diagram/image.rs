//! Finding image files, learning their sizes, and fitting them into boxes.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use quick_xml::events::Event;
use rustc_hash::FxHashMap;

use super::values;
use crate::error::abridged;
use crate::geometry::{POINTS_PER_INCH, Rect, Size, Vec2};
use crate::limits;
use crate::warnings::Warnings;

const POINTS_PER_PIXEL: f64 = 0.75;

#[derive(Debug)]
pub(crate) struct Image {
    /// As the author wrote it.
    pub name: String,
    /// Where it was found.
    #[cfg_attr(not(any(feature = "bitmap", feature = "pdf")), allow(dead_code))]
    pub path: PathBuf,
}

/// An image at its natural size.
#[derive(Debug, Clone)]
pub(super) struct Picture {
    pub image: Arc<Image>,
    pub size: Size,
}

impl Picture {
    /// Where it lies in `room`, by `imagescale`. `towards` runs from -1 to 1 each way.
    pub(super) fn fitted(&self, room: Rect, scale: Option<&str>, towards: Vec2) -> Rect {
        let (wider, taller) = (room.width() / self.size.width, room.height() / self.size.height);
        let (x, y) = match scale.unwrap_or_default().to_ascii_lowercase().as_str() {
            "width" => (wider, 1.0),
            "height" => (1.0, taller),
            "both" => (wider, taller),
            other if values::boolean(other) == Some(true) => (wider.min(taller), wider.min(taller)),
            _ => (1.0, 1.0),
        };
        let size = Size::new(self.size.width * x.min(wider), self.size.height * y.min(taller));
        super::label::aligned(size, room, towards)
    }
}

/// Looks at each file once.
pub(super) struct Pictures {
    /// `None` if no file may be read.
    folders: Option<Vec<PathBuf>>,
    found: FxHashMap<String, Option<Picture>>,
}

impl Pictures {
    pub(super) fn new(image_path: Option<&str>, safe: bool) -> Self {
        let listed = image_path.into_iter().flat_map(std::env::split_paths);
        Self {
            folders: (!safe).then(|| listed.chain([PathBuf::new()]).collect()),
            found: FxHashMap::default(),
        }
    }

    pub(super) fn find(&mut self, name: &str, warnings: &mut Warnings) -> Option<Picture> {
        if let Some(known) = self.found.get(name) {
            return known.clone();
        }
        let picture = self.load(name).map_err(|cause| {
            warnings.add(format!("image \"{}\" is left out: {cause}", abridged(name, 200)));
        });
        self.found.entry(name.into()).or_insert(picture.ok()).clone()
    }

    fn load(&self, name: &str) -> Result<Picture, &'static str> {
        let folders = self.folders.as_ref().ok_or("safe mode reads no files")?;
        let mut paths = folders.iter().map(|folder| folder.join(name));
        let path = paths.find(|path| path.is_file()).ok_or("no such file")?;
        let size = bitmap_size(&path)
            .or_else(|| svg_size(&path))
            .ok_or("it cannot be read as PNG, JPEG, GIF or SVG")?;
        let is_usable = |length: f64| length > 0.0 && limits::LENGTH.check_number(length).is_ok();
        if !is_usable(size.width) || !is_usable(size.height) {
            return Err("it is empty or too large");
        }
        let name = name.into();
        let image = Arc::new(Image { name, path });
        Ok(Picture { image, size })
    }
}

fn bitmap_size(path: &Path) -> Option<Size> {
    let pixels = imagesize::size(path).ok()?;
    Some(Size::new(pixels.width as f64, pixels.height as f64) * POINTS_PER_PIXEL)
}

fn svg_size(path: &Path) -> Option<Size> {
    const HEAD_BYTES: u64 = 1 << 20;
    let mut head = Vec::new();
    File::open(path).ok()?.take(HEAD_BYTES).read_to_end(&mut head).ok()?;
    let head = String::from_utf8_lossy(&head);
    let mut reader = quick_xml::Reader::from_str(&head);
    let root = loop {
        match reader.read_event().ok()? {
            Event::Start(root) | Event::Empty(root) => break root,
            Event::Eof => return None,
            _ => {}
        }
    };
    let attribute = |name: &str| Some(root.try_get_attribute(name).ok()??.value);
    let stated = || {
        let length = |name| svg_length(&attribute(name)?);
        Some(Size::new(length("width")?, length("height")?))
    };
    stated().or_else(|| {
        let view = attribute("viewBox")?;
        let mut lengths = values::numbers(&view).skip(2);
        Some(Size::new(lengths.next()?, lengths.next()?) * POINTS_PER_PIXEL)
    })
}

fn svg_length(text: &str) -> Option<f64> {
    let units = [
        ("", POINTS_PER_PIXEL),
        ("px", POINTS_PER_PIXEL),
        ("pt", 1.0),
        ("pc", 12.0),
        ("in", POINTS_PER_INCH),
        ("cm", POINTS_PER_INCH / 2.54),
        ("mm", POINTS_PER_INCH / 25.4),
    ];
    let (number, unit) = values::leading_number(text)?;
    Some(number * values::keyword(unit, &units)?)
}
