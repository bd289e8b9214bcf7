//! Gives files new contents: all of them or none.
//!
//! A draft beside the file is renamed over it, so that no reader sees half a file. Where that
//! would break a link or change the owner, or the folder is closed, the file is overwritten in
//! place, and its old bytes are put back if anything fails.

use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result};

use super::interrupts;

pub(super) fn all(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    if files.is_empty() {
        return Ok(());
    }
    interrupts::deferred(|| {
        let mut changes = Changes(Vec::new());
        for (number, (path, bytes)) in files.iter().enumerate() {
            changes.prepare(path, bytes, number).with_context(|| unwritable(path))?;
        }
        for (change, (path, bytes)) in changes.0.iter_mut().zip(files) {
            change.finish(path, bytes).with_context(|| unwritable(path))?;
        }
        Ok(())
    })
}

/// Graphviz's words.
pub(super) fn unwritable(path: &Path) -> String {
    format!("Could not open \"{}\" for writing", path.display())
}

/// One file's change, with all done that needs room on the disk, and still able to be undone.
enum Change {
    /// The path of a draft.
    Drafted(PathBuf),
    /// The path of a file that was not there.
    Created(PathBuf),
    /// The file starts with its new bytes, and has not been cut to their length.
    Overwritten {
        file: File,
        old: Vec<u8>,
        modified: SystemTime,
    },
    Finished,
}

/// Undoes those that are not finished, the last first: two paths may name one file.
struct Changes(Vec<Change>);

impl Drop for Changes {
    fn drop(&mut self) {
        for change in self.0.drain(..).rev() {
            // The failure that led here is the one to report.
            change.undo().ok();
        }
    }
}

impl Changes {
    fn prepare(&mut self, path: &Path, bytes: &[u8], number: usize) -> io::Result<()> {
        let existing = fs::symlink_metadata(path).ok();
        let draft = path.with_file_name(format!(".orthodot-{}-{number}", std::process::id()));
        if let Some(mut file) = open_draft(&draft, existing.as_ref()) {
            self.0.push(Change::Drafted(draft.clone()));
            file.write_all(bytes)?;
            drop(file);
            if existing.is_none() {
                // Only this shows whether the name can be had.
                fs::rename(draft, path)?;
                self.0[number] = Change::Created(path.into());
            }
            return Ok(());
        }
        if !path.exists() {
            let mut file = File::create(path)?;
            self.0.push(Change::Created(fs::canonicalize(path)?));
            return file.write_all(bytes);
        }
        let (mut file, mut old) = (File::options().read(true).write(true).open(path)?, Vec::new());
        let modified = file.metadata()?.modified()?;
        file.read_to_end(&mut old)?;
        let written = overwrite(&mut file, bytes);
        self.0.push(Change::Overwritten { file, old, modified });
        written
    }
}

impl Change {
    fn finish(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        match self {
            // A file that is a mount point, as in a container, cannot be renamed over.
            Self::Drafted(draft) if fs::rename(&draft, path).is_err() => {
                fs::remove_file(draft)?;
                fs::write(path, bytes)?;
            }
            Self::Overwritten { file, .. } => file.set_len(bytes.len() as u64)?,
            _ => {}
        }
        *self = Self::Finished;
        Ok(())
    }

    fn undo(self) -> io::Result<()> {
        match self {
            Self::Drafted(path) | Self::Created(path) => fs::remove_file(path),
            Self::Overwritten { mut file, old, modified } => {
                let reached = file.stream_position()? as usize;
                file.set_len(old.len() as u64)?;
                overwrite(&mut file, &old[..reached.min(old.len())])?;
                // Otherwise make would take the file to be up to date.
                file.set_modified(modified)
            }
            Self::Finished => Ok(()),
        }
    }
}

fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    file.rewind()?;
    file.write_all(bytes)
}

/// An empty file that can take the place of the `existing` one with nothing lost.
fn open_draft(path: &Path, existing: Option<&Metadata>) -> Option<File> {
    let Some(existing) = existing else {
        return File::create_new(path).ok();
    };
    if !existing.is_file() || existing.permissions().readonly() {
        return None;
    }
    let file = File::create_new(path).ok()?;
    if file.metadata().is_ok_and(|draft| is_alike(&draft, existing))
        && file.set_permissions(existing.permissions()).is_ok()
    {
        return Some(file);
    }
    drop(file);
    fs::remove_file(path).ok();
    None
}

/// Whether two files agree in owner, group, file system and number of names.
#[cfg(unix)]
fn is_alike(draft: &Metadata, existing: &Metadata) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |file: &Metadata| (file.uid(), file.gid(), file.dev(), file.nlink());
    identity(draft) == identity(existing)
}

/// The standard library does not tell here.
#[cfg(not(unix))]
fn is_alike(_: &Metadata, _: &Metadata) -> bool {
    false
}
