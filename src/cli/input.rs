//! Where graphs come from.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::iter;
use std::path::{Path, PathBuf};

use anyhow::Result;
use orthodot::unstable::Stream;
use orthodot::{Document, Graph, Reader};

use super::report::Report;

/// A file, or standard input.
pub(super) struct Input(pub Option<PathBuf>);

impl Input {
    pub(super) fn all(paths: Vec<PathBuf>) -> Vec<Self> {
        if paths.is_empty() {
            return vec![Self(None)];
        }
        let input = |path: PathBuf| Self((path != Path::new("-")).then_some(path));
        paths.into_iter().map(input).collect()
    }

    pub(super) fn name(&self) -> String {
        let path = self.0.as_ref();
        path.map_or("<stdin>".into(), |path| path.display().to_string())
    }

    /// Hands over each graph, and reports the input's faults.
    /// From a pipe or a terminal, a graph comes as soon as it is complete.
    pub(super) fn each_graph(
        &self,
        reader: &Reader,
        program: &str,
        report: &mut Report,
        mut take: impl FnMut(Graph, &mut Report) -> Result<()>,
    ) -> Result<()> {
        let documents: Box<dyn Iterator<Item = io::Result<Document>>> = match &self.0 {
            Some(path) if path.is_file() => Box::new(iter::once(self.read(reader))),
            _ => match self.open() {
                Ok(pipe) => Box::new(Stream::new(reader, self.name(), BufReader::new(pipe))),
                Err(cause) => Box::new(iter::once(Err(cause))),
            },
        };
        for document in documents {
            match document {
                Ok(document) => {
                    document.warnings.iter().for_each(|warning| report.warning(warning));
                    document.graphs.into_iter().try_for_each(|graph| take(graph, report))?;
                    document.error.into_iter().for_each(|error| report.error(error));
                }
                Err(cause) => report.missing_input(program, &self.name(), &cause),
            }
        }
        Ok(())
    }

    /// All of it at once. Stops once there is more than the reader accepts.
    pub(super) fn read(&self, reader: &Reader) -> io::Result<Document> {
        let mut bytes = Vec::with_capacity(1 << 13);
        self.open()?.take(Reader::MAX_INPUT_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(reader.read(&self.name(), &bytes))
    }

    fn open(&self) -> io::Result<Box<dyn Read>> {
        Ok(match &self.0 {
            Some(path) => Box::new(File::open(path)?),
            None => Box::new(io::stdin()),
        })
    }

    /// The name that `-O` gives: `a.gv.svg` for the first graph, `a.gv.2.svg` for the second.
    pub(super) fn output_name(&self, graph: usize, suffix: &str) -> PathBuf {
        let mut name = self.0.clone().unwrap_or("noname.gv".into()).into_os_string();
        if graph > 0 {
            name.push(format!(".{}", graph + 1));
        }
        name.push(format!(".{suffix}"));
        name.into()
    }
}
