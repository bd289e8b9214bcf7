//! Bytes to graphs.

mod builder;
mod dot;
mod encoding;

use std::sync::Arc;

use crate::error::{Error, Source};
use crate::graph::{Attributes, Graph, Value};
use crate::limits;
use crate::warnings::Warnings;
pub(crate) use dot::is_bare;

/// Attributes from outside the file: `-G`, `-N` and `-E`.
///
/// As in Graphviz, they beat the file's top-level settings and defaults,
/// and yield to those of a subgraph, a node or an edge.
#[derive(Debug, Clone, Default)]
pub(crate) struct Overrides {
    pub graph: Vec<(String, String)>,
    pub node: Vec<(String, String)>,
    pub edge: Vec<(String, String)>,
}

/// Reads every graph of a file. Messages call the file `source_name`.
pub(crate) fn read(
    bytes: &[u8],
    source_name: &str,
    overrides: &Overrides,
    warnings: &mut Warnings,
) -> Result<Vec<Graph>, Error> {
    let mut graphs = Vec::new();
    read_into(&mut graphs, bytes, source_name, overrides, warnings)?;
    Ok(graphs)
}

/// Like [`read`], but keeps the graphs that come before an error, which Graphviz still draws.
pub(crate) fn read_into(
    graphs: &mut Vec<Graph>,
    bytes: &[u8],
    source_name: &str,
    overrides: &Overrides,
    warnings: &mut Warnings,
) -> Result<(), Error> {
    let named = |error: Error| error.about(source_name);
    limits::INPUT_BYTES.check(bytes.len()).map_err(named)?;
    let source = Arc::new(Source {
        name: source_name.to_owned(),
        text: encoding::decode(bytes),
    });
    dot::read(graphs, &source, overrides, warnings).map_err(named)
}

fn attributes_of(pairs: &[(String, String)]) -> Attributes {
    let mut attributes = Attributes::default();
    for (name, value) in pairs {
        attributes.set(name, Value::plain(value.as_str()));
    }
    attributes
}
