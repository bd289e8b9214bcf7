//! The bounds on input, all set far above what real graphs need.
//!
//! They keep a mistaken or hostile file from exhausting time or memory. `docs/limits.md` lists them.

use crate::error::{Error, ErrorKind};

/// The most that the input may have of something.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limit {
    pub most: usize,
    /// What is counted, as it reads after a number.
    counted: &'static str,
}

const fn limit(most: usize, counted: &'static str) -> Limit {
    Limit { most, counted }
}

pub(crate) const INPUT_BYTES: Limit = limit(128 << 20, "bytes of input");
pub(crate) const IMAGE_BYTES: Limit = limit(128 << 20, "bytes in one image");
pub(crate) const EMBEDDED_BYTES: Limit = limit(16 << 20, "bytes in one embedded picture");
pub(crate) const EMBEDDED_PIXELS: Limit = limit(32_000_000, "pixels in one embedded picture");
pub(crate) const EMBEDDED_TEXT: Limit = limit(48 << 20, "bytes of pictures, counted for each use");
pub(crate) const GRAPHS: Limit = limit(100_000, "graphs in one file");
pub(crate) const NODES: Limit = limit(1_000_000, "nodes");
pub(crate) const EDGES: Limit = limit(2_000_000, "edges");
pub(crate) const SUBGRAPHS: Limit = limit(500_000, "subgraphs");
pub(crate) const MEMBERSHIPS: Limit = limit(5_000_000, "members of subgraphs, at all levels");
pub(crate) const ATTRIBUTES: Limit = limit(1_000, "attributes on one object");
pub(crate) const STORED_ATTRIBUTES: Limit = limit(8_000_000, "attribute values");
pub(crate) const XML_ITEMS: Limit = limit(10_000_000, "XML elements and attributes");
pub(crate) const ENTITY_BYTES: Limit = limit(16 << 20, "bytes of expanded XML entities");

pub(crate) const SUBGRAPH_DEPTH: Limit = limit(1_000, "levels of nested subgraphs");
pub(crate) const XML_DEPTH: Limit = limit(4_000, "levels of nested XML elements");
pub(crate) const RECORD_DEPTH: Limit = limit(100, "levels of nested record fields");
pub(crate) const HTML_DEPTH: Limit = limit(200, "levels of nested elements in an HTML label");

pub(crate) const MINLEN: Limit = limit(10_000, "ranks for one edge (minlen)");
pub(crate) const PERIPHERIES: Limit = limit(100, "peripheries");
pub(crate) const SIDES: Limit = limit(1_000, "sides");
pub(crate) const CELL_SPAN: Limit = limit(1_000, "rows or columns for one cell");
pub(crate) const TABLE_SLOTS: Limit = limit(1_000_000, "rows times columns in one table");
pub(crate) const LENGTH: Limit = limit(1_000_000, "points for a size or a gap");
pub(crate) const COORDINATE: Limit = limit(1_000_000_000, "points for a coordinate");
pub(crate) const FACTOR: Limit = limit(1_000, "for a factor");
pub(crate) const NUMBER: Limit = limit(1_000_000_000, "for a weight, a cost or an angle");
pub(crate) const LABEL_TEXT: Limit = limit(64 << 20, "bytes in all labels and links");
pub(crate) const LABEL_BYTES: Limit = limit(4 << 20, "bytes in one label");
pub(crate) const ATTRIBUTE_TEXT: Limit =
    limit(256 << 20, "bytes of attributes, defaults counted for each object");
pub(crate) const PIECES: Limit = limit(3_000_000, "lines, fields, cells and outlines to draw");
pub(crate) const RECORD_FIELDS: Limit = limit(100_000, "fields in one record");
pub(crate) const LAYERS: Limit = limit(256, "layers");
pub(crate) const DPI: Limit = limit(10_000, "dots per inch");

impl Limit {
    pub(crate) fn check(self, count: usize) -> Result<(), Error> {
        if count <= self.most { Ok(()) } else { Err(self.refusal()) }
    }

    /// Refuses NaN, and a number whose magnitude is past the limit.
    pub(crate) fn check_number(self, number: f64) -> Result<(), Error> {
        if number.abs() <= self.most as f64 { Ok(()) } else { Err(self.refusal()) }
    }

    fn refusal(self) -> Error {
        let Self { most, counted } = self;
        Error::new(ErrorKind::Limit, format!("past the limit of {most} {counted}"))
    }
}
