//! PDF: pages of vectors, with text that can be selected and links that can be followed.
//!
//! Doxygen finds the page's size by searching for `/MediaBox [` and whole numbers, so no
//! dictionary is compressed.

mod fonts;
mod resources;

use std::io::{self, Write};

use kurbo::{BezPath, PathEl};
use pdf_writer::types::{ActionType, AnnotationType};
use pdf_writer::{Content, Name, Ref, Str, TextStr};

use super::fonts::Run;
use super::picture::Picture;
use super::sheets::Sheet;
use super::{MITER_LIMIT, Surface, narrow};
use crate::diagram::{Colour, Pen};
use crate::geometry::{Affine, Point, Rect};
use crate::scene::{Fill, Scene};
use crate::warnings::Warnings;
use crate::write::map::percent_encoded;
use crate::write::style::dash_pattern;
use fonts::Fonts;
use resources::{File, Kind, rgb};

pub(in crate::write) fn write(
    scene: &Scene,
    sink: &mut dyn Write,
    warnings: &mut Warnings,
) -> io::Result<()> {
    let sheets = Sheet::all(&scene.page, warnings);
    let (mut file, mut fonts, mut contents) = (File::default(), Fonts::default(), Vec::new());
    for sheet in &sheets {
        let mut page = Page { content: Content::new(), file, fonts, zoom: sheet.canvas.zoom };
        page.content.transform(matrix(sheet.canvas.transform));
        page.content.set_miter_limit(MITER_LIMIT);
        page.trace(&kurbo::Shape::to_path(&sheet.window, 0.0));
        page.content.clip_nonzero().end_path();
        sheet.replay(scene, &mut page, warnings);
        (file, fonts) = (page.file, page.fonts);
        contents.push(file.stream(&page.content.finish(), |_| {}));
    }
    fonts.embed(&mut file, warnings);

    let [catalog, tree, about] = [(); 3].map(|()| file.reserve());
    let (resources, mut pages) = (file.resource_dictionary(), Vec::new());
    for (sheet, content) in sheets.iter().zip(contents) {
        let links: Vec<Ref> = (sheet.links(scene))
            .map(|(href, link, rect)| add_link(href, link.tooltip.as_deref(), rect, &mut file))
            .collect();
        let id = file.reserve();
        let mut page = file.pdf.page(id);
        page.parent(tree).media_box(to_rect(sheet.canvas.size.to_rect())).contents(content);
        page.annotations(links).pair(Name(b"Resources"), resources);
        pages.push(id);
    }
    file.pdf.catalog(catalog).pages(tree);
    file.pdf.pages(tree).count(pages.len() as i32).kids(pages);
    let producer = format!("orthodot {}", crate::VERSION);
    file.pdf.document_info(about).producer(TextStr(&producer));
    sink.write_all(&file.pdf.finish())
}

fn add_link(href: &str, tooltip: Option<&str>, rect: Rect, file: &mut File) -> Ref {
    let id = file.reserve();
    let mut link = file.pdf.annotation(id);
    link.subtype(AnnotationType::Link).rect(to_rect(rect)).border(0.0, 0.0, 0.0, None);
    if let Some(tooltip) = tooltip {
        link.contents(TextStr(tooltip));
    }
    link.action().action_type(ActionType::Uri).uri(Str(percent_encoded(href).as_bytes()));
    id
}

struct Page {
    content: Content,
    file: File,
    fonts: Fonts,
    zoom: f64,
}

impl Page {
    fn trace(&mut self, path: &BezPath) {
        // Hundredths take far fewer digits than the nearest `f32`.
        let rounded = |point: Point| narrow(((point.to_vec2() * 100.0).round() / 100.0).to_point());
        for element in path {
            match element {
                PathEl::MoveTo(end) => self.content.move_to(rounded(end)[0], rounded(end)[1]),
                PathEl::LineTo(end) | PathEl::QuadTo(_, end) => {
                    self.content.line_to(rounded(end)[0], rounded(end)[1])
                }
                PathEl::CurveTo(first, second, end) => {
                    let [[x1, y1], [x2, y2], [x, y]] = [first, second, end].map(rounded);
                    self.content.cubic_to(x1, y1, x2, y2, x, y)
                }
                PathEl::ClosePath => self.content.close_path(),
            };
        }
    }

    /// Draws with an opacity, and leaves no setting behind.
    fn scoped(&mut self, alpha: u8, draw: impl FnOnce(&mut Self)) {
        self.content.save_state();
        if alpha < u8::MAX {
            self.content.set_parameters(self.file.opacity(alpha).name());
        }
        draw(self);
        self.content.restore_state();
    }

    fn set_fill(&mut self, colour: Colour) {
        let [red, green, blue] = rgb(colour);
        self.content.set_fill_rgb(red, green, blue);
    }
}

impl Surface for Page {
    /// Enough for print.
    fn resolution(&self) -> f64 {
        4.0 * self.zoom
    }

    fn fill(&mut self, path: &BezPath, fill: &Fill) {
        match fill {
            Fill::Solid(colour) => self.scoped(colour.alpha, |page| {
                page.set_fill(*colour);
                page.trace(path);
                page.content.fill_nonzero();
            }),
            Fill::Linear { from, to, stops } => {
                self.shade(path, &[from.x, from.y, to.x, to.y], stops);
            }
            Fill::Radial { focus, centre, radius, stops } => {
                self.shade(path, &[focus.x, focus.y, 0.0, centre.x, centre.y, *radius], stops);
            }
        }
    }

    fn stroke(&mut self, path: &BezPath, pen: &Pen) {
        self.scoped(pen.colour.alpha, |page| {
            let [red, green, blue] = rgb(pen.colour);
            page.content.set_stroke_rgb(red, green, blue).set_line_width(pen.width as f32);
            if let Some(lengths) = dash_pattern(pen) {
                page.content.set_dash_pattern(lengths.map(|length| length as f32), 0.0);
            }
            page.trace(path);
            page.content.stroke();
        });
    }

    fn glyphs(&mut self, run: &Run, colour: Colour) {
        self.scoped(colour.alpha, |page| {
            page.set_fill(colour);
            page.fonts.show(run, &mut page.content, &mut page.file);
        });
    }

    fn picture(&mut self, rect: Rect, picture: &Picture) {
        self.scoped(u8::MAX, |page| {
            let place = Affine::new([rect.width(), 0.0, 0.0, rect.height(), rect.x0, rect.y0]);
            page.content.transform(matrix(place)).x_object(page.file.picture(picture).name());
        });
    }
}

impl Page {
    /// A gradient, with the mean opacity of its colours.
    fn shade(&mut self, path: &BezPath, geometry: &[f64], stops: &[(f64, Colour)]) {
        let alphas = stops.iter().map(|(_, colour)| usize::from(colour.alpha));
        self.scoped((alphas.sum::<usize>() / stops.len().max(1)) as u8, |page| {
            let gradient = page.file.gradient(geometry, stops);
            page.trace(path);
            page.content.clip_nonzero().end_path();
            page.content.shading(page.file.name(Kind::Shading, gradient).name());
        });
    }
}

fn matrix(affine: Affine) -> [f32; 6] {
    affine.as_coeffs().map(|value| value as f32)
}

fn to_rect(rect: Rect) -> pdf_writer::Rect {
    pdf_writer::Rect::new(rect.x0 as f32, rect.y0 as f32, rect.x1 as f32, rect.y1 as f32)
}
