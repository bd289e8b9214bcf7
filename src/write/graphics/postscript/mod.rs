//! PostScript and EPS, level 3.
//!
//! Latin-1 text stays text, in the printer's own Times, Helvetica and Courier. Other text becomes
//! outlines. PostScript has no transparency, so colours are mixed with white.

mod operands;

use std::io::{self, Write};

use kurbo::{BezPath, Shape};

use super::fonts::{Run, left_end};
use super::picture::Picture;
use super::sheets::Sheet;
use super::{MITER_LIMIT, Surface, stretches};
use crate::diagram::{Colour, Family, Font, Pen, Text};
use crate::geometry::{Affine, Rect, Size};
use crate::scene::{Fill, Scene};
use crate::warnings::Warnings;
use crate::write::map::percent_encoded;
use crate::write::style::dash_pattern;
use crate::write::text::{Decimal, Hex, Joined, Spaced, one_line, put, spill};
use operands::{Ink, Literal, Matrix, Path};

/// `(text) width size /font T` shows text at the current point, stretched to that width.
const PROLOG: &str = "\
%%BeginProlog
/orthodot 8 dict def orthodot begin
/m /moveto load def /l /lineto load def /c /curveto load def /z /closepath load def
/T {
  gsave findfont dup length dict copy dup /FID undef
  dup /Encoding ISOLatin1Encoding 256 array copy
  dup 39 /quotesingle put dup 45 /hyphen put dup 96 /grave put put
  /Latin exch definefont exch scalefont setfont
  1 index stringwidth pop dup 0 gt { div 1 scale } { pop pop } ifelse show grestore newpath
} bind def
/pdfmark where { pop } { /pdfmark /cleartomark load def } ifelse
end
%%EndProlog
";

#[derive(Clone, Copy, PartialEq)]
enum Flavour {
    /// Sets its own page size, with a margin.
    Page,
    /// To be placed in another document.
    Encapsulated,
}

pub(in crate::write) fn page(
    scene: &Scene,
    sink: &mut dyn Write,
    warnings: &mut Warnings,
) -> io::Result<()> {
    write(scene, Flavour::Page, sink, warnings)
}

pub(in crate::write) fn encapsulated(
    scene: &Scene,
    sink: &mut dyn Write,
    warnings: &mut Warnings,
) -> io::Result<()> {
    write(scene, Flavour::Encapsulated, sink, warnings)
}

fn write(
    scene: &Scene,
    flavour: Flavour,
    sink: &mut dyn Write,
    warnings: &mut Warnings,
) -> io::Result<()> {
    let (sheets, kind) = match flavour {
        Flavour::Page => (Sheet::all(&scene.page, warnings), ""),
        Flavour::Encapsulated => (vec![Sheet::fitted(&scene.page, Size::ZERO)], " EPSF-3.0"),
    };
    let canvas = sheets[0].canvas;
    let size = Spaced(canvas.size.to_vec2().to_point());
    let mut program = Program { out: String::new(), zoom: canvas.zoom };
    let out = &mut program.out;
    put!(out, "%!PS-Adobe-3.0", kind, "\n%%Creator: orthodot ", crate::VERSION);
    put!(out, "\n%%LanguageLevel: 3\n%%Pages: ", sheets.len(), "\n%%BoundingBox: 0 0 ", size);
    put!(out, "\n%%EndComments\n", PROLOG);
    for (sheet, number) in sheets.iter().zip(1_usize..) {
        let out = &mut program.out;
        put!(out, "%%Page: ", number, " ", number, "\n%%PageBoundingBox: 0 0 ", size, "\n");
        if flavour == Flavour::Page {
            put!(out, "<< /PageSize [", size, "] >> setpagedevice\n");
        }
        program.sheet(sheet, scene, warnings);
        spill(&mut program.out, sink)?;
    }
    sink.write_all((program.out + "%%Trailer\n%%EOF\n").as_bytes())
}

struct Program {
    out: String,
    zoom: f64,
}

impl Program {
    fn sheet(&mut self, sheet: &Sheet, scene: &Scene, warnings: &mut Warnings) {
        let out = &mut self.out;
        put!(out, "orthodot begin gsave\n", Matrix(sheet.canvas.transform), " concat ");
        put!(out, f64::from(MITER_LIMIT), " setmiterlimit\n");
        put!(out, Path(&sheet.window.to_path(0.0)), "clip newpath\n");
        sheet.replay(scene, self, warnings);

        let out = &mut self.out;
        out.push_str("grestore\n");
        for (href, _, rect) in sheet.links(scene) {
            put!(out, "[/Rect [", Joined([rect.x0, rect.y0, rect.x1, rect.y1], " "));
            put!(out, "] /Border [0 0 0] /Subtype /Link\n/Action << /Subtype /URI /URI ");
            put!(out, Literal(&percent_encoded(href)), " >> /ANN pdfmark\n");
        }
        out.push_str("end showpage\n");
    }
}

impl Surface for Program {
    /// Enough for print.
    fn resolution(&self) -> f64 {
        3.0 * self.zoom
    }

    fn comment(&mut self, comment: &str) {
        put!(&mut self.out, "% ", one_line(comment), "\n");
    }

    fn fill(&mut self, path: &BezPath, fill: &Fill) {
        let out = &mut self.out;
        let (kind, geometry, stops) = match fill {
            Fill::Solid(colour) => {
                return put!(out, Path(path), Ink(*colour), " setrgbcolor fill\n");
            }
            Fill::Linear { from, to, stops } => ("2", vec![from.x, from.y, to.x, to.y], stops),
            Fill::Radial { focus, centre, radius, stops } => {
                ("3", vec![focus.x, focus.y, 0.0, centre.x, centre.y, *radius], stops)
            }
        };
        put!(out, "gsave ", Path(path), "clip\n<< /ShadingType ", kind, " /ColorSpace /DeviceRGB");
        put!(out, " /Extend [true true] /Coords [", Joined(&geometry, " "), "]\n");
        out.push_str("/Function << /FunctionType 3 /Domain [0 1] /Functions [\n");
        let stretches = stretches(stops);
        for &(_, first, last) in &stretches {
            put!(
                out,
                "<< /FunctionType 2 /Domain [0 1] /N 1 /C0 [",
                Ink(first),
                "] /C1 [",
                Ink(last),
                "] >>\n"
            );
        }
        let inner_ends = stretches
            .iter()
            .take(stretches.len().saturating_sub(1))
            .map(|&(end, ..)| Decimal(end, 5));
        put!(
            out,
            "] /Bounds [",
            Joined(inner_ends, " "),
            "] /Encode [",
            "0 1 ".repeat(stretches.len())
        );
        out.push_str("] >> >> shfill grestore\n");
    }

    fn stroke(&mut self, path: &BezPath, pen: &Pen) {
        let dashes = dash_pattern(pen).into_iter().flatten();
        put!(
            &mut self.out,
            Path(path),
            Ink(pen.colour),
            " setrgbcolor ",
            pen.width,
            " setlinewidth ["
        );
        put!(&mut self.out, Joined(dashes, " "), "] 0 setdash stroke\n");
    }

    fn built_in_text(&mut self, text: &Text) -> bool {
        let is_latin =
            text.text.chars().all(|character| matches!(character, ' '..='~' | '\u{a0}'..='ÿ'));
        if is_latin && text.width >= 0.01 && text.font.size >= 0.01 {
            let out = &mut self.out;
            put!(out, Ink(text.colour), " setrgbcolor ", Spaced(left_end(text, text.width)), " m ");
            put!(
                out,
                Literal(&text.text),
                " ",
                text.width,
                " ",
                text.font.size,
                " /",
                font_name(&text.font),
                " T\n"
            );
        }
        is_latin
    }

    fn glyphs(&mut self, run: &Run, colour: Colour) {
        for glyph in &run.glyphs {
            let place = run.transform.pre_translate(glyph.at.to_vec2());
            self.fill(&(place * run.face.outline(glyph.id)), &Fill::Solid(colour));
        }
    }

    fn picture(&mut self, rect: Rect, Picture(picture): &Picture) {
        let (out, width, height) =
            (&mut self.out, picture.width() as usize, picture.height() as usize);
        let place = Affine::new([rect.width(), 0.0, 0.0, -rect.height(), rect.x0, rect.y1]);
        put!(out, "gsave ", Matrix(place), " concat /DeviceRGB setcolorspace\n");
        put!(out, "<< /ImageType 4 /Width ", width, " /Height ", height, " /BitsPerComponent 8");
        put!(out, " /ImageMatrix [", width, " 0 0 ", height, " 0 0] /Decode [0 1 0 1 0 1]\n");
        out.push_str("/MaskColor [254 255 253] /DataSource { currentfile 3 string readhexstring pop } >> image\n");
        for line in picture.pixels().chunks(16) {
            for pixel in line {
                // PostScript has no opacity, but it can leave out the pixels of one colour.
                let on_white = |channel: u8| channel + (u8::MAX - pixel.alpha());
                let colour = match [pixel.red(), pixel.green(), pixel.blue()].map(on_white) {
                    _ if pixel.alpha() < 32 => [254, 255, 253],
                    [254, 255, 253] => [u8::MAX; 3],
                    colour => colour,
                };
                put!(out, Hex(colour[0]), Hex(colour[1]), Hex(colour[2]));
            }
            out.push('\n');
        }
        out.push_str("grestore\n");
    }
}

fn font_name(font: &Font) -> &'static str {
    let names = match font.family {
        Family::Times => ["Times-Roman", "Times-Bold", "Times-Italic", "Times-BoldItalic"],
        Family::Helvetica => {
            ["Helvetica", "Helvetica-Bold", "Helvetica-Oblique", "Helvetica-BoldOblique"]
        }
        Family::Courier => ["Courier", "Courier-Bold", "Courier-Oblique", "Courier-BoldOblique"],
    };
    names[usize::from(font.bold) + 2 * usize::from(font.italic)]
}
