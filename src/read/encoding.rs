//! Bytes to text, whichever way they were saved.
//!
//! A byte order mark decides first. Then text that is valid UTF-8 is UTF-8, whatever it declares:
//! other encodings hardly ever pass for it, while editors often leave a declaration stale.
//! The rest is in its declared encoding, or else in Windows-1252, which includes Latin-1.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::Origin;
use crate::error::{Error, ErrorKind};
use crate::warnings::Warnings;

/// What files that are given by mistake start with.
const SIGNATURES: [(&[u8], &str); 7] = [
    (b"\x1f\x8b", "compressed with gzip; unpack it first"),
    (b"PK\x03\x04", "a ZIP archive or an office document"),
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"%PDF", "a PDF document"),
    (b"\xd0\xcf\x11\xe0", "an office document"),
    (b"{\\rtf", "rich text; save it as plain text"),
];

/// The text, with `\n` for every line end. `charset` beats the file's own declaration.
pub(super) fn decode(
    bytes: &[u8],
    origin: Origin,
    charset: Option<&str>,
    warnings: &mut Warnings,
) -> Result<String, Error> {
    if let Some((_, what)) = SIGNATURES.iter().find(|(start, _)| bytes.starts_with(start)) {
        let message = format!("not DOT or GraphML: the file is {what}");
        return Err(Error::new(ErrorKind::Syntax, message));
    }
    let mut warn = |message: String| warnings.add(format!("{}: {message}", origin.name));
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, _, _, ..] => decode_as(UTF_16LE, bytes, &mut warn),
        [0xfe, 0xff, ..] | [0, 1..=255, _, _, ..] => decode_as(UTF_16BE, bytes, &mut warn),
        _ => narrow(bytes, charset, origin, &mut warn),
    };
    // Old Windows tools end a file with Ctrl-Z, and C programs with a NUL.
    let text = (text.trim_start_matches('\u{feff}')).trim_end_matches(['\x1a', '\0']);
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    })
}

fn utf32(bytes: &[u8], number: fn([u8; 4]) -> u32) -> Cow<'_, str> {
    let character = |&unit| char::from_u32(number(unit)).unwrap_or(char::REPLACEMENT_CHARACTER);
    bytes.as_chunks().0.iter().map(character).collect()
}

fn decode_as<'a>(
    encoding: &'static Encoding,
    bytes: &'a [u8],
    warn: &mut impl FnMut(String),
) -> Cow<'a, str> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if damaged {
        let name = encoding.name();
        warn(format!("some bytes are not valid {name} and were replaced"));
    }
    text
}

/// Decodes the encodings in which ASCII is itself.
fn narrow<'a>(
    bytes: &'a [u8],
    charset: Option<&str>,
    origin: Origin,
    warn: &mut impl FnMut(String),
) -> Cow<'a, str> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let valid = match std::str::from_utf8(bytes) {
        Ok(text) => return text.into(),
        Err(error) => &bytes[..error.valid_up_to()],
    };
    let guess: String = (bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r'))
        .map(|line| match std::str::from_utf8(line) {
            Ok(line) => line.into(),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
        })
        .collect();
    if let Some(encoding) = charset.or_else(|| declared(&guess)).and_then(legacy) {
        return decode_as(encoding, bytes, warn);
    }
    let line = 1 + origin.after.unwrap_or(0) + count_lines(valid);
    warn(format!(
        "line {line} is not UTF-8, so it is read as Latin-1 (Windows-1252); \
         if letters look wrong, save the file as UTF-8"
    ));
    guess.into()
}

/// How many lines end in text that is not yet decoded.
pub(crate) fn count_lines(bytes: &[u8]) -> usize {
    let count = |end: u8| bytes.iter().filter(|&&byte| byte == end).count();
    count(b'\n').max(count(b'\r'))
}

/// The `encoding` of an XML declaration, or the `charset` of a DOT graph.
pub(super) fn declared(text: &str) -> Option<&str> {
    let (text, word) = match text.trim_start().strip_prefix("<?xml") {
        Some(rest) => (rest.split('>').next()?, "encoding"),
        None => (text, "charset"),
    };
    text.match_indices(word).find_map(|(start, _)| {
        let rest = text[start + word.len()..].trim_start_matches(['"', ' ', '\t']);
        let value = (rest.strip_prefix('=')?).trim_start_matches(['"', '\'', ' ', '\t']);
        (value.split(|c: char| !c.is_ascii_alphanumeric() && c != '-' && c != '_')).next()
    })
}

/// The encoding of this name, unless it is a form of Unicode.
pub(super) fn legacy(name: &str) -> Option<&'static Encoding> {
    // Graphviz also knows `latin-1` and `big-5`.
    let known = |name: &str| Encoding::for_label(name.as_bytes());
    let encoding = known(name).or_else(|| known(&name.replace('-', "")))?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}
