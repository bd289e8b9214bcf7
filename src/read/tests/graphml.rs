//! GraphML as its specification has it.

use super::*;

#[test]
fn keys_defaults_groups_ports_directions_and_hyperedges() {
    let graph = parse(TYPED);
    assert!(graph.directed);
    assert_eq!((graph.name(), graph.attribute("compound")), (Some("harvest"), Some("true")));
    assert_eq!(
        nodes(&graph),
        [
            "silo _height=180.5 color=blue grains=9000000000 label=Alder & Ash name=Alder & Ash",
            "barn color=red open=true",
            "field color=blue",
            "well color=blue",
            "lane color=blue shape=point width=0.07",
        ]
    );
    assert_eq!(
        edges(&graph),
        [
            "silo>barn headport=w tailport=e weight=0.25",
            "field>well",
            "barn>field _tailport=loft dir=none lhead=cluster_farm",
            "silo>lane",
            "lane>barn",
            "lane>field dir=none",
        ]
    );
    assert_eq!(
        subgraphs(&graph),
        [
            "/cluster_farm [field well] 1 label=Home farm name=Home farm",
            "/cluster_farm/cluster_yard [well] 0 label=yard",
        ]
    );
}

#[test]
fn several_graphs_and_several_documents() {
    let text = "<graphml><graph edgedefault='undirected'><node id='a'/></graph><graph><node id='a'/></graph></graphml>";
    let graphs = Reader::new().read("in", text.repeat(2).as_bytes()).into_result().unwrap();
    let directions: Vec<_> = graphs.iter().map(Graph::is_directed).collect();
    assert_eq!(directions, [false, true, false, true]);
}

#[test]
fn a_dot_stands_for_a_group_in_edges_to_its_own_members() {
    let body = "<node id='g'><graph><node id='a'/></graph></node><node id='empty'><graph/></node>\
        <edge source='g' target='a'/><edge source='g' target='g'/>";
    let graph = parse(&document("", body));
    assert_eq!(nodes(&graph), ["a", "empty", "g shape=point width=0.07"]);
    assert_eq!(edges(&graph), ["g>a", "g>g"]);
    assert_eq!(subgraphs(&graph), ["/cluster_g [a g] 0 label=g"]);
}

#[test]
fn groups_whose_cluster_names_would_clash_stay_apart() {
    let group = |id: &str| format!("<node id='{id}'><graph><node id='in {id}'/></graph></node>");
    let graph = parse(&document("", &["a", "cluster_a", "a_"].map(group).concat()));
    assert_eq!(graph.subgraphs.len(), 4);
}

#[test]
fn labels_and_ids_show_as_they_are() {
    let body = "<node id='C:\\new'/><node id='b'><data key='label'>\n \\N &amp;amp;\n<![CDATA[<b>]]>\n</data></node>";
    let graph = parse(&document("node:label", body));
    assert_eq!(nodes(&graph), [r"C:\new label=C:\\new", r"b label=\\N &amp;amp;\n<b>"]);
}

#[test]
fn an_entity_that_names_a_file_is_not_read() {
    let doctype = "<!DOCTYPE graphml SYSTEM 'absent.dtd' [<!ENTITY file SYSTEM 'Cargo.toml'>]>";
    let text = doctype.to_owned()
        + &document("node:label", "<node id='a'><data key='label'>[&file;]</data></node>");
    assert_eq!(nodes(&parse(&text)), ["a label=[]"]);
    assert_eq!(warnings(text).len(), 1);
}

#[test]
fn overrides_beat_the_defaults_of_keys_and_yield_to_data() {
    let reader = Reader::new().node_attribute("color", "green").graph_attribute("rankdir", "LR");
    let graph = &reader.read("in", TYPED.as_bytes()).graphs[0];
    let colour = |name| graph.node(name).unwrap().attribute("color");
    assert_eq!(
        [colour("silo"), colour("barn"), graph.attribute("rankdir")],
        ["green", "red", "LR"].map(Some)
    );
}
