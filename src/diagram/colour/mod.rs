//! Colours by name, number and scheme, and lists of them.

mod names;

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::values;
use crate::error::abridged;
use crate::warnings::Warnings;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Colour {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
    /// The name that the author used, if SVG knows it. As with Graphviz, SVG output has the name
    /// even for the few, such as `green` and `gray`, that mean another shade there.
    pub svg_name: Option<&'static str>,
}

/// The colours of each of Cynthia Brewer's schemes.
static BREWER: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("brewer.txt").lines();
    lines.filter_map(|line| line.split_once(' ')).collect()
});

impl Colour {
    pub(crate) const BLACK: Self = Self::opaque(0x00_00_00, Some("black"));
    pub(crate) const WHITE: Self = Self::opaque(0xff_ff_ff, Some("white"));
    pub(crate) const LIGHT_GREY: Self = Self::opaque(0xd3_d3_d3, Some("lightgrey"));
    pub(crate) const TRANSPARENT: Self = Self { alpha: 0, ..Self::opaque(0xff_ff_fe, None) };

    const fn opaque(rgb: u32, svg_name: Option<&'static str>) -> Self {
        let [_, red, green, blue] = rgb.to_be_bytes();
        Self { red, green, blue, alpha: u8::MAX, svg_name }
    }
}

/// A colour of a list, with the share of the whole that the author gave it.
pub(crate) type Band = (Colour, Option<f64>);

/// The first colour of a list. An unknown one is black.
pub(super) fn single(text: &str, scheme: Option<&str>, warnings: &mut Warnings) -> Colour {
    let text = text.split([':', ';']).next().unwrap_or(text).trim();
    parse(text, scheme.unwrap_or_default()).unwrap_or_else(|| {
        warnings.add(format!("{} is not a known color; using black", abridged(text, 60)));
        Colour::BLACK
    })
}

/// `red;0.3:blue`, with black for a colour that is left out.
pub(super) fn list(text: &str, scheme: Option<&str>, warnings: &mut Warnings) -> Vec<Band> {
    let band = |text: &str| {
        let (name, share) = text.split_once(';').unwrap_or((text, ""));
        let colour = match name.trim() {
            "" => Colour::BLACK,
            name => single(name, scheme, warnings),
        };
        (colour, values::number(share).filter(|&share| share > 0.0))
    };
    text.split(':').map(band).collect()
}

/// Shares that sum to 1: colours without one divide what the others leave.
pub(crate) fn shares(bands: &[Band]) -> Vec<(Colour, f64)> {
    let given: f64 = bands.iter().filter_map(|band| band.1).sum();
    let open = bands.iter().filter(|band| band.1.is_none()).count();
    let even = (1.0 - given).max(0.0) / open.max(1) as f64;
    let mut left = 1.0_f64;
    let mut shares = Vec::with_capacity(bands.len());
    for &(colour, share) in bands {
        let share = share.unwrap_or(even).min(left);
        left -= share;
        if share > 1e-6 {
            shares.push((colour, share));
        }
    }
    if let Some(last) = shares.last_mut() {
        last.1 += left;
    }
    shares
}

fn parse(text: &str, scheme: &str) -> Option<Colour> {
    if let Some(digits) = text.strip_prefix('#') {
        return hexadecimal(digits);
    }
    let (scheme, name) = match text.strip_prefix('/').map(|path| path.split_once('/')) {
        Some(Some(("", name))) => (scheme, name),
        Some(Some(named)) => named,
        Some(None) => ("", &text[1..]),
        None => (scheme, text),
    };
    if name.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
        return brewer(scheme, name).or_else(|| hsv(name));
    }
    named(name, scheme.eq_ignore_ascii_case("svg"))
}

fn hexadecimal(digits: &str) -> Option<Colour> {
    let nibbles = digits.chars().filter(|&digit| digit != ' ');
    let nibbles = nibbles.map_while(|digit| digit.to_digit(16)).take(8);
    let (number, count) = nibbles.fold((0, 0), |(number, count), n| (number << 4 | n, count + 1));
    let (rgb, alpha) = match count {
        3 => (((number & 0xf00) << 8 | (number & 0xf0) << 4 | number & 0xf) * 0x11, u8::MAX),
        6 => (number, u8::MAX),
        7 => (number >> 4, number as u8 & 0xf),
        8 => (number >> 8, number as u8),
        _ => return None,
    };
    Some(Colour { alpha, ..Colour::opaque(rgb, None) })
}

fn hsv(text: &str) -> Option<Colour> {
    let mut parts = values::numbers(text).map(|part| part.clamp(0.0, 1.0));
    let (hue, saturation, value) = (parts.next()?, parts.next()?, parts.next()?);
    let byte = |share: f64| (share * 255.0 + 1e-9) as u8;
    let channel = |offset: f64| {
        let sextant = (offset + 6.0 * hue) % 6.0;
        byte(value * (1.0 - saturation * sextant.min(4.0 - sextant).clamp(0.0, 1.0)))
    };
    Some(Colour {
        red: channel(5.0),
        green: channel(3.0),
        blue: channel(1.0),
        alpha: byte(parts.next().unwrap_or(1.0)),
        svg_name: None,
    })
}

fn brewer(scheme: &str, number: &str) -> Option<Colour> {
    let index = number.parse::<usize>().ok()?.checked_sub(1)?;
    let colours = BREWER.get(scheme.to_ascii_lowercase().as_str())?;
    hexadecimal(colours.split(' ').nth(index)?)
}

fn named(name: &str, prefer_svg: bool) -> Option<Colour> {
    let letters = name.bytes().filter(|&byte| byte != b' ');
    let letters = letters.map(|byte| byte.to_ascii_lowercase());
    let is = |word: &&str| word.bytes().eq(letters.clone());
    if ["transparent", "none", "invis"].iter().any(is) {
        return Some(Colour::TRANSPARENT);
    }
    let find = |table: &'static [(&'static str, u32)]| {
        let index = table.binary_search_by(|(known, _)| known.bytes().cmp(letters.clone()));
        index.ok().map(|index| table[index])
    };
    let svg = find(names::SVG).map(|(name, rgb)| Colour::opaque(rgb, Some(name)));
    let svg_name = svg.and_then(|colour| colour.svg_name);
    let x11 = find(names::X11).map(|(_, rgb)| Colour::opaque(rgb, svg_name));
    if prefer_svg { svg.or(x11) } else { x11.or(svg) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_of_colour_is_read() {
        let cases = [
            ("#FF8000", "", 0xff8000ff),
            ("#ff800040", "", 0xff800040),
            ("#f80", "", 0xff8800ff),
            ("0.5 1 1", "", 0x00ffffff),
            (".0,.5,1", "", 0xff7f7fff),
            ("Light Blue", "", 0xadd8e6ff),
            ("grey75", "", 0xbfbfbfff),
            ("green", "", 0x00ff00ff),
            ("green", "SVG", 0x008000ff),
            ("/svg/green", "", 0x008000ff),
            ("/green", "svg", 0x00ff00ff),
            ("2", "blues3", 0x9ecae1ff),
            ("//2", "blues3", 0x9ecae1ff),
            ("/accent3/1", "blues3", 0x7fc97fff),
            ("red", "blues3", 0xff0000ff),
        ];
        for (text, scheme, expected) in cases {
            let c = parse(text, scheme).expect(text);
            assert_eq!(u32::from_be_bytes([c.red, c.green, c.blue, c.alpha]), expected, "{text}");
        }
        for bad in ["#12", "4", "0", "reed", "/", "#"] {
            assert_eq!(parse(bad, "blues3"), None, "{bad}");
        }
    }

    #[test]
    fn names_are_sorted() {
        assert!(names::SVG.is_sorted() && names::X11.is_sorted());
    }

    #[test]
    fn shares_sum_to_one() {
        let of = |text| -> Vec<f64> {
            let bands = list(text, None, &mut Warnings::default());
            shares(&bands).iter().map(|band| band.1).collect()
        };
        assert_eq!(of("red;0.5:blue:green"), [0.5, 0.25, 0.25]);
        assert_eq!(of("red;0.25:blue;0.25"), [0.25, 0.75]);
        assert_eq!(of("red;0.75:blue;0.75:green"), [0.75, 0.25]);
    }
}
