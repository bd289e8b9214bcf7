//! One call of `render`: its options, and the drawing that they ask for.

use orthodot::{Drawing, Engine, Format, Graph, Keep, Options, Reader};

use crate::records::{self, Reply};

/// Graphviz's names for `neato -n` and `neato -n2`.
pub const KEEPING: [(&str, Keep); 3] =
    [("nop", Keep::Positions), ("nop1", Keep::Positions), ("nop2", Keep::PositionsAndRoutes)];

pub struct Failure {
    pub message: String,
    /// The line and the column.
    pub place: [Option<usize>; 2],
}

impl Failure {
    fn new(message: impl ToString) -> Self {
        Self { message: message.to_string(), place: [None; 2] }
    }

    fn unknown(kind: &str, name: &str, known: &[&str]) -> Self {
        Self::new(format!("{kind}: \"{name}\" not recognized. Use one of: {}", known.join(" ")))
    }
}

impl From<orthodot::Error> for Failure {
    fn from(error: orthodot::Error) -> Self {
        Self { message: error.to_string(), place: [error.line(), error.column()] }
    }
}

#[derive(Default)]
pub struct Request<'a> {
    input: &'a [u8],
    formats: Vec<Format>,
    reader: Reader,
    options: Options,
}

impl<'a> Request<'a> {
    pub fn parse(mut bytes: &'a [u8]) -> Result<Self, Failure> {
        let mut request = Self::default();
        while let Some(record) = records::take(&mut bytes) {
            if let [b"input", input] = record[..] {
                request.input = input;
            } else {
                let fields: Result<Vec<_>, _> = record.into_iter().map(str::from_utf8).collect();
                request = request.with(&fields.map_err(Failure::new)?)?;
            }
        }
        Ok(request)
    }

    fn with(self, record: &[&str]) -> Result<Self, Failure> {
        let Self { input, mut formats, mut reader, mut options } = self;
        if let ["graph", "splines", value] = record {
            options = options.straight_edges(matches!(*value, "line" | "false"));
        }
        match *record {
            ["format", name] => formats.push(format(name)?),
            ["engine", name] => options = with_engine(options, name)?,
            ["yInvert"] => options = options.y_downwards(true),
            ["safe"] => options = options.safe(true),
            ["image", name, width, height] => {
                let points = |text: &str| text.parse().map_err(Failure::new);
                options = options.image_size(name, points(width)?, points(height)?);
            }
            ["graph", name, value] => reader = reader.graph_attribute(name, value),
            ["node", name, value] => reader = reader.node_attribute(name, value),
            ["edge", name, value] => reader = reader.edge_attribute(name, value),
            ["graph", name, markup, "html"] => reader = reader.graph_html(name, markup),
            ["node", name, markup, "html"] => reader = reader.node_html(name, markup),
            ["edge", name, markup, "html"] => reader = reader.edge_html(name, markup),
            _ => return Err(Failure::new(format!("unknown request: {}", record.join(" ")))),
        }
        Ok(Self { input, formats, reader, options })
    }

    pub fn answer(self, reply: &mut Reply) -> Result<(), Failure> {
        let graph = self.first_graph(reply)?;
        if !self.formats.iter().any(|format| format.needs_layout()) {
            return self.write(reply, |format, out| graph.write(format, out).map(|()| Vec::new()));
        }
        let drawing = Drawing::new(graph, &self.options)?;
        reply.warn(drawing.warnings());
        self.write(reply, |format, out| drawing.write(format, out))
    }

    /// A result has room for one drawing, so what follows the first graph earns only a warning.
    fn first_graph(&self, reply: &mut Reply) -> Result<Graph, Failure> {
        let document = self.reader.read("<input>", self.input);
        reply.warn(&document.warnings);
        let mut graphs = document.graphs.into_iter();
        let Some(first) = graphs.next() else {
            return Err(document.error.map_or(Failure::new("there is no graph"), Failure::from));
        };
        if graphs.len() > 0 {
            reply.warn(&[format!("only the first of {} graphs is drawn", graphs.len() + 1)]);
        }
        reply.warn(document.error.map(|error| error.to_string()).as_slice());
        Ok(first)
    }

    fn write(
        &self,
        reply: &mut Reply,
        write: impl Fn(Format, &mut Vec<u8>) -> std::io::Result<Vec<String>>,
    ) -> Result<(), Failure> {
        for &format in &self.formats {
            let mut bytes = Vec::new();
            reply.warn(&write(format, &mut bytes).map_err(Failure::new)?);
            reply.push(&["output", str::from_utf8(&bytes).map_err(Failure::new)?]);
        }
        Ok(())
    }
}

fn format(name: &str) -> Result<Format, Failure> {
    let unknown = || Failure::unknown("Format", name, &Vec::from_iter(crate::format_names()));
    crate::text_format(name).ok_or_else(unknown)
}

fn with_engine(options: Options, name: &str) -> Result<Options, Failure> {
    if let Some(&(_, keep)) = KEEPING.iter().find(|(known, _)| *known == name) {
        return Ok(options.engine(Engine::Force).keep(keep));
    }
    let unknown = || Failure::unknown("Layout type", name, &crate::engine_names());
    Ok(options.engine(Engine::from_name(name).ok_or_else(unknown)?))
}
