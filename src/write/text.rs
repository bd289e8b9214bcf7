//! Builds text output quickly: numbers without the formatting machinery, and escaped strings.

use std::io::{self, Write};
use std::sync::Arc;

use crate::diagram::Colour;
use crate::geometry::Point;

/// Appends each value to a `String`, in order.
macro_rules! put {
    ($out:expr, $($value:expr),+ $(,)?) => {{
        let out: &mut String = $out;
        $($crate::write::text::Put::put(&$value, out);)+
    }};
}
pub(super) use put;

/// Passes text on once there is enough of it, so that a large drawing is never all in memory.
pub(super) fn spill(text: &mut String, sink: &mut dyn Write) -> io::Result<()> {
    if text.len() >= 1 << 16 {
        sink.write_all(text.as_bytes())?;
        text.clear();
    }
    Ok(())
}

/// Text for a comment or a field that ends with its line.
pub(super) fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Something that can be appended to output.
pub(super) trait Put {
    fn put(&self, out: &mut String);

    fn to_text(&self) -> String {
        let mut text = String::new();
        self.put(&mut text);
        text
    }
}

impl Put for str {
    fn put(&self, out: &mut String) {
        out.push_str(self);
    }
}

impl Put for String {
    fn put(&self, out: &mut String) {
        out.push_str(self);
    }
}

impl Put for Arc<str> {
    fn put(&self, out: &mut String) {
        out.push_str(self);
    }
}

impl<T: Put + ?Sized> Put for &T {
    fn put(&self, out: &mut String) {
        (**self).put(out);
    }
}

impl Put for usize {
    fn put(&self, out: &mut String) {
        put_digits(*self as u64, 1, out);
    }
}

/// To a hundredth, which is finer than any screen or printer shows a point.
impl Put for f64 {
    fn put(&self, out: &mut String) {
        Decimal(*self, 2).put(out);
    }
}

/// `x,y`.
impl Put for Point {
    fn put(&self, out: &mut String) {
        put!(out, self.x, ",", self.y);
    }
}

/// `x y`.
pub(super) struct Spaced(pub Point);

impl Put for Spaced {
    fn put(&self, out: &mut String) {
        put!(out, self.0.x, " ", self.0.y);
    }
}

/// A number rounded to so many places, with no exponent, trailing zero or negative zero.
pub(super) struct Decimal(pub f64, pub u32);

impl Put for Decimal {
    #[inline(always)]
    fn put(&self, out: &mut String) {
        let Self(value, mut places) = *self;
        let unit = 10_u64.pow(places);
        let digits = (value.abs() * unit as f64 + 0.5) as i64 as u64;
        if value < 0.0 && digits > 0 {
            out.push('-');
        }
        put_digits(digits / unit, 1, out);
        let mut fraction = digits % unit;
        if fraction > 0 {
            while fraction.is_multiple_of(10) {
                (fraction, places) = (fraction / 10, places - 1);
            }
            out.push('.');
            put_digits(fraction, places, out);
        }
    }
}

/// Appends a number, with zeros before it up to `width` digits. Pairs of digits go quickest.
fn put_digits(number: u64, width: u32, out: &mut String) {
    const PAIRS: &str = "\
        00010203040506070809101112131415161718192021222324252627282930313233343536373839\
        40414243444546474849505152535455565758596061626364656667686970717273747576777879\
        8081828384858687888990919293949596979899";
    if number >= 100 || width > 2 {
        put_digits(number / 100, width.saturating_sub(2), out);
    }
    let at = 2 * (number % 100) as usize;
    if number >= 10 || width >= 2 {
        out.push_str(&PAIRS[at..at + 2]);
    } else {
        out.push_str(&PAIRS[at + 1..at + 2]);
    }
}

/// The items of an iterator, with a separator between them.
pub(super) struct Joined<I>(pub I, pub &'static str);

impl<I: IntoIterator<Item: Put> + Clone> Put for Joined<I> {
    fn put(&self, out: &mut String) {
        for (index, item) in self.0.clone().into_iter().enumerate() {
            if index > 0 {
                out.push_str(self.1);
            }
            item.put(out);
        }
    }
}

/// Two lower-case hexadecimal digits.
pub(super) struct Hex(pub u8);

impl Put for Hex {
    fn put(&self, out: &mut String) {
        let digit = |value: u8| char::from(b"0123456789abcdef"[usize::from(value)]);
        out.push(digit(self.0 >> 4));
        out.push(digit(self.0 & 15));
    }
}

/// `#rrggbb`, whatever the opacity.
pub(super) struct Rgb(pub Colour);

impl Put for Rgb {
    fn put(&self, out: &mut String) {
        let Self(colour) = self;
        put!(out, "#", Hex(colour.red), Hex(colour.green), Hex(colour.blue));
    }
}

/// `#rrggbb`, or `#rrggbbaa` unless opaque.
impl Put for Colour {
    fn put(&self, out: &mut String) {
        Rgb(*self).put(out);
        if self.alpha < u8::MAX {
            Hex(self.alpha).put(out);
        }
    }
}

/// Text for an XML or HTML element or attribute, on one line.
/// Characters that XML cannot hold become U+FFFD.
pub(super) struct Xml<'a>(pub &'a str);

impl Put for Xml<'_> {
    fn put(&self, out: &mut String) {
        let is_plain =
            |byte: u8| !matches!(byte, ..b' ' | b'&' | b'<' | b'>' | b'"' | b'\'' | 0xef);
        if self.0.bytes().all(is_plain) {
            return out.push_str(self.0);
        }
        for character in self.0.chars() {
            match character {
                '&' => out.push_str("&amp;"),
                '<' => out.push_str("&lt;"),
                '>' => out.push_str("&gt;"),
                '"' => out.push_str("&quot;"),
                '\'' => out.push_str("&#39;"),
                '\t' => out.push_str("&#9;"),
                '\n' => out.push_str("&#10;"),
                '\r' => out.push_str("&#13;"),
                '\0'..' ' | '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
                _ => out.push(character),
            }
        }
    }
}

/// A JSON string with its quotes, safe inside an HTML `<script>` too.
pub(super) struct Json<'a>(pub &'a str);

impl Put for Json<'_> {
    fn put(&self, out: &mut String) {
        out.push('"');
        for character in self.0.chars() {
            match character {
                '"' => out.push_str("\\\""),
                '\\' => out.push_str("\\\\"),
                '\n' => out.push_str("\\n"),
                '\0'..' ' | '<' => put!(out, "\\u00", Hex(character as u8)),
                _ => out.push(character),
            }
        }
        out.push('"');
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn numbers_are_short() {
        let numbers = [0.0, -0.001, 0.05, -0.5, 100.0, 12.345_6, 99.999, 1e12];
        let expected = "0 0 0.05 -0.5 100 12.35 100 1000000000000";
        assert_eq!(Joined(numbers, " ").to_text(), expected);
    }

    #[test]
    fn numbers_read_back_within_half_their_last_place() {
        let mut random = crate::random::seeded(1, 0);
        for places in (0..6).cycle().take(3000) {
            let value = random.random_range(-1.0..1.0) * 10_f64.powi(random.random_range(-3..7));
            let read: f64 = Decimal(value, places).to_text().parse().unwrap();
            assert!((read - value).abs() <= 0.500_1 / 10_f64.powi(places as i32));
        }
    }
}
