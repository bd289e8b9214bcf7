//! `packmode`.

use crate::diagram::lookup::Lookup;
use crate::geometry::Vec2;
use crate::model::options::{Array, ArrayOrder};

pub(super) fn array(of: Lookup) -> Option<Array> {
    parse_array(of.text("packmode")?)
}

/// The forms `array`, `array_FLAGS`, `arrayN` and `array_FLAGSN`.
pub(crate) fn parse_array(mode: &str) -> Option<Array> {
    let rest = mode.trim().strip_prefix("array")?;
    let flags = rest.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let lean =
        |low: char, high: char| f64::from(flags.contains(high)) - f64::from(flags.contains(low));
    Some(Array {
        by_columns: flags.contains('c'),
        per_line: rest[flags.len()..].parse().ok().filter(|&count| count > 0),
        align: Vec2::new(lean('l', 'r'), lean('b', 't')),
        order: if flags.contains('u') {
            ArrayOrder::BySortValue
        } else if flags.contains('i') {
            ArrayOrder::AsWritten
        } else {
            ArrayOrder::LargestFirst
        },
    })
}
