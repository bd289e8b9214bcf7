//! Where graphs come from.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use orthodot::{Document, Reader};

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

    /// Reports a file that cannot be opened.
    pub(super) fn read(
        &self,
        reader: &Reader,
        program: &str,
        report: &mut Report,
    ) -> Option<Document> {
        let name = self.name();
        let bytes = self.load().inspect_err(|cause| report.missing_input(program, &name, cause));
        Some(reader.read(&name, &bytes.ok()?))
    }

    /// Stops once there is more than the reader accepts.
    fn load(&self) -> io::Result<Vec<u8>> {
        let (most, mut bytes) = (Reader::MAX_INPUT_BYTES as u64 + 1, Vec::with_capacity(1 << 13));
        match &self.0 {
            Some(path) => File::open(path)?.take(most).read_to_end(&mut bytes)?,
            None => io::stdin().take(most).read_to_end(&mut bytes)?,
        };
        Ok(bytes)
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
