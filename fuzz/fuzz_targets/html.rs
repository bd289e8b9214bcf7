//! HTML labels.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut graph = orthodot::Graph::directed();
    graph.add_node("a").set_html("label", String::from_utf8_lossy(bytes));
    graph.add_edge("a", "b").set("tailport", "p");
    orthodot_fuzz::measure(graph);
});
