//! Record labels. One that starts with `<<` has HTML in its fields.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let label = String::from_utf8_lossy(bytes);
    let mut graph = orthodot::Graph::directed();
    let node = graph.add_node("a").set("shape", "record");
    match label.strip_prefix("<<") {
        Some(markup) => node.set_html("label", markup),
        None => node.set("label", label),
    };
    graph.add_edge("a", "b").set("tailport", "p");
    orthodot_fuzz::measure(graph);
});
