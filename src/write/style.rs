//! What pens and font names mean, alike in every picture format.

use crate::diagram::{Dash, Font, Pen};

/// The lengths of a dash and of the gap after it. They grow with a thick pen, so that they still show.
pub(super) fn dash_pattern(pen: &Pen) -> Option<[f64; 2]> {
    let growth = (pen.width / 2.0).max(1.0);
    match pen.dash {
        Dash::Solid => None,
        Dash::Dashed => Some([5.0 * growth, 2.0 * growth]),
        Dash::Dotted => Some([growth, 5.0 * growth]),
    }
}

/// The font families in `fontname`, without style words such as the `-Bold` of `Arial-Bold`,
/// and without the three that the width tables stand for.
pub(super) fn named_families(font: &Font) -> impl Iterator<Item = &str> {
    let is_standard = |name: &str| {
        let standard = ["", "times", "helvetica", "courier"];
        standard.iter().any(|own| name.eq_ignore_ascii_case(own))
    };
    let names = font.name.split(',').map(without_style);
    names.filter(move |name| !is_standard(name))
}

fn without_style(name: &str) -> &str {
    const STYLES: [&str; 7] =
        ["roman", "regular", "bold", "italic", "oblique", "bolditalic", "boldoblique"];
    let name = name.split(':').next().unwrap_or(name);
    let mut name = name.trim_matches([' ', '"', '\'']);
    while let Some((family, word)) = name.rsplit_once(['-', ' '])
        && STYLES.iter().any(|style| word.eq_ignore_ascii_case(style))
        && !family.to_ascii_lowercase().ends_with(" new")
    {
        name = family;
    }
    name
}
