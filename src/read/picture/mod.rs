//! Pictures that are embedded in a graph, as `data:` URIs.
//!
//! They are data: whatever in one could run, or open a file or an address, is taken out before
//! any format sees it.

mod svg;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, STANDARD_NO_PAD};
use imagesize::ImageType;

use crate::limits;

const SVG: &str = "image/svg+xml";
const UNREADABLE: &str = "it cannot be read as PNG, JPEG, GIF, WebP or SVG";
const TOO_LARGE: &str = "it is too large";

#[derive(Debug)]
pub(crate) struct Embedded {
    pub bytes: Vec<u8>,
    /// Scripts, links or other parts that are no plain drawing were taken out.
    pub is_abridged: bool,
    media_type: &'static str,
    /// Those of all its bitmaps together.
    pixels: usize,
}

impl Embedded {
    /// The kind of picture is told by the bytes, never by what they claim to be.
    pub(crate) fn new(bytes: Vec<u8>) -> Result<Self, &'static str> {
        limits::EMBEDDED_BYTES.check(bytes.len()).map_err(|_| TOO_LARGE)?;
        let picture = match imagesize::image_type(&bytes) {
            Ok(_) => Self::bitmap(bytes),
            Err(_) => svg::inert(&String::from_utf8_lossy(&bytes)),
        };
        let picture = picture.ok_or(UNREADABLE)?;
        let within_limits = (limits::EMBEDDED_BYTES.check(picture.bytes.len()))
            .and(limits::EMBEDDED_PIXELS.check(picture.pixels));
        within_limits.map(|()| picture).map_err(|_| TOO_LARGE)
    }

    pub(crate) fn from_base64(text: &str) -> Result<Self, &'static str> {
        Self::new(base64_bytes(text).ok_or(UNREADABLE)?)
    }

    /// `None` if it is no `data:` URI.
    pub(crate) fn from_uri(uri: &str) -> Option<Result<Self, &'static str>> {
        is_embedded(uri).then(|| Self::new(uri_bytes(uri).ok_or(UNREADABLE)?))
    }

    fn bitmap(bytes: Vec<u8>) -> Option<Self> {
        let media_type = match imagesize::image_type(&bytes).ok()? {
            ImageType::Png => "image/png",
            ImageType::Jpeg => "image/jpeg",
            ImageType::Gif => "image/gif",
            ImageType::Webp => "image/webp",
            _ => return None,
        };
        let size = imagesize::blob_size(&bytes).ok()?;
        let pixels = size.width.saturating_mul(size.height);
        Some(Self { bytes, is_abridged: false, media_type, pixels })
    }

    pub(crate) fn is_svg(&self) -> bool {
        self.media_type == SVG
    }

    pub(crate) fn base64(&self) -> String {
        STANDARD.encode(&self.bytes)
    }

    pub(crate) fn uri(&self) -> String {
        format!("data:{};base64,{}", self.media_type, self.base64())
    }
}

pub(crate) fn is_embedded(name: &str) -> bool {
    name.get(..5).is_some_and(|scheme| scheme.eq_ignore_ascii_case("data:"))
}

fn uri_bytes(uri: &str) -> Option<Vec<u8>> {
    let (header, body) = uri.split_once(',').filter(|_| is_embedded(uri))?;
    if header.to_ascii_lowercase().ends_with(";base64") {
        return base64_bytes(body);
    }
    let mut parts = body.split('%');
    let mut bytes = parts.next()?.as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    Some(bytes)
}

fn base64_bytes(text: &str) -> Option<Vec<u8>> {
    let digits = text.bytes().filter(|&byte| !byte.is_ascii_whitespace() && byte != b'=');
    STANDARD_NO_PAD.decode(digits.collect::<Vec<_>>()).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cleaned(inside: &str) -> (String, bool) {
        let picture = Embedded::new(format!("<svg>{inside}</svg>").into()).unwrap();
        let again = Embedded::from_uri(&picture.uri()).unwrap().unwrap();
        assert_eq!((&again.bytes, again.is_abridged), (&picture.bytes, false));
        let text = String::from_utf8(picture.bytes).unwrap();
        (text.split_once('>').unwrap().1.replace("</svg>", ""), picture.is_abridged)
    }

    fn gif(side: u16) -> String {
        let side = side.to_le_bytes();
        format!(
            "data:;base64,{}",
            STANDARD.encode([&b"GIF89a"[..], &side, &side, &[0; 9]].concat())
        )
    }

    #[test]
    fn a_drawing_stays_whole() {
        let drawing = r##"<style>.a>b{fill:url('#g')}</style><use xlink:href="#p"></use><text>a &amp; <tspan>b</tspan> c</text>"##;
        assert_eq!(cleaned(drawing), (drawing.replace(".a>", ".a&gt;"), false));
        let editors = r#"<metadata><x/></metadata><sodipodi:view/><g inkscape:label="a"/>"#;
        assert_eq!(cleaned(editors), ("<g></g>".into(), false));
        let (kept, is_abridged) = cleaned(&format!("<image href='{}'/>", gif(2)));
        assert!(kept.contains("data:image/gif;base64,") && !is_abridged);
    }

    #[test]
    fn nothing_that_runs_or_opens_stays() {
        for (written, left) in [
            ("<script>go()</script>", ""),
            ("<s:script xmlns:s='http://www.w3.org/2000/svg'>go()</s:script>", ""),
            ("<foreignObject><p/></foreignObject>", ""),
            ("<set attributeName='href' to='a.png'/>", ""),
            ("<g ONload='go()'/>", "<g></g>"),
            ("<a href='a.html'><g/></a>", "<a><g></g></a>"),
            ("<image xlink:href='a.png'/>", "<image></image>"),
            ("<use href='data:image/svg+xml,&lt;svg/>'/>", "<use></use>"),
            ("<g fill='URL( a.svg#b)'/>", "<g></g>"),
            (r"<g style='fill:\75rl(a.svg)'/>", "<g></g>"),
            ("<style>@im<!-- -->port 'a.css';</style>", "<style></style>"),
            ("<style>g{fill:u<![CDATA[r]]>&#108;(a.svg)}</style>", "<style></style>"),
            ("<style>@im<g/>port 'a.css';</style>", "<style></style>"),
        ] {
            assert_eq!(cleaned(written), (left.into(), true), "{written}");
        }
    }

    #[test]
    fn entities_are_spelt_out_and_open_nothing() {
        let svg = "<!DOCTYPE svg [<!ENTITY c 'red'><!ENTITY f SYSTEM 'a.txt'>]><svg fill='&c;'><text>&f;</text></svg>";
        let text = String::from_utf8(Embedded::new(svg.into()).unwrap().bytes).unwrap();
        assert!(text.ends_with(r#" fill="red"><text></text></svg>"#), "{text}");
    }

    #[test]
    fn the_decoded_size_is_bounded() {
        assert!(Embedded::from_uri(&gif(5000)).unwrap().is_ok());
        assert_eq!(Embedded::from_uri(&gif(6000)).unwrap().unwrap_err(), TOO_LARGE);
        let two = format!("<svg>{}</svg>", format!("<image href='{}'/>", gif(5000)).repeat(2));
        assert_eq!(Embedded::new(two.into()).unwrap_err(), TOO_LARGE);
        let (long, many) = ("x".repeat(1 << 16), "&e;".repeat(1 << 16));
        let multiplied = format!("<!DOCTYPE svg [<!ENTITY e '{long}'>]><svg a='{many}'/>");
        assert!(Embedded::new(multiplied.into()).is_err());
        assert_eq!(Embedded::new("<html/>".into()).unwrap_err(), UNREADABLE);
    }
}
