//! Drawings to bytes: one file a format.

mod canvas;
pub(crate) mod dot;
mod fig;
mod format;
#[cfg(any(feature = "bitmap", feature = "pdf"))]
mod graphics;
mod graphml;
mod ids;
mod json;
mod map;
mod metrics;
mod plain;
mod positioned;
mod style;
mod svg;
mod text;
mod xdot;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::OnceLock;

use crate::diagram::Diagram;
use crate::geometry::Affine;
use crate::graph::Graph;
use crate::model::Layout;
use crate::scene::{self, Scene};
use crate::warnings::Warnings;
pub use format::Format;
#[cfg(feature = "bitmap")]
use graphics::bitmap::Bitmap;
#[cfg(feature = "pdf")]
use graphics::{pdf, postscript};
use map::Areas;
#[cfg(feature = "cli")]
pub(crate) use {positioned::ON_GRAPHS, xdot::PARTS};

/// What the formats are written from.
pub(crate) struct View<'a> {
    pub graph: &'a Graph,
    pub diagram: &'a Diagram,
    pub layout: &'a Layout,
    /// From the layout's coordinates to those that the caller asked for.
    pub axes: Affine,
    /// Painted when a format first needs it.
    pub scene: &'a OnceLock<Scene>,
}

impl View<'_> {
    fn scene(&self) -> &Scene {
        self.scene.get_or_init(|| scene::paint(self.graph, self.diagram, self.layout))
    }
}

pub(crate) fn drawing(
    view: &View,
    format: Format,
    out: &mut dyn Write,
    warnings: &mut Warnings,
) -> io::Result<()> {
    let (scene, stand_ins) = (|| view.scene(), &view.diagram.appearance.stand_ins);
    if matches!(format, Format::Xdot | Format::Json) {
        xdot::warn_of_turned_text(scene(), warnings);
    }
    match format {
        Format::Canon | Format::DotJson | Format::XdotJson => graph(view.graph, format, out),
        Format::Svg => svg::document(scene(), out),
        Format::SvgInline => svg::element(scene(), out),
        Format::Svgz => svg::compressed(scene(), out),
        #[cfg(feature = "bitmap")]
        Format::Png => Bitmap::paint(scene(), warnings).write_png(out),
        #[cfg(feature = "bitmap")]
        Format::Jpeg => Bitmap::paint(scene(), warnings).write_jpeg(out),
        #[cfg(feature = "bitmap")]
        Format::Gif => Bitmap::paint(scene(), warnings).write_gif(out),
        #[cfg(feature = "bitmap")]
        Format::Webp => Bitmap::paint(scene(), warnings).write_webp(out),
        #[cfg(feature = "bitmap")]
        Format::Bmp => Bitmap::paint(scene(), warnings).write_bmp(out),
        #[cfg(feature = "bitmap")]
        Format::Tiff => Bitmap::paint(scene(), warnings).write_tiff(out),
        Format::Fig => fig::write(scene(), out, warnings),
        #[cfg(feature = "pdf")]
        Format::Pdf => pdf::write(scene(), out, warnings),
        #[cfg(feature = "pdf")]
        Format::PostScript => postscript::page(scene(), out, warnings),
        #[cfg(feature = "pdf")]
        Format::Eps => postscript::encapsulated(scene(), out, warnings),
        Format::Dot => out.write_all(positioned::dot(positioned::as_drawn(view)).as_bytes()),
        Format::Xdot => {
            out.write_all(positioned::dot(positioned::with_operations(view)).as_bytes())
        }
        Format::Json => json::write(&positioned::with_operations(view), stand_ins, true, out),
        Format::Json0 => json::write(&positioned::as_drawn(view), stand_ins, false, out),
        Format::GraphMl => graphml::write(view, out, warnings),
        Format::Metrics => {
            let text = metrics::write(&view.diagram.structure, view.layout);
            out.write_all(text.as_bytes())
        }
        Format::Plain => plain::write(view, false, out),
        Format::PlainExt => plain::write(view, true, out),
        Format::Cmap => map::areas_alone(scene(), out),
        Format::Cmapx => map::client_side(scene(), Areas::Shaped, out),
        Format::CmapxRectangles => map::client_side(scene(), Areas::Rectangles, out),
        Format::Imap => map::server_side(scene(), Areas::Shaped, out),
        Format::ImapRectangles => map::server_side(scene(), Areas::Rectangles, out),
    }
}

pub(crate) fn graph(graph: &Graph, format: Format, out: &mut dyn Write) -> io::Result<()> {
    match format {
        Format::Canon => out.write_all(dot::write(graph).as_bytes()),
        Format::DotJson => json::write(graph, &BTreeMap::new(), false, out),
        Format::XdotJson => json::write(graph, &BTreeMap::new(), true, out),
        _ => Err(io::Error::new(
            io::ErrorKind::InvalidInput,
            format!("{format:?} needs a layout: write a Drawing"),
        )),
    }
}

pub(crate) fn svg_text(view: &View) -> String {
    let mut bytes = Vec::new();
    svg::document(view.scene(), &mut bytes).expect("memory takes any bytes");
    String::from_utf8(bytes).expect("SVG is written from strings")
}
