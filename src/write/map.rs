//! Image maps, in the pixels of the bitmap formats.
//!
//! Doxygen and Sphinx read `cmapx` line by line: the `<map id="` comes first, and each `<area` starts a line.

use std::io::{self, Write};

use super::canvas::Canvas;
use super::ids::{Ids, fingerprint};
use super::text::{Decimal, Joined, Put, Xml, put};
use crate::geometry::{Point, Rect, direction, union_of};
use crate::scene::{Link, Region, Scene, Subject};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Areas {
    Shaped,
    Rectangles,
}

/// `cmapx`.
pub(super) fn client_side(scene: &Scene, areas: Areas, sink: &mut dyn Write) -> io::Result<()> {
    let out = area_elements(scene, areas, "/>");
    // Two unnamed graphs on one page must not share a map.
    let graph = scene.objects.iter().find(|object| object.subject == Subject::Graph);
    let name = match graph.map(|graph| graph.title.as_str()) {
        Some(name) if !name.is_empty() && !name.starts_with('%') => Xml(name).to_text(),
        _ => format!("map_{:016x}", fingerprint(&out)),
    };
    write!(sink, "<map id=\"{name}\" name=\"{name}\">\n{out}</map>\n")
}

/// `cmap`.
pub(super) fn areas_alone(scene: &Scene, sink: &mut dyn Write) -> io::Result<()> {
    sink.write_all(area_elements(scene, Areas::Shaped, ">").as_bytes())
}

fn area_elements(scene: &Scene, areas: Areas, tag_end: &str) -> String {
    let (mut elements, mut ids) = (String::new(), Ids::default());
    let out = &mut elements;
    for (link, area) in topmost_first(scene, areas) {
        let shape = area.shape();
        put!(out, "<area shape=\"", shape, "\" id=\"", Xml(&ids.claim(&link.id)), "\"");
        for (name, value) in
            [("href", &link.href), ("target", &link.target), ("title", &link.tooltip)]
        {
            if let Some(value) = value {
                put!(out, " ", name, "=\"", Xml(value), "\"");
            }
        }
        put!(out, " alt=\"\" coords=\"");
        match area {
            Area::Circle(centre, radius) => put!(out, Pixel(centre), ",", Decimal(radius, 0)),
            _ => put!(out, Joined(area.points().into_iter().map(Pixel), ",")),
        }
        put!(out, "\"", tag_end, "\n");
    }
    elements
}

/// `imap`.
pub(super) fn server_side(scene: &Scene, areas: Areas, sink: &mut dyn Write) -> io::Result<()> {
    let out = &mut String::from("base referer\n");
    for (link, area) in topmost_first(scene, areas) {
        if let Some(href) = &link.href {
            put!(out, area.shape(), " ", percent_encoded(href), " ");
            put!(out, Joined(area.points().into_iter().map(Pixel), " "), "\n");
        }
    }
    sink.write_all(out.as_bytes())
}

/// A link as one word of printable ASCII.
pub(super) fn percent_encoded(href: &str) -> String {
    let mut word = String::new();
    for byte in href.bytes() {
        if byte.is_ascii_graphic() {
            word.push(char::from(byte));
        } else {
            word += &format!("%{byte:02X}");
        }
    }
    word
}

/// In a map the first area wins, while in a scene the last does.
fn topmost_first(scene: &Scene, areas: Areas) -> impl Iterator<Item = (&Link, Area)> {
    let canvas = Canvas::bitmap(&scene.page);
    let links = scene.objects.iter().flat_map(|object| &object.links).rev();
    links.flat_map(move |link| {
        let regions = link.regions.iter();
        regions.map(move |region| (link, Area::new(region, &canvas, areas)))
    })
}

/// Where the links lie, for a format that knows only upright boxes, in painting order.
#[cfg(feature = "pdf")]
pub(super) fn link_boxes(scene: &Scene) -> impl Iterator<Item = (&Link, Rect)> {
    let links = scene.objects.iter().flat_map(|object| &object.links);
    links.flat_map(|link| link.regions.iter().map(move |region| (link, bounds(region))))
}

fn bounds(region: &Region) -> Rect {
    match region {
        Region::Rect(rect) | Region::Ellipse(rect) => *rect,
        Region::Polygon(corners) => {
            let dots = corners.iter().map(|&corner| Rect::from_points(corner, corner));
            union_of(dots).unwrap_or_default()
        }
    }
}

enum Area {
    Rect(Rect),
    Circle(Point, f64),
    Polygon(Vec<Point>),
}

impl Area {
    fn new(region: &Region, canvas: &Canvas, areas: Areas) -> Self {
        const ELLIPSE_CORNERS: u32 = 20;
        let rect = canvas.transform.transform_rect_bbox(bounds(region));
        match region {
            _ if areas == Areas::Rectangles => Self::Rect(rect),
            Region::Rect(_) => Self::Rect(rect),
            Region::Ellipse(_) if (rect.width() - rect.height()).abs() < 0.5 => {
                Self::Circle(rect.center(), rect.width() / 2.0)
            }
            Region::Ellipse(_) => {
                let corner = |step| {
                    let unit = direction(
                        std::f64::consts::TAU * f64::from(step) / f64::from(ELLIPSE_CORNERS),
                    );
                    rect.center() + (unit.x * rect.width() / 2.0, unit.y * rect.height() / 2.0)
                };
                Self::Polygon((0..ELLIPSE_CORNERS).map(corner).collect())
            }
            Region::Polygon(corners) => {
                Self::Polygon(corners.iter().map(|&corner| canvas.transform * corner).collect())
            }
        }
    }

    fn shape(&self) -> &'static str {
        match self {
            Self::Rect(_) => "rect",
            Self::Circle(..) => "circle",
            Self::Polygon(_) => "poly",
        }
    }

    /// Opposite corners, the centre and a point on the circle, or every corner.
    fn points(&self) -> Vec<Point> {
        match self {
            Self::Rect(rect) => vec![rect.origin(), Point::new(rect.x1, rect.y1)],
            Self::Circle(centre, radius) => vec![*centre, *centre + (*radius, 0.0)],
            Self::Polygon(corners) => corners.clone(),
        }
    }
}

#[derive(Clone, Copy)]
struct Pixel(Point);

impl Put for Pixel {
    fn put(&self, out: &mut String) {
        put!(out, Decimal(self.0.x, 0), ",", Decimal(self.0.y, 0));
    }
}
