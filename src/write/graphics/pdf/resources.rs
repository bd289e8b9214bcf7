//! The objects of a PDF file that its page refers to by name.

use std::io::Read;
use std::sync::Arc;

use flate2::Compression;
use flate2::read::ZlibEncoder;
use pdf_writer::types::FunctionShadingType;
use pdf_writer::{Filter, Name, Pdf, Ref, Stream};

use crate::diagram::Colour;
use crate::write::graphics::picture::Picture;
use crate::write::graphics::stretches;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Font,
    Opacity,
    Shading,
    Picture,
}

/// What the page calls an object.
#[derive(Clone)]
pub(super) struct Resource(String);

impl Resource {
    pub(super) fn name(&self) -> Name<'_> {
        Name(self.0.as_bytes())
    }
}

pub(super) struct File {
    pub pdf: Pdf,
    next: Ref,
    named: Vec<(Kind, Resource, Ref)>,
    opacities: Vec<(u8, Resource)>,
    pictures: Vec<(Picture, Resource)>,
}

impl Default for File {
    fn default() -> Self {
        let mut pdf = Pdf::new();
        // pdfTeX warns about anything newer.
        pdf.set_version(1, 5);
        Self {
            pdf,
            next: Ref::new(1),
            named: Vec::new(),
            opacities: Vec::new(),
            pictures: Vec::new(),
        }
    }
}

impl File {
    pub(super) fn reserve(&mut self) -> Ref {
        self.next.bump()
    }

    pub(super) fn name(&mut self, kind: Kind, id: Ref) -> Resource {
        let resource = Resource(format!("R{}", id.get()));
        self.named.push((kind, resource.clone(), id));
        resource
    }

    /// A compressed stream, to whose dictionary `describe` may add.
    pub(super) fn stream(&mut self, bytes: &[u8], describe: impl FnOnce(&mut Stream)) -> Ref {
        let (id, mut packed) = (self.reserve(), Vec::new());
        let mut packer = ZlibEncoder::new(bytes, Compression::default());
        packer.read_to_end(&mut packed).expect("memory can be read");
        describe(self.pdf.stream(id, &packed).filter(Filter::FlateDecode));
        id
    }

    pub(super) fn opacity(&mut self, alpha: u8) -> Resource {
        if let Some((_, known)) = self.opacities.iter().find(|(other, _)| *other == alpha) {
            return known.clone();
        }
        let (id, share) = (self.reserve(), f32::from(alpha) / 255.0);
        self.pdf.ext_graphics(id).stroking_alpha(share).non_stroking_alpha(share);
        let resource = self.name(Kind::Opacity, id);
        self.opacities.push((alpha, resource.clone()));
        resource
    }

    pub(super) fn picture(&mut self, picture: &Picture) -> Resource {
        if let Some((_, known)) =
            self.pictures.iter().find(|(other, _)| Arc::ptr_eq(&other.0, &picture.0))
        {
            return known.clone();
        }
        let pixels = picture.0.pixels().iter().map(|pixel| pixel.demultiply());
        let colours: Vec<u8> =
            pixels.clone().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
        let alphas: Vec<u8> = pixels.map(|pixel| pixel.alpha()).collect();
        let describe = |stream: &mut Stream, space: &[u8]| {
            stream.pair(Name(b"Subtype"), Name(b"Image")).pair(Name(b"ColorSpace"), Name(space));
            stream
                .pair(Name(b"Width"), picture.0.width() as i32)
                .pair(Name(b"Height"), picture.0.height() as i32);
            stream.pair(Name(b"BitsPerComponent"), 8).pair(Name(b"Interpolate"), true);
        };
        let mask = self.stream(&alphas, |stream| describe(stream, b"DeviceGray"));
        let id = self.stream(&colours, |stream| {
            describe(stream, b"DeviceRGB");
            stream.pair(Name(b"SMask"), mask);
        });
        let resource = self.name(Kind::Picture, id);
        self.pictures.push((picture.clone(), resource.clone()));
        resource
    }

    /// `geometry` is two points, or two circles.
    pub(super) fn gradient(&mut self, geometry: &[f64], stops: &[(f64, Colour)]) -> Ref {
        let (mut blends, mut ends) = (Vec::new(), Vec::new());
        for (end, first, last) in stretches(stops) {
            let id = self.reserve();
            self.pdf
                .exponential_function(id)
                .domain([0.0, 1.0])
                .c0(rgb(first))
                .c1(rgb(last))
                .n(1.0);
            blends.push(id);
            ends.push(end as f32);
        }
        ends.pop();
        let [function, id] = [self.reserve(), self.reserve()];
        let whole_ranges = [0.0, 1.0].repeat(blends.len());
        self.pdf
            .stitching_function(function)
            .domain([0.0, 1.0])
            .functions(blends)
            .bounds(ends)
            .encode(whole_ranges);
        let mut shading = self.pdf.function_shading(id);
        shading.shading_type(if geometry.len() == 4 {
            FunctionShadingType::Axial
        } else {
            FunctionShadingType::Radial
        });
        shading.color_space().device_rgb();
        shading
            .function(function)
            .coords(geometry.iter().map(|&value| value as f32))
            .extend([true, true]);
        id
    }

    pub(super) fn resource_dictionary(&mut self) -> Ref {
        let id = self.reserve();
        let mut dictionary = self.pdf.indirect(id).dict();
        let keys = [
            (Kind::Font, "Font"),
            (Kind::Opacity, "ExtGState"),
            (Kind::Shading, "Shading"),
            (Kind::Picture, "XObject"),
        ];
        for (kind, key) in keys {
            let of_kind = self.named.iter().filter(|(other, ..)| *other == kind);
            let pairs = of_kind.map(|(_, resource, id)| (resource.name(), *id));
            dictionary.insert(Name(key.as_bytes())).dict().pairs(pairs);
        }
        id
    }
}

pub(super) fn rgb(colour: Colour) -> [f32; 3] {
    [colour.red, colour.green, colour.blue]
        .map(|channel| (f32::from(channel) / 0.255).round() / 1000.0)
}
