//! Pixels as PNG, JPEG, GIF, WebP, BMP and TIFF.

use std::io::{self, Write};

use image::ExtendedColorType;
use image::codecs::bmp::BmpEncoder;
use image::codecs::webp::WebPEncoder;
use resvg::tiny_skia::PremultipliedColorU8;
use rustc_hash::FxHashMap;
use tiff::encoder::{Compression, DeflateLevel, TiffEncoder, colortype};

use super::Bitmap;

impl Bitmap {
    pub(in crate::write) fn write_png(self, sink: &mut dyn Write) -> io::Result<()> {
        let mut encoder = png::Encoder::new(sink, self.pixels.width(), self.pixels.height());
        let is_opaque = self.is_opaque();
        encoder.set_color(if is_opaque { png::ColorType::Rgb } else { png::ColorType::Rgba });
        encoder.set_deflate_compression(png::DeflateCompression::Level(3));
        encoder.set_filter(png::Filter::NoFilter);
        let data = if is_opaque { self.on_white() } else { self.with_straight_alpha() };
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&data)?;
        Ok(writer.finish()?)
    }

    pub(in crate::write) fn write_jpeg(self, sink: &mut dyn Write) -> io::Result<()> {
        let ([width, height], mut bytes) = (self.size(), Vec::new());
        let encoder = jpeg_encoder::Encoder::new(&mut bytes, 92);
        let encoded = encoder.encode(&self.on_white(), width, height, jpeg_encoder::ColorType::Rgb);
        encoded.map_err(io::Error::other)?;
        sink.write_all(&bytes)
    }

    /// The palette is the commonest colours, so that flat areas keep theirs exactly.
    pub(in crate::write) fn write_gif(self, sink: &mut dyn Write) -> io::Result<()> {
        let [width, height] = self.size();
        let runs = || self.pixels.pixels().chunk_by(|a, b| a == b);
        let mut counts: FxHashMap<[u8; 3], usize> = FxHashMap::default();
        for run in runs() {
            *counts.entry(on_white(run[0])).or_default() += run.len();
        }
        let palette = palette(&counts);
        let nearest = |&colour: &[u8; 3]| {
            let index = (0..palette.len()).min_by_key(|&index| distance(palette[index], colour));
            (colour, index.unwrap_or(0) as u8)
        };
        let index_of: FxHashMap<[u8; 3], u8> = counts.keys().map(nearest).collect();
        let clear = palette.len() as u8;
        let mut indices = Vec::with_capacity(self.pixels.pixels().len());
        for run in runs() {
            let index = if run[0].alpha() == 0 { clear } else { index_of[&on_white(run[0])] };
            indices.resize(indices.len() + run.len(), index);
        }
        let transparent = indices.contains(&clear).then_some(clear);
        let frame = gif::Frame::from_indexed_pixels(width, height, indices, transparent);
        let (colours, mut bytes) = ([palette.as_flattened(), &[u8::MAX; 3]].concat(), Vec::new());
        let encoder = gif::Encoder::new(&mut bytes, width, height, &colours);
        encoder.and_then(|mut encoder| encoder.write_frame(&frame)).map_err(io::Error::other)?;
        sink.write_all(&bytes)
    }

    pub(in crate::write) fn write_webp(self, sink: &mut dyn Write) -> io::Result<()> {
        const LONGEST_SIDE: u32 = 16_383;
        let [width, height] = self.size().map(u32::from);
        if width.max(height) > LONGEST_SIDE {
            return Err(io::Error::other(format!(
                "WebP holds at most {LONGEST_SIDE} pixels a side, not {width} x {height}; \
                 set size or dpi"
            )));
        }
        let (data, mut bytes) = (self.with_straight_alpha(), Vec::new());
        let encoder = WebPEncoder::new_lossless(&mut bytes);
        encoder.encode(&data, width, height, ExtendedColorType::Rgba8).map_err(io::Error::other)?;
        sink.write_all(&bytes)
    }

    pub(in crate::write) fn write_bmp(self, sink: &mut dyn Write) -> io::Result<()> {
        let ([width, height], mut bytes) = (self.size().map(u32::from), Vec::new());
        let encoded = BmpEncoder::new(&mut bytes).encode(
            &self.on_white(),
            width,
            height,
            ExtendedColorType::Rgb8,
        );
        encoded.map_err(io::Error::other)?;
        sink.write_all(&bytes)
    }

    pub(in crate::write) fn write_tiff(self, sink: &mut dyn Write) -> io::Result<()> {
        let ([width, height], mut bytes) =
            (self.size().map(u32::from), io::Cursor::new(Vec::new()));
        let encoded = TiffEncoder::new(&mut bytes).and_then(|encoder| {
            let mut encoder = encoder.with_compression(Compression::Deflate(DeflateLevel::Fast));
            if self.is_opaque() {
                return encoder.write_image::<colortype::RGB8>(width, height, &self.on_white());
            }
            const STRAIGHT_ALPHA: u16 = 2;
            let mut image = encoder.new_image::<colortype::RGBA8>(width, height)?;
            image.encoder().write_tag(tiff::tags::Tag::ExtraSamples, STRAIGHT_ALPHA)?;
            image.write_data(&self.with_straight_alpha())
        });
        encoded.map_err(io::Error::other)?;
        sink.write_all(bytes.get_ref())
    }

    fn is_opaque(&self) -> bool {
        self.pixels.pixels().iter().fold(u8::MAX, |all, pixel| all & pixel.alpha()) == u8::MAX
    }

    /// No side of a canvas is longer than this type allows.
    fn size(&self) -> [u16; 2] {
        [self.pixels.width() as u16, self.pixels.height() as u16]
    }

    /// Red, green and blue, packed in the memory that held the pixels.
    fn on_white(self) -> Vec<u8> {
        let mut data = self.pixels.take();
        let count = data.len() / 4;
        for index in 0..count {
            let [red, green, blue, alpha] = data.as_chunks().0[index];
            let paper = u8::MAX - alpha;
            data.as_chunks_mut().0[index] = [red + paper, green + paper, blue + paper];
        }
        data.truncate(3 * count);
        data
    }

    /// Red, green, blue and alpha. Few pixels are translucent, and only they need dividing.
    fn with_straight_alpha(self) -> Vec<u8> {
        let mut data = self.pixels.take();
        for [colour @ .., alpha] in data.as_chunks_mut::<4>().0 {
            if (1..u8::MAX).contains(alpha) {
                let share = u16::from(*alpha);
                *colour =
                    colour.map(|channel| ((u16::from(channel) * 255 + share / 2) / share) as u8);
            }
        }
        data
    }
}

fn on_white(pixel: PremultipliedColorU8) -> [u8; 3] {
    [pixel.red(), pixel.green(), pixel.blue()].map(|channel| channel + (u8::MAX - pixel.alpha()))
}

fn distance(a: [u8; 3], b: [u8; 3]) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}

/// At most 255 colours, commonest first, and as close together as that number allows.
fn palette(counts: &FxHashMap<[u8; 3], usize>) -> Vec<[u8; 3]> {
    let mut by_count: Vec<_> =
        counts.iter().map(|(&colour, &count)| (std::cmp::Reverse(count), colour)).collect();
    by_count.sort_unstable();
    let spaced = |gap: u32| {
        let mut chosen: Vec<[u8; 3]> = Vec::new();
        for &(_, colour) in &by_count {
            if chosen.len() < 32 || chosen.iter().all(|&other| distance(other, colour) >= gap) {
                chosen.push(colour);
            }
            if chosen.len() > 255 {
                return None;
            }
        }
        Some(chosen)
    };
    (0..20).find_map(|doublings| spaced(1 << doublings)).unwrap_or_default()
}
