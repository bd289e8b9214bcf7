//! Bitmaps, PDF and PostScript.

#![cfg(all(feature = "bitmap", feature = "pdf"))]

use std::fs;
use std::io::{Cursor, Read};

use crate::common::run;

const RED: [u8; 4] = [255, 0, 0, 255];
const WHITE: [u8; 4] = [255; 4];

struct Pixels {
    size: [usize; 2],
    colours: Vec<[u8; 4]>,
}

impl Pixels {
    fn of(flags: &[&str], source: &str) -> Self {
        let bytes = run(&[flags, &["-Tpng"]].concat(), source).stdout;
        let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().unwrap();
        let mut data = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut data).unwrap();
        let pixels = data.chunks(frame.color_type.samples());
        Self {
            size: [frame.width as usize, frame.height as usize],
            colours: pixels
                .map(|pixel| [0, 1, 2, 3].map(|channel| *pixel.get(channel).unwrap_or(&255)))
                .collect(),
        }
    }

    fn centre(&self) -> [u8; 4] {
        self.colours[self.size[1] / 2 * self.size[0] + self.size[0] / 2]
    }

    /// Left, top, right and bottom of the pixels that pass a test.
    fn extent(&self, test: impl Fn([u8; 4]) -> bool) -> [usize; 4] {
        let places = (0..self.colours.len()).filter(|&index| test(self.colours[index]));
        let (xs, ys): (Vec<_>, Vec<_>) =
            places.map(|index| (index % self.size[0], index / self.size[0])).unzip();
        [xs.iter().min(), ys.iter().min(), xs.iter().max(), ys.iter().max()]
            .map(|side| *side.unwrap())
    }
}

/// 80 by 44 points with its pad.
const BOX: &str =
    r#"graph { a [shape=box, width=1, label="", style=filled, color=red, URL="a b.html"] }"#;

#[test]
fn a_bitmap_follows_dpi_size_and_background() {
    let usual = Pixels::of(&[], BOX);
    assert_eq!((usual.size, usual.centre()), ([107, 59], RED));
    assert_eq!([usual.colours[0], *usual.colours.last().unwrap()], [WHITE; 2]);
    assert_eq!(Pixels::of(&["-Gdpi=144"], BOX).size, [160, 88]);
    assert_eq!(Pixels::of(&["-Gsize=0.5"], BOX).size[0], 48);
    assert_eq!(Pixels::of(&["-Gbgcolor=transparent"], BOX).colours[0][3], 0);
}

#[test]
fn the_map_lies_on_the_pixels() {
    let source = BOX.replace("] }", "]; a -- b -- c [style=invis] }");
    for setting in ["-Gdpi=96", "-Gdpi=200", "-Gsize=1,1", "-Grotate=90", "-Gmargin=0.5"] {
        let map = run(&[setting, "-Tcmapx"], &source).text();
        let coords = map.split("coords=\"").nth(1).unwrap().split(['"', ',']);
        let painted = Pixels::of(&[setting], &source).extent(|colour| colour == RED);
        for (mapped, painted) in coords.zip(painted) {
            assert!(mapped.parse::<usize>().unwrap().abs_diff(painted) <= 2, "{setting}: {map}");
        }
    }
}

#[test]
fn too_large_a_bitmap_is_scaled_down_with_its_map() {
    let long = BOX.replace("width=1", "width=1000");
    assert_eq!(Pixels::of(&[], &long).size[0], 32_767);
    assert!(run(&["-Tpng"], &long).stderr.contains("scaling it down"));
    assert!(run(&["-Tcmapx"], &long).text().contains(",32765,"));
}

#[test]
fn text_fills_its_box_and_stays_inside() {
    for (font, label) in [
        ("Times", "Wide MMM, thin iii"),
        ("DejaVu Sans Mono", "iiiiiiiiiiii"),
        ("Not A Font", "שלום עולם Ωμέγα"),
    ] {
        for size in ["-Nfontsize=14", "-Nfontsize=90"] {
            let source =
                format!("graph {{ a [shape=plain, fontname=\"{font}\", label=\"{label}\"] }}");
            let pixels = Pixels::of(&["-Gpad=0.25", size], &source);
            let [left, _, right, _] = pixels.extent(|colour| colour[0] < 128);
            let room = pixels.size[0] - 48;
            assert!(
                left >= 23 && right <= 25 + room && right - left > room * 7 / 10,
                "{font}: {left} to {right}"
            );
        }
    }
}

#[test]
fn images_of_every_kind_are_drawn_unless_safe() {
    let folder = tempfile::tempdir().unwrap();
    let source = |kind: &str| {
        format!(
            "graph {{ a [shape=box, label=\"\", image={:?}] }}",
            folder.path().join(format!("red.{kind}"))
        )
    };
    for kind in ["png", "jpg", "gif", "svg"] {
        fs::write(folder.path().join(format!("red.{kind}")), run(&["-T", kind], BOX).stdout)
            .unwrap();
        let [red, green, ..] = Pixels::of(&[], &source(kind)).centre();
        assert!(red > 245 && green < 10, "{kind}");
        assert_eq!(Pixels::of(&["--safe"], &source(kind)).centre(), WHITE);
    }
    let whole = fs::read(folder.path().join("red.png")).unwrap();
    fs::write(folder.path().join("red.png"), &whole[..50]).unwrap();
    for faulty in ["png", "absent"] {
        let drawn = run(&["-Tpng"], source(faulty));
        assert!(drawn.code == 0 && drawn.stderr.starts_with("Warning: "), "{}", drawn.stderr);
    }
}

#[test]
fn a_pdf_has_a_plain_size_links_and_the_characters_of_its_text() {
    let bytes = run(&["-Tpdf"], BOX.replace("label=\"\"", "label=Ω")).stdout;
    let mut text = String::from_utf8_lossy(&bytes).into_owned();
    assert!(text.starts_with("%PDF-") && text.contains("/MediaBox [0 0 152 116]"));
    assert!(text.contains("/Rect [40 40 112 76]") && text.contains("(a%20b.html)"));
    for start in (0..bytes.len()).filter(|&end| bytes[..end].ends_with(b"\nstream\n")) {
        flate2::read::ZlibDecoder::new(&bytes[start..]).read_to_string(&mut text).ok();
    }
    assert!(text.contains("<0001> <03A9>") && text.contains("/FontFile"));
}

#[test]
fn paper_is_no_longer_than_readers_accept() {
    let pdf = run(&["-Tpdf"], BOX.replace("width=1", "width=1000")).stdout;
    assert!(String::from_utf8_lossy(&pdf).contains("/MediaBox [0 0 14400 23]"));
}

#[test]
fn postscript_has_a_plain_size_and_keeps_latin_text() {
    let source = BOX.replace("label=\"\"", "label=\"é)\"");
    let eps = run(&["-Teps"], &source).text();
    assert!(
        eps.starts_with("%!PS-Adobe-3.0 EPSF-3.0\n")
            && eps.contains("\n%%PageBoundingBox: 0 0 80 44\n")
    );
    assert!(eps.contains(r"(\351\))") && !eps.contains("setpagedevice"));
    assert!(run(&["-Tps"], &source).text().contains("/PageSize [152 116]"));
}

#[test]
fn an_embedded_picture_is_in_every_format() {
    let source = include_str!("../data/yed/picture.graphml");
    assert_eq!(Pixels::of(&[], source).centre(), RED);
    for (format, part) in [("-Tpdf", "/Image"), ("-Tps", "ff0000ff0000"), ("-Tps", "/MaskColor")] {
        let done = run(&[format], source);
        assert!(String::from_utf8_lossy(&done.stdout).contains(part) && done.stderr.is_empty());
    }
}

#[test]
fn turned_text_stands_upright() {
    let source = r#"graph { a [shape=none fontcolor=red label="HHHHHHHH" labeloffset="0,0,90"] }"#;
    let [left, top, right, bottom] = Pixels::of(&[], source).extent(|colour| colour != WHITE);
    assert!(bottom - top > 5 * (right - left));
}

#[test]
fn the_lossless_bitmaps_have_the_pixels_of_png() {
    let expected = Pixels::of(&[], BOX).colours;
    let written = |format| run(&["-T", format], BOX).stdout;
    for format in ["webp", "bmp"] {
        let decoded = image::load_from_memory(&written(format)).unwrap().into_rgba8();
        assert!(decoded.as_raw() == expected.as_flattened(), "{format}");
    }
    let mut tiff = tiff::decoder::Decoder::new(Cursor::new(written("tiff"))).unwrap();
    let opaque: Vec<u8> = expected.iter().flat_map(|pixel| pixel[..3].to_vec()).collect();
    assert!(
        matches!(tiff.read_image(), Ok(tiff::decoder::DecodingResult::U8(rgb)) if rgb == opaque)
    );

    let wide = run(&["-Twebp"], "graph { a [width=200] }");
    assert!(wide.code == 1 && wide.stderr.contains("16383 pixels"), "{wide:?}");
}
