//! What the targets share. A panic, a hang and a want of memory are findings too.

use orthodot::{Drawing, ErrorKind, Graph, Options, Progress, Reader};

/// Reads a file. Each graph must survive being written as DOT, and is then measured.
pub fn read_file(bytes: &[u8]) {
    let document = Reader::new().read("input", bytes);
    if let Some(error) = &document.error {
        assert!(!error.to_string().is_empty());
    }
    for graph in document.graphs {
        let written = graph.to_dot();
        match written.parse::<Graph>() {
            Ok(again) => assert_eq!(census(&again), census(&graph), "{written}"),
            Err(error) => assert_eq!(error.kind(), ErrorKind::Limit, "{error}\n{written}"),
        }
        measure(graph);
    }
}

fn census(graph: &Graph) -> (bool, usize, usize) {
    (graph.is_directed(), graph.nodes().count(), graph.edges().count())
}

/// Reads a graph's attributes, labels and embedded pictures. The layout is cancelled before it starts.
pub fn measure(graph: Graph) {
    let progress = Progress::new();
    progress.cancel();
    let error = Drawing::new(graph, &Options::new().safe(true).progress(progress)).unwrap_err();
    assert!(!error.to_string().is_empty());
}
