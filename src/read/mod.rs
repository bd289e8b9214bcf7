//! Bytes to graphs.

mod builder;
mod dot;
mod encoding;
pub(crate) mod entities;
pub(crate) mod graphml;
pub(crate) mod picture;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::Arc;

use crate::error::{Error, Source};
use crate::graph::{Attributes, Graph, Value};
use crate::limits;
use crate::warnings::Warnings;
#[cfg(feature = "cli")]
pub(crate) use dot::Splitter;
pub(crate) use dot::is_bare;
#[cfg(feature = "cli")]
pub(crate) use encoding::count_lines;

/// Where the bytes that are read come from.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Origin<'a> {
    /// What messages call the input.
    pub name: &'a str,
    /// If the bytes follow a graph in a stream: how many lines have ended before them.
    pub after: Option<usize>,
}

/// Attributes from outside the file: `-G`, `-N` and `-E`.
///
/// As in Graphviz, they beat the file's top-level settings and defaults,
/// and yield to those of a subgraph, a node or an edge.
#[derive(Debug, Clone, Default)]
pub(crate) struct Overrides {
    pub graph: Vec<(String, Value)>,
    pub node: Vec<(String, Value)>,
    pub edge: Vec<(String, Value)>,
}

/// Every graph of a file, or its first error.
#[cfg(test)]
pub(crate) fn read(
    bytes: &[u8],
    source_name: &str,
    overrides: &Overrides,
    warnings: &mut Warnings,
) -> Result<Vec<Graph>, Error> {
    let mut graphs = Vec::new();
    read_into(&mut graphs, bytes, Origin { name: source_name, after: None }, overrides, warnings)?;
    Ok(graphs)
}

/// Reads every graph of a file. The graphs before an error are kept, since Graphviz still draws them.
pub(crate) fn read_into(
    graphs: &mut Vec<Graph>,
    bytes: &[u8],
    origin: Origin,
    overrides: &Overrides,
    warnings: &mut Warnings,
) -> Result<(), Error> {
    let named = |error: Error| error.about(origin.name);
    limits::INPUT_BYTES.check(bytes.len()).map_err(named)?;
    let charset = overrides.graph.iter().rfind(|(name, _)| name == "charset");
    let charset = charset.map(|(_, value)| &*value.text);
    let source = Arc::new(Source {
        name: origin.name.to_owned(),
        lines_before: origin.after.unwrap_or(0),
        text: encoding::decode(bytes, origin, charset, warnings).map_err(named)?,
    });
    // No DOT file starts with `<`.
    if origin.after.is_none() && source.text.trim_start().starts_with('<') {
        return graphml::read(graphs, &source, overrides, warnings).map_err(named);
    }
    // The text is UTF-8 from here on, and DOT that is written from it must not claim otherwise.
    let mut overrides = Cow::Borrowed(overrides);
    let declared = || charset.or_else(|| encoding::declared(&source.text));
    if !source.text.is_ascii() && declared().and_then(encoding::legacy).is_some() {
        (overrides.to_mut().graph).push(("charset".to_owned(), Value::plain("UTF-8")));
    }
    dot::read(graphs, &source, origin.after.is_some(), &overrides, warnings).map_err(named)
}

fn attributes_of(pairs: &[(String, Value)]) -> Attributes {
    let mut attributes = Attributes::default();
    for (name, value) in pairs {
        attributes.set(name, value.clone());
    }
    attributes
}
