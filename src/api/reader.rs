//! Files and text to graphs, and back.

use std::io;
use std::str::FromStr;

use crate::error::{Error, ErrorKind};
use crate::graph::{Graph, Value};
use crate::read::{self, Origin, Overrides};
use crate::warnings::Warnings;
use crate::{diagram, limits, write};

/// Reads DOT or GraphML, telling them and their encoding apart by content.
///
/// ```
/// let reader = orthodot::Reader::new().node_attribute("shape", "box");
/// let graphs = reader.read("two.gv", b"graph { a } graph { b }").into_result()?;
/// assert_eq!(graphs[1].node("b").unwrap().attribute("shape"), Some("box"));
/// # Ok::<(), orthodot::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct Reader {
    overrides: Overrides,
}

impl Reader {
    /// Longer input is refused, so there is no need to load more than a byte beyond this.
    pub const MAX_INPUT_BYTES: usize = limits::INPUT_BYTES.most;

    /// A reader that takes files as they are.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets an attribute on every graph, over the file's own: the command's `-G`.
    #[must_use]
    pub fn graph_attribute(mut self, name: &str, value: impl ToString) -> Self {
        self.overrides.graph.push((name.into(), Value::plain(value.to_string())));
        self
    }

    /// Sets a default for nodes, over the file's top-level default: the command's `-N`.
    #[must_use]
    pub fn node_attribute(mut self, name: &str, value: impl ToString) -> Self {
        self.overrides.node.push((name.into(), Value::plain(value.to_string())));
        self
    }

    /// Sets a default for edges, over the file's top-level default: the command's `-E`.
    #[must_use]
    pub fn edge_attribute(mut self, name: &str, value: impl ToString) -> Self {
        self.overrides.edge.push((name.into(), Value::plain(value.to_string())));
        self
    }

    /// [`Self::graph_attribute`] for an HTML label, without the outer `<` and `>`.
    #[must_use]
    pub fn graph_html(mut self, name: &str, markup: impl ToString) -> Self {
        self.overrides.graph.push((name.into(), Value::html(markup.to_string())));
        self
    }

    /// [`Self::node_attribute`] for an HTML label, without the outer `<` and `>`.
    #[must_use]
    pub fn node_html(mut self, name: &str, markup: impl ToString) -> Self {
        self.overrides.node.push((name.into(), Value::html(markup.to_string())));
        self
    }

    /// [`Self::edge_attribute`] for an HTML label, without the outer `<` and `>`.
    #[must_use]
    pub fn edge_html(mut self, name: &str, markup: impl ToString) -> Self {
        self.overrides.edge.push((name.into(), Value::html(markup.to_string())));
        self
    }

    /// Reads every graph in `bytes`. Messages call the input `name`.
    pub fn read(&self, name: &str, bytes: &[u8]) -> Document {
        self.read_from(Origin { name, after: None }, bytes)
    }

    pub(super) fn read_from(&self, origin: Origin, bytes: &[u8]) -> Document {
        let (mut graphs, mut warnings) = (Vec::new(), Warnings::default());
        let outcome = read::read_into(&mut graphs, bytes, origin, &self.overrides, &mut warnings);
        Document { graphs, warnings: warnings.messages().to_vec(), error: outcome.err() }
    }
}

/// What a [`Reader`] found in one file.
#[derive(Debug)]
#[must_use]
#[non_exhaustive]
pub struct Document {
    /// The graphs, up to the error if there is one.
    pub graphs: Vec<Graph>,
    /// Oddities that did not stop the reading.
    pub warnings: Vec<String>,
    /// What stopped the reading.
    pub error: Option<Error>,
}

impl Document {
    /// The graphs, if the whole file could be read.
    pub fn into_result(self) -> Result<Vec<Graph>, Error> {
        self.error.map_or(Ok(self.graphs), Err)
    }
}

/// Reads DOT or GraphML text that holds exactly one graph.
impl FromStr for Graph {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let graphs = Reader::new().read("<text>", text.as_bytes());
        match <[Self; 1]>::try_from(graphs.into_result()?) {
            Ok([graph]) => Ok(graph),
            Err(graphs) => {
                let message = format!("expected one graph, found {}", graphs.len());
                Err(Error::new(ErrorKind::Syntax, message))
            }
        }
    }
}

impl Graph {
    /// The graph as DOT, with no layout: the command's `-Tcanon`.
    pub fn to_dot(&self) -> String {
        write::dot::write(self)
    }

    /// A suggestion for each attribute whose name is nearly one that means something: the command's `-v`.
    pub fn spelling_hints(&self) -> Vec<String> {
        diagram::spelling_hints(self)
    }

    /// Writes the graph in a format that does not [need a layout](write::Format::needs_layout),
    /// and refuses any other.
    pub fn write(&self, format: write::Format, mut out: impl io::Write) -> io::Result<()> {
        write::graph(self, format, &mut out)
    }
}
