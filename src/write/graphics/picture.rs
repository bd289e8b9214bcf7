//! Image files as pixels. resvg decodes them all: PNG, JPEG, GIF, WebP and SVG.

use std::sync::Arc;

use imagesize::ImageType;
use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{FontdbResolver, ImageKind, Options, Resolvers, Tree};

use crate::geometry::Size;

/// A file that claims more is not decoded.
const MOST_PIXELS: usize = 100_000_000;
/// Of an SVG image, however large it is drawn.
const LONGEST_SIDE: f64 = 4096.0;

/// Clones share their pixels, by which a format can tell that it has met the picture before.
#[derive(Clone)]
pub(super) struct Picture(pub Arc<Pixmap>);

impl Picture {
    /// With fewer than twice the `wanted` pixels each way, so that scaling it leaves none out.
    pub(super) fn decode(bytes: Vec<u8>, wanted: Size) -> Option<Self> {
        let wanted = wanted.max(Size::new(1.0, 1.0));
        let mut pixels = match imagesize::blob_size(&bytes) {
            Ok(size) if size.width.saturating_mul(size.height) > MOST_PIXELS => return None,
            Ok(size) => decode_bitmap(bytes, Size::new(size.width as f64, size.height as f64))?,
            Err(_) => draw_svg(&bytes, wanted * (LONGEST_SIDE / wanted.max_side()).min(1.0))?,
        };
        while f64::from(pixels.width()) >= 2.0 * wanted.width
            && f64::from(pixels.height()) >= 2.0 * wanted.height
        {
            pixels = halved(&pixels)?;
        }
        Some(Self(Arc::new(pixels)))
    }
}

fn decode_bitmap(bytes: Vec<u8>, size: Size) -> Option<Pixmap> {
    let kind = match imagesize::image_type(&bytes).ok()? {
        ImageType::Png => ImageKind::PNG,
        ImageType::Jpeg => ImageKind::JPEG,
        ImageType::Gif => ImageKind::GIF,
        ImageType::Webp => ImageKind::WEBP,
        _ => return None,
    };
    let (image, mut resolvers) = (kind(Arc::new(bytes)), Resolvers::default());
    resolvers.image_href.resolve_string = Box::new(move |_, _, _| Some(image.clone()));
    let Size { width, height } = size;
    let frame = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"><image href="it"/></svg>"#
    );
    let pixels = render(&Tree::from_str(&frame, &Options::default(), &resolvers).ok()?, size)?;
    // resvg draws nothing for a damaged file.
    pixels.data().iter().any(|&byte| byte != 0).then_some(pixels)
}

fn draw_svg(bytes: &[u8], size: Size) -> Option<Pixmap> {
    let fonts = FontdbResolver::new(super::fonts::installed);
    let resolvers = Resolvers { font: &fonts, ..Resolvers::default() };
    // As in a browser, an image cannot load others from files.
    render(&Tree::from_data_nested(bytes, &Options::default(), &resolvers).ok()?, size.ceil())
}

fn render(tree: &Tree, size: Size) -> Option<Pixmap> {
    let mut pixels = Pixmap::new(size.width as u32, size.height as u32)?;
    let (own, [width, height]) = (tree.size(), [size.width as f32, size.height as f32]);
    let fit = Transform::from_scale(width / own.width(), height / own.height());
    resvg::render(tree, fit, &mut pixels.as_mut());
    Some(pixels)
}

/// Each pixel is the mean of four.
fn halved(large: &Pixmap) -> Option<Pixmap> {
    let mut small = Pixmap::new(large.width() / 2, large.height() / 2)?;
    let (large_row, small_row) = (4 * large.width() as usize, 4 * small.width() as usize);
    let row_pairs = large.data().chunks_exact(2 * large_row);
    for (row, pair) in small.data_mut().chunks_exact_mut(small_row).zip(row_pairs) {
        for (index, byte) in row.iter_mut().enumerate() {
            let first = index / 4 * 8 + index % 4;
            let four = [0, 4, large_row, large_row + 4].map(|step| u16::from(pair[first + step]));
            *byte = (four.iter().sum::<u16>() / 4) as u8;
        }
    }
    Some(small)
}
