//! GraphML as each tool writes it.

use super::*;

/// An element with data, given as `key=value` between semicolons.
fn element(tag: &str, data: &str) -> String {
    let datum = |(key, value)| format!("<data key='{key}'>{value}</data>");
    let data: String = data.split(';').filter_map(|pair| pair.split_once('=')).map(datum).collect();
    format!("<{tag}>{data}</{}>", tag.split(' ').next().unwrap())
}

fn pair(first: &str, second: &str, edge: &str, more: &str) -> Graph {
    let parts =
        [("node id='a'", first), ("node id='b'", second), ("edge source='a' target='b'", edge)];
    parse(&document("", &(parts.map(|(tag, data)| element(tag, data)).concat() + more)))
}

fn of_nodes<'a>(graph: &'a Graph, attribute: &str) -> Vec<&'a str> {
    graph.nodes().map(|node| node.attribute(attribute).unwrap_or("-")).collect()
}

fn of_edge<'a>(graph: &'a Graph, attribute: &str) -> &'a str {
    graph.edges[0].attributes.text(attribute).unwrap_or("-")
}

#[test]
fn yed() {
    let graph = parse(YED);
    let nodes = nodes(&graph);
    assert_eq!(
        nodes[0],
        "n0 color=#993300 description=Turns at dawn fillcolor=#ffcc00 fontcolor=#000080 fontname=Helvetica-Bold fontsize=13 \
         height=0.5 label=Mill margin=0.03,0 penwidth=2 pos=45,-18 shape=box style=filled,dashed tooltip=Turns at dawn width=1.25"
    );
    assert!(
        nodes[2].contains("<B>«entity»<BR/>Loaf</B>")
            && nodes[2].contains("List&lt;Seed&gt;</TD></TR><HR/>")
    );
    assert_eq!(of_nodes(&graph, "shape"), ["box", "ellipse", "box", "diamond"]);
    assert_eq!(of_nodes(&graph, "xlabel")[3], "<B>Sold</B><BR/>out?");
    assert_eq!(of_nodes(&graph, "xlabeloffset")[3], "0,-31");
    assert_eq!(of_nodes(&graph, "fillcolor")[3], "#e8eef7:#b7c9e3");
    assert_eq!(
        of_edge(&graph, "pos"),
        "e,245,-100 90,-18 141.67,-18 193.33,-18 245,-18 245,-42 245,-66 245,-90"
    );
    assert_eq!([of_edge(&graph, "label"), of_edge(&graph, "lp")], ["rye flour", "160,-7"]);
    assert!(edges(&graph)[1].starts_with("n2>n1::n0 arrowhead=onormal arrowtail=odiamond color=#ff0000 dir=both lhead=cluster_n1 pos=s,"));
    assert_eq!(
        subgraphs(&graph),
        [
            "/cluster_n1 [n1::n0 n1::n1] 0 bb=170,-210,460,-60 color=black fillcolor=#f5f5f5 fontcolor=black \
          fontname=Helvetica fontsize=12 label=Bakery labeljust=r labeloffset=143,65.8r style=filled,rounded"
        ]
    );
}

#[test]
fn a_closed_group_is_one_node() {
    let closed = parse(&YED.replace("active=\"0\"", "active=\"1\""));
    assert_eq!(of_nodes(&closed, "label"), ["Mill", "Folder 1", ""]);
    assert!(edges(&closed)[0].starts_with("n0>n1 ") && subgraphs(&closed).is_empty());
}

#[test]
fn yed_live() {
    let graph = parse(YED_LIVE);
    assert_eq!(
        nodes(&graph),
        [
            "n0 color=black fillcolor=#336699 fontcolor=white fontname=Helvetica-Bold fontsize=16 height=0.5 \
             label=Loom & shuttle margin=0.03,0 pos=72,-18 shape=box style=filled,rounded width=2",
            "n1 color=black fillcolor=#ff000080 fixedsize=shape height=0.5 margin=0.03,0 pos=218,-118 shape=ellipse style=filled width=0.5",
        ]
    );
    let look = ["label", "color", "style", "penwidth", "arrowhead", "tailport"]
        .map(|name| of_edge(&graph, name));
    assert_eq!(look, ["weft", "#336699", "dashed", "2", "odiamond", "-"]);
    assert!(of_edge(&graph, "pos").starts_with("e,200,-118 36,-36 "));
}

#[test]
fn labels_come_from_the_best_key() {
    let graph = pair(
        "labelV=person;Name=Ann;title=Dr",
        "labelV=place;label= ",
        "name=a (binds) b;interaction=binds",
        "",
    );
    assert_eq!(of_nodes(&graph, "label"), ["Ann", "place"]);
    assert_eq!(of_edge(&graph, "label"), "binds");
}

#[test]
fn gephi_has_colours_sizes_and_positions() {
    let graph = pair(
        "r=200;g=60;b=40;size=36;x=-50.5;y=0",
        "r=0;g=0;b=90;x=80;y=60",
        "Edge Label=road",
        "",
    );
    assert_eq!(of_nodes(&graph, "fillcolor"), ["#c83c28", "#00005a"]);
    assert_eq!(of_nodes(&graph, "width"), ["0.5", "-"]);
    assert_eq!(of_nodes(&graph, "pos"), ["-50.5,0", "80,60"]);
    assert_eq!(of_edge(&graph, "label"), "road");
}

#[test]
fn ogdf_counts_y_downwards_and_sizes_in_points() {
    let node = |y| format!("x=0;y={y};width=72;height=18;nodestroke=#000000;shape=rect");
    let graph = pair(&node(0), &node(100), "bends=90 0 90 100 ", "");
    assert_eq!(of_nodes(&graph, "pos"), ["0,0", "0,-100"]);
    assert_eq!(of_nodes(&graph, "width"), ["1", "1"]);
    assert!(of_edge(&graph, "pos").starts_with("e,36,-100 36,0 54,0 72,0 90,0 "));
}

#[test]
fn maps_and_unit_squares_are_scaled_to_be_legible() {
    let zoo = pair("Longitude=10;Latitude=59.5", "Longitude=12;Latitude=60.5", "", "");
    assert_eq!(of_nodes(&zoo, "pos"), ["0,0", "101.82,101.82"]);
    let streets = pair(
        "x=5;y=0",
        "x=5;y=0.001",
        "geometry=LINESTRING (5 0, 5.001 0, 5 0.001)",
        "<data key='crs'>epsg:4326</data>",
    );
    assert_eq!(of_nodes(&streets, "pos"), ["0,0", "0,144"]);
    assert!(of_edge(&streets, "pos").contains(" 144,0 "));
    assert_eq!(of_nodes(&pair("x=-1;y=0", "x=1;y=0", "", ""), "pos"), ["0,0", "144,0"]);
}

#[test]
fn data_that_dot_would_misread_is_set_aside() {
    let graph = pair(
        "color=3;size=9;pos=NN;x=NaN;y=1",
        "image=portrait.png;shape=box",
        "weight=5e9;key=0",
        "",
    );
    assert_eq!(
        nodes(&graph),
        ["a _color=3 _pos=NN _size=9 x=NaN y=1", "b _image=portrait.png shape=box"]
    );
    assert_eq!(edges(&graph), ["a>b _key=0 _weight=5e9"]);
}

#[test]
fn the_page_suits_white_lines_and_loose_boxes() {
    let white = parse(&YED.replace("#000000", "#FFFFFF").replace("#FF0000", "#FFFFFF"));
    assert_eq!(
        [white.attribute("bgcolor"), parse(YED).attribute("bgcolor")],
        [Some("gray55"), None]
    );
    let loose: String = (0..9).map(|index| format!("<node id='{index}'/>")).collect();
    assert_eq!(pair("x=0;y=0", "x=50;y=0", "", &loose).attribute("pack"), Some("true"));
    assert_eq!(pair("", "", "", &loose).attribute("pack"), None);
}

#[test]
fn the_dot_for_a_group_lies_inside_its_border() {
    let inward = YED.replace("source=\"n2\" target=\"n1\"", "source=\"n1\" target=\"n1::n0\"");
    let graph = parse(&inward.replace("sx=\"0\"", "sx=\"-145\""));
    assert_eq!(of_nodes(&graph, "pos")[4], "173,-135");
}
