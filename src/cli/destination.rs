//! Where output goes. A file changes only once its new content is complete.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;

use super::replace::{self, unwritable};

/// Standard output, a device or a pipe, which take bytes as they come; or a file, whose bytes are
/// held until it is committed.
pub(super) enum Destination {
    Unopened(PathBuf),
    Stream(Box<dyn Write + Send>),
    File(PathBuf, Vec<u8>),
}

impl Destination {
    pub(super) fn new(path: Option<PathBuf>) -> Self {
        path.map_or_else(|| Self::Stream(Box::new(io::stdout())), Self::Unopened)
    }

    /// From now on a commit replaces the file, even with nothing. The first write does this too.
    pub(super) fn start(&mut self) -> io::Result<()> {
        if let Self::Unopened(path) = self {
            *self = match fs::metadata(&path) {
                Ok(existing) if !existing.is_file() => {
                    let stream = File::options().write(true).open(&path).map_err(|cause| {
                        io::Error::new(cause.kind(), format!("{}: {cause}", unwritable(path)))
                    });
                    Self::Stream(Box::new(stream?))
                }
                _ => Self::File(std::mem::take(path), Vec::new()),
            };
        }
        Ok(())
    }

    pub(super) fn commit(self) -> Result<()> {
        Self::commit_all(vec![self])
    }

    /// Replaces all the files, or none.
    pub(super) fn commit_all(destinations: Vec<Self>) -> Result<()> {
        let files = destinations.into_iter().filter_map(|destination| match destination {
            Self::File(path, bytes) => Some((path, bytes)),
            _ => None,
        });
        replace::all(&files.collect::<Vec<_>>())
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Unopened(_) => self.start().and_then(|()| self.write(bytes)),
            Self::Stream(stream) => stream.write(bytes),
            Self::File(_, held) => held.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::Stream(stream) => stream.flush(),
            _ => Ok(()),
        }
    }
}
