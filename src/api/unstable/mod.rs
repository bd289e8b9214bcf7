//! What the command needs beyond the public API. Any release may change it.

mod stream;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Options;
use crate::diagram::{FileSystem, ImageSource};
pub use crate::filter::{
    Components, pack_drawings, reduce_transitively, reverse_back_edges, unite,
};
use crate::graph::{Graph, Value};
pub use stream::Stream;

/// Lets the calling thread share in parallel work, and not wait for it. No other may draw from then on.
pub fn enlist_this_thread() {
    crate::parallel::enlist_caller();
}

/// Sets the name after `graph` or `digraph`.
pub fn rename(graph: &mut Graph, name: &str) {
    graph.subgraphs[0].name = Some(Value::plain(name));
}

/// Seeks images in these folders alone, by the last part of their names: `--filepath`.
pub fn confine_images(mut options: Options, folders: Vec<PathBuf>) -> Options {
    options.settings.images = Some(Arc::new(Folders(folders)));
    options
}

#[derive(Debug)]
struct Folders(Vec<PathBuf>);

impl ImageSource for Folders {
    fn open(&self, path: &Path) -> Option<io::Result<Box<dyn Read + '_>>> {
        let name = path.file_name()?;
        self.0.iter().find_map(|folder| FileSystem.open(&folder.join(name)))
    }
}
