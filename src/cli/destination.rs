//! Where output goes. A file changes only once its new content is complete.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result};

/// Standard output, or a file that is opened by the first write and replaced by [`Self::commit`].
pub(super) struct Destination {
    path: Option<PathBuf>,
    state: State,
}

enum State {
    Unopened,
    Stdout,
    /// A draft beside the file.
    Draft(File, Draft),
    /// For what a draft cannot replace: a link, a device, a pipe, a file in a closed directory.
    Held(Vec<u8>),
}

/// The name of a file that is removed unless it has been renamed.
struct Draft(PathBuf);

impl Drop for Draft {
    fn drop(&mut self) {
        fs::remove_file(&self.0).ok();
    }
}

impl Destination {
    pub(super) fn new(path: Option<PathBuf>) -> Self {
        let state = if path.is_some() { State::Unopened } else { State::Stdout };
        Self { path, state }
    }

    pub(super) fn commit(self) -> Result<()> {
        let path = self.path.unwrap_or_default();
        let written = match self.state {
            State::Unopened => Ok(()),
            State::Stdout => return Ok(io::stdout().flush()?),
            State::Draft(file, draft) => {
                drop(file);
                fs::rename(&draft.0, &path)
            }
            State::Held(bytes) => fs::write(&path, bytes),
        };
        written.with_context(|| format!("Could not open \"{}\" for writing", path.display()))
    }
}

fn open_draft(path: &Path) -> Option<State> {
    static DRAFTS: AtomicUsize = AtomicUsize::new(0);
    let existing = fs::symlink_metadata(path).ok();
    let is_replaceable = |old: &fs::Metadata| old.is_file() && !old.permissions().readonly();
    if !existing.as_ref().is_none_or(is_replaceable) {
        return None;
    }
    let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
    let name = path.with_file_name(format!(".orthodot-{}-{number}", std::process::id()));
    let file = File::create_new(&name).ok()?;
    let draft = Draft(name);
    if let Some(existing) = existing {
        file.set_permissions(existing.permissions()).ok()?;
    }
    Some(State::Draft(file, draft))
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.state {
            State::Unopened => {
                let draft = self.path.as_deref().and_then(open_draft);
                self.state = draft.unwrap_or(State::Held(Vec::new()));
                self.write(bytes)
            }
            State::Stdout => io::stdout().write(bytes),
            State::Draft(file, _) => file.write(bytes),
            State::Held(held) => held.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
