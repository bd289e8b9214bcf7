//! Attribute values, read as leniently as Graphviz reads them.

use crate::geometry::Vec2;

/// The number with which `text` starts, and what follows it: `14px` is 14.
pub(super) fn leading_number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim_start();
    let bytes = text.as_bytes();
    let sign = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let digits = |at: usize| at + bytes[at..].iter().take_while(|b| b.is_ascii_digit()).count();

    let start = sign(0);
    let mut end = digits(start);
    if bytes.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    if end == start {
        // Only `nan`, `inf` and `infinity` are left, which the limits then refuse.
        end += bytes[end..].iter().take_while(|b| b.is_ascii_alphabetic()).count();
    } else if matches!(bytes.get(end), Some(b'e' | b'E')) {
        let exponent = sign(end + 1);
        if digits(exponent) > exponent {
            end = digits(exponent);
        }
    }
    Some((text[..end].parse().ok()?, &text[end..]))
}

pub(super) fn number(text: &str) -> Option<f64> {
    leading_number(text).map(|(number, _)| number)
}

/// The numbers with which `text` starts, apart by commas or spaces.
pub(super) fn numbers(mut text: &str) -> impl Iterator<Item = f64> {
    std::iter::from_fn(move || {
        let (number, rest) = leading_number(text)?;
        text = rest.trim_start().strip_prefix(',').unwrap_or(rest);
        Some(number)
    })
}

pub(super) fn boolean(text: &str) -> Option<bool> {
    keyword(text, &[("true", true), ("yes", true), ("false", false), ("no", false)])
        .or_else(|| number(text).map(|number| number.trunc() != 0.0))
}

/// The meaning of a word, in any case.
pub(super) fn keyword<T: Copy>(text: &str, meanings: &[(&str, T)]) -> Option<T> {
    let text = text.trim();
    let found = meanings.iter().find(|(word, _)| word.eq_ignore_ascii_case(text));
    found.map(|&(_, meaning)| meaning)
}

pub(super) fn starts_with_any_case(text: &str, prefix: &str) -> bool {
    text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
}

/// The direction of a compass point; `c` and `_` have none.
pub(super) fn compass(text: &str) -> Option<Option<Vec2>> {
    let (x, y) = match text {
        "n" => (0.0, 1.0),
        "ne" => (1.0, 1.0),
        "e" => (1.0, 0.0),
        "se" => (1.0, -1.0),
        "s" => (0.0, -1.0),
        "sw" => (-1.0, -1.0),
        "w" => (-1.0, 0.0),
        "nw" => (-1.0, 1.0),
        "c" | "_" | "" => return Some(None),
        _ => return None,
    };
    Some(Some(Vec2::new(x, y)))
}

/// Width over height, from a number, `16:9` or the name of a paper size.
pub(super) fn aspect(text: &str) -> Option<f64> {
    const ISO: f64 = std::f64::consts::FRAC_1_SQRT_2;
    const PAPERS: &[(&str, f64)] = &[
        ("a0", ISO),
        ("a1", ISO),
        ("a2", ISO),
        ("a3", ISO),
        ("a4", ISO),
        ("a5", ISO),
        ("a6", ISO),
        ("letter", 8.5 / 11.0),
        ("legal", 8.5 / 14.0),
        ("tabloid", 11.0 / 17.0),
    ];
    let positive = |text: &str| {
        let number: f64 = text.trim().parse().ok()?;
        (number.is_finite() && number > 0.0).then_some(number)
    };
    let text = text.trim().to_ascii_lowercase();
    let aspect = if let Some((width, height)) = text.split_once(':') {
        positive(width)? / positive(height)?
    } else if let Some(paper) = text.strip_suffix("-landscape") {
        1.0 / keyword(paper, PAPERS)?
    } else {
        keyword(text.trim_end_matches("-portrait"), PAPERS).or_else(|| positive(&text))?
    };
    Some(aspect.clamp(1e-4, 1e4))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_end_where_they_stop_making_sense() {
        let read = ["14px", " -.5", "2.e1x", "1e", "1em", "+3", "info", ".", "", "é"].map(number);
        let (first, rest) = read.split_at(6);
        assert_eq!(first, [14.0, -0.5, 20.0, 1.0, 1.0, 3.0].map(Some));
        assert_eq!(rest, [None; 4]);
        assert!(number("NaN").is_some_and(f64::is_nan));
        assert_eq!(numbers("8.0, 12 3!").collect::<Vec<_>>(), [8.0, 12.0, 3.0]);
    }

    #[test]
    fn aspects_come_in_three_forms() {
        assert_eq!(aspect("1.5"), Some(1.5));
        assert_eq!(aspect("16:8"), Some(2.0));
        assert_eq!(aspect("Letter"), Some(8.5 / 11.0));
        assert!(aspect("a4-landscape").is_some_and(|aspect| (aspect - 1.414).abs() < 1e-3));
        for bad in ["0", "-1", "4:0", "wide", "1.5x", "nan", "inf", "2-landscape"] {
            assert_eq!(aspect(bad), None, "{bad}");
        }
    }
}
