//! Images: the one place where their bytes come in, their sizes, and how they fit into boxes.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::fs::File;
use std::hash::BuildHasher;
use std::io::{self, Read};
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use quick_xml::events::Event;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Settings, values};
use crate::error::abridged;
use crate::geometry::{POINTS_PER_INCH, Rect, Size, Vec2};
use crate::limits;
use crate::read::picture::{self, Embedded};
use crate::warnings::Warnings;

const POINTS_PER_PIXEL: f64 = 0.75;
/// Nearly every image states its size within this many bytes.
const FIRST_HEAD: usize = 1 << 12;
/// How far into a file that is no bitmap the root element of SVG is sought.
const SVG_HEAD: usize = 1 << 20;

/// Where the images that a graph names come from.
pub(crate) trait ImageSource: Debug + Send + Sync + RefUnwindSafe {
    /// The bytes under a name, from the first. `None` if it has no such image.
    fn open(&self, path: &Path) -> Option<io::Result<Box<dyn Read + '_>>>;
}

#[derive(Debug)]
pub(crate) struct FileSystem;

impl ImageSource for FileSystem {
    fn open(&self, path: &Path) -> Option<io::Result<Box<dyn Read + '_>>> {
        // A pipe or a device could keep us waiting.
        path.is_file().then(|| File::open(path).map(|file| Box::new(file) as _))
    }
}

impl ImageSource for Embedded {
    fn open(&self, _: &Path) -> Option<io::Result<Box<dyn Read + '_>>> {
        Some(Ok(Box::new(&self.bytes[..])))
    }
}

/// An image of which only the head has been read: most formats need just its name and size.
#[derive(Debug)]
#[cfg_attr(not(any(test, feature = "bitmap", feature = "pdf")), expect(dead_code))]
pub(crate) struct Image {
    /// As the author wrote it or, if it is embedded, the `data:` URI of what is left of it.
    pub name: String,
    /// Where the source has it.
    pub path: PathBuf,
    /// Its natural size.
    pub size: Size,
    source: Arc<dyn ImageSource>,
    /// The length and hash of the head that gave the size.
    measured: (usize, u64),
}

impl Image {
    pub(crate) fn is_embedded(&self) -> bool {
        picture::is_embedded(&self.name)
    }

    /// All of it, provided that it still starts with the bytes that were measured.
    #[cfg(any(test, feature = "bitmap", feature = "pdf"))]
    pub(crate) fn bytes(&self) -> io::Result<Vec<u8>> {
        let reader = self.source.open(&self.path).ok_or(io::ErrorKind::NotFound)??;
        let (mut bytes, (length, hash)) = (Vec::new(), self.measured);
        reader.take(limits::IMAGE_BYTES.most as u64 + 1).read_to_end(&mut bytes)?;
        limits::IMAGE_BYTES.check(bytes.len()).map_err(io::Error::other)?;
        let is_same = bytes.get(..length).is_some_and(|head| FxBuildHasher.hash_one(head) == hash);
        is_same.then_some(bytes).ok_or_else(|| io::Error::other("it changed after it was measured"))
    }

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

/// The images of one graph. Each name is looked up once.
pub(super) struct Images {
    /// `None` in safe mode.
    source: Option<Arc<dyn ImageSource>>,
    /// `imagepath`.
    folders: String,
    declared: BTreeMap<String, Size>,
    found: FxHashMap<String, Option<Arc<Image>>>,
}

impl Images {
    pub(super) fn new(folders: Option<&str>, settings: &Settings) -> Self {
        let source = settings.images.clone().unwrap_or_else(|| Arc::new(FileSystem));
        let folders = folders.unwrap_or_default().into();
        let declared = settings.image_sizes.clone();
        Self {
            source: (!settings.safe).then_some(source),
            folders,
            declared,
            found: FxHashMap::default(),
        }
    }

    pub(super) fn find(&mut self, name: &str, warnings: &mut Warnings) -> Option<Arc<Image>> {
        if let Some(known) = self.found.get(name) {
            return known.clone();
        }
        let shown = abridged(name, if picture::is_embedded(name) { 40 } else { 200 });
        let image = match Embedded::from_uri(name) {
            None => self.measure(name),
            Some(picture) => picture.and_then(|picture| {
                if picture.is_abridged {
                    warnings.add("scripts, links and animations in embedded pictures are left out");
                }
                embedded(picture)
            }),
        };
        let image = image.and_then(usable).map(Arc::new).map_err(|cause| {
            warnings.add(format!("image \"{shown}\" is left out: {cause}"));
        });
        self.found.entry(name.into()).or_insert(image.ok()).clone()
    }

    fn measure(&self, name: &str) -> Result<Image, &'static str> {
        let source = self.source.as_ref().ok_or("safe mode reads no files")?;
        // `std::env::split_paths` panics on WebAssembly.
        let folders = self.folders.split(if cfg!(windows) { ';' } else { ':' }).chain([""]);
        let mut paths = folders.map(|folder| Path::new(folder).join(name));
        let found = paths.find_map(|path| Some((source.open(&path)?, path)));
        let (path, (size, head)) = if let Some(&size) = self.declared.get(name) {
            (found.map_or_else(|| name.into(), |(_, path)| path), (size, Vec::new()))
        } else {
            let (reader, path) = found.ok_or("no such file")?;
            let read = reader.ok().and_then(read_size);
            (path, read.ok_or("it cannot be read as PNG, JPEG, GIF, WebP or SVG")?)
        };
        let measured = (head.len(), FxBuildHasher.hash_one(&head[..]));
        Ok(Image { name: name.into(), path, size, source: source.clone(), measured })
    }
}

fn embedded(picture: Embedded) -> Result<Image, &'static str> {
    let (size, _) = read_size(&picture.bytes[..]).ok_or("it states no size")?;
    let measured = (0, FxBuildHasher.hash_one(&picture.bytes[..0]));
    Ok(Image {
        name: picture.uri(),
        path: PathBuf::new(),
        size,
        source: Arc::new(picture),
        measured,
    })
}

fn usable(image: Image) -> Result<Image, &'static str> {
    let is_usable = |length: f64| length > 0.0 && limits::LENGTH.check_number(length).is_ok();
    let Size { width, height } = image.size;
    (is_usable(width) && is_usable(height)).then_some(image).ok_or("it is empty or too large")
}

/// Doubles the head until it shows the size, and gives both.
fn read_size(mut reader: impl Read) -> Option<(Size, Vec<u8>)> {
    let mut head = Vec::new();
    loop {
        let step = head.len().max(FIRST_HEAD);
        let read = reader.by_ref().take(step as u64).read_to_end(&mut head).ok()?;
        let (size, most) = match imagesize::image_type(&head) {
            Ok(_) => (bitmap_size(&head), limits::IMAGE_BYTES.most),
            Err(_) => (svg_size(&head), SVG_HEAD),
        };
        if size.is_some() || read < step || head.len() >= most {
            return Some((size?, head));
        }
    }
}

fn bitmap_size(head: &[u8]) -> Option<Size> {
    let pixels = imagesize::blob_size(head).ok()?;
    Some(Size::new(pixels.width as f64, pixels.height as f64) * POINTS_PER_PIXEL)
}

fn svg_size(head: &[u8]) -> Option<Size> {
    let head = String::from_utf8_lossy(head);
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

#[cfg(test)]
mod tests {
    use std::sync::Mutex;
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;

    /// `icons/a`: these bytes and then spaces. It counts what is read.
    #[derive(Debug)]
    struct Memory {
        start: Mutex<Vec<u8>>,
        spaces: u64,
        read: AtomicUsize,
    }

    struct Counted<'a, R>(R, &'a AtomicUsize);

    impl<R: Read> Read for Counted<'_, R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(buffer).inspect(|&count| _ = self.1.fetch_add(count, Relaxed))
        }
    }

    impl ImageSource for Memory {
        fn open(&self, path: &Path) -> Option<io::Result<Box<dyn Read + '_>>> {
            let start = io::Cursor::new(self.start.lock().unwrap().clone());
            let reader = Counted(start.chain(io::repeat(b' ').take(self.spaces)), &self.read);
            (path == Path::new("icons/a")).then(|| Ok(Box::new(reader) as _))
        }
    }

    const SVG: &[u8] = br#"<svg width="30pt" height="1in"/>"#;

    fn find(start: &[u8], spaces: u64, safe: bool) -> (Option<Arc<Image>>, Arc<Memory>) {
        let memory = Arc::new(Memory { start: start.to_vec().into(), spaces, read: 0.into() });
        let settings = Settings { images: Some(memory.clone()), safe, ..Settings::default() };
        (Images::new(Some("icons"), &settings).find("a", &mut Warnings::default()), memory)
    }

    #[test]
    fn an_image_is_painted_only_from_the_bytes_that_were_measured() {
        let (image, memory) = find(SVG, 0, false);
        let image = image.unwrap();
        assert_eq!((image.size, &*image.bytes().unwrap()), (Size::new(30.0, 72.0), SVG));
        memory.start.lock().unwrap()[12] = b'9';
        assert!(image.bytes().unwrap_err().to_string().contains("changed"));
    }

    #[test]
    fn no_more_is_read_than_is_needed_or_allowed() {
        let (image, memory) = find(SVG, u64::MAX, false);
        assert_eq!(memory.read.load(Relaxed), FIRST_HEAD);
        assert!(image.unwrap().bytes().unwrap_err().to_string().contains("past the limit"));

        for (start, safe, read) in [(&b"no image"[..], false, SVG_HEAD), (SVG, true, 0)] {
            let (image, memory) = find(start, u64::MAX, safe);
            assert_eq!((image.is_none(), memory.read.load(Relaxed)), (true, read));
        }
    }

    #[test]
    fn a_size_is_found_behind_long_metadata() {
        let metadata = [&[0xff, 0xe1, 0xff, 0xff][..], &[0; 0xfffd]].concat().repeat(20);
        let frame = [0xff, 0xc0, 0, 11, 8, 0, 40, 0, 80, 1, 1, 0x11, 0];
        let jpeg = [&[0xff, 0xd8][..], &metadata, &frame].concat();
        assert_eq!(find(&jpeg, 0, false).0.unwrap().size, Size::new(60.0, 30.0));
    }
}
