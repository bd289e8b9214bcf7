//! yEd diagrams convert whole, and what does not gets a warning.

use kurbo::{Point, Rect};
use serde_json::Value;

use crate::common::{bounds, json, numbers, object, run, svg};

const BPMN: &str = include_str!("../data/yed/bpmn-marks.graphml");
const FOLDERS: &str = include_str!("../data/yed/closed-folder.graphml");
const BANDED: &str = include_str!("../data/yed/demo-group.graphml");
const ENTITY: &str = include_str!("../data/yed/entity-text-colour.graphml");
const HTML: &str = include_str!("../data/yed/html-entities.graphml");
const PICTURE: &str = include_str!("../data/yed/picture.graphml");
const STORED: &str = include_str!("../data/yed/stored-layout.graphml");
const LANES: &str = include_str!("../data/yed/swimlanes.graphml");
const TYPES: &str = include_str!("../data/yed/type-as-label.graphml");

const ENGINES: [&str; 6] = ["dot", "layered-aspect", "grid", "partition", "sketch-ortho", "neato"];
/// One blue pixel, as GIF.
const BLUE: &str = "R0lGODlhAQABAIAAAAAA/wAAACwAAAAAAQABAAACAkQBADs=";

fn graphml(flags: &[&str], input: &str) -> String {
    run(&[flags, &["-Tgraphml"]].concat(), input).text()
}

/// The drawing operations of an object's labels, or with `_draw_` of its body.
fn operations<'a>(object: &'a Value, part: &str) -> &'a [Value] {
    object[part].as_array().map_or(&[], Vec::as_slice)
}

fn shown(object: &Value) -> Vec<&str> {
    operations(object, "_ldraw_").iter().filter_map(|each| each["text"].as_str()).collect()
}

/// The line of an SVG that shows this text.
#[track_caller]
fn line_of<'a>(picture: &'a str, text: &str) -> &'a str {
    picture.lines().find(|line| line.ends_with(&format!(">{text}</text>"))).expect(text)
}

/// The anchor of a text, on its baseline.
#[track_caller]
fn place_of(picture: &str, text: &str) -> Point {
    let line = line_of(picture, text);
    let number = |name| line.split_once(name).unwrap().1.split('"').next().unwrap().parse::<f64>();
    Point::new(number(" x=\"").unwrap(), -number(" y=\"").unwrap())
}

/// [`STORED`], with more labels on its first node, which is 80 by 40.
fn labelled(labels: &str) -> String {
    STORED.replacen("</y:NodeLabel>", &format!("</y:NodeLabel>{labels}"), 1)
}

fn warnings(flags: &[&str], input: &str) -> Vec<String> {
    let done = run(flags, input);
    assert_eq!(done.code, 0, "{}", done.stderr);
    done.stderr.lines().map(|line| line.replace("Warning: ", "")).collect()
}

#[test]
fn bpmn_gateways_have_their_own_marks() {
    let graph = json(&["-n2"], BPMN);
    // How far each mark reaches along the axes: a plus does, and a cross does not.
    let [plus, cross] = ["a", "b"].map(|name| {
        let node = object(&graph, name);
        let centre = bounds(node).center();
        let points =
            operations(node, "_ldraw_").iter().filter_map(|each| each["points"].as_array());
        let offsets = points
            .flatten()
            .map(|at| Point::new(at[0].as_f64().unwrap(), at[1].as_f64().unwrap()) - centre);
        offsets.filter(|offset| offset.y.abs() < 2.0).map(|offset| offset.x).fold(0.0, f64::max)
    });
    assert!(plus > 10.0 && (1.0..6.0).contains(&cross), "{plus} {cross}");
    let unknown = BPMN.replace("_PARALLEL", "_NEW");
    assert_eq!(
        warnings(&["-n2", "-Tsvg"], &unknown),
        ["BPMN marks of an unknown kind, left out: 1"]
    );
}

#[test]
fn closed_folders_are_the_boxes_that_the_author_saw() {
    let graph = json(&["-n2"], FOLDERS);
    for (name, left) in [("mill", 0.0), ("knead", 140.0), ("bake", 280.0)] {
        let node = object(&graph, name);
        assert_eq!(shown(node), [name]);
        assert_eq!(bounds(node).round(), Rect::new(left, 0.0, left + 80.0, 40.0));
    }
}

#[test]
fn edges_end_on_a_closed_folder_whose_members_graphml_keeps() {
    let members = "<graph id='knead:'><node id='fold'><data key='note'>twice</data></node>\
        <node id='press'/><edge source='fold' target='press'/></graph>";
    let input = FOLDERS
        .replace("<graph id=\"knead:\" edgedefault=\"directed\"/>", members)
        .replace("target=\"knead\"", "target=\"fold\"")
        .replacen("<key ", "<key id='note' for='node' attr.name='note'/><key ", 1);
    let graph = json(&["-n2"], &input);
    assert_eq!(graph["edges"].as_array().unwrap().len(), 2);
    assert_eq!(graph["edges"][0]["head"], object(&graph, "knead")["_gvid"]);
    let warning = "nodes in closed folders, which only GraphML output keeps: 2";
    assert_eq!(warnings(&["-n2", "-Tsvg"], &input), [warning]);
    for flags in [&["-n2"][..], &[]] {
        let written = graphml(flags, &graphml(flags, &input));
        let key = written.lines().find(|line| line.contains("attr.name=\"note\"")).unwrap();
        let datum = format!("<data key=\"{}\">twice</data>", key.split('"').nth(1).unwrap());
        for part in [&datum, "<node id='press'/>", "target='press'", "target=\"fold\"", ">Group 1<"]
        {
            assert!(written.contains(part), "{part}\n{written}");
        }
        assert_eq!(written.matches("<edge ").count(), 3);
    }
}

#[test]
fn a_folder_that_holds_the_whole_diagram_is_opened() {
    let input =
        BANDED.replace("</y:GenericGroupNode>", "<y:State closed='true'/></y:GenericGroupNode>");
    for input in [graphml(&["-n2"], &input), graphml(&[], &input), input] {
        assert_eq!(shown(object(&json(&["-n2"], input), "flour")), ["flour"]);
    }
}

#[test]
fn only_the_title_band_of_a_group_has_its_colour() {
    for flags in [&["-n2"][..], &["-Kdot"]] {
        let graph = json(flags, BANDED);
        let group = object(&graph, "cluster_g");
        let body = operations(group, "_draw_");
        let filled: Vec<_> = (1..body.len()).filter(|&index| body[index]["op"] == "P").collect();
        assert_eq!((filled.len(), &body[filled[0] - 1]["color"]), (1, &"#68b0e3".into()));
        let heights = body[filled[0]]["points"].as_array().unwrap().iter();
        let lowest = heights.map(|at| at[1].as_f64().unwrap()).fold(f64::MAX, f64::min);
        assert!((15.0..25.0).contains(&(bounds(group).y1 - lowest)));
        assert_eq!(shown(group), ["Pantry"]);
    }
}

#[test]
fn an_entitys_name_and_attributes_have_their_own_colours() {
    let picture = svg(&[], ENTITY);
    assert!(line_of(&picture, "Loaf").contains("fill=\"#ffffff\""));
    assert!(picture.contains("<polygon fill=\"#204080\""));
    assert!(["id", "weight"].iter().all(|text| !line_of(&picture, text).contains("fill=")));
}

#[test]
fn html_labels_have_their_entities_and_a_bare_bracket() {
    let graph = json(&[], HTML);
    assert_eq!(shown(object(&graph, "a")), ["crème & pâte → oven"]);
    assert_eq!(shown(object(&graph, "b")), ["heat < 200", "then rest"]);
}

#[test]
fn a_nodes_xlp_is_kept() {
    let graph = json(&["-n2"], r#"digraph { oven [pos="0,0", xlabel=hot, xlp="0,-40"] }"#);
    let [pos, xlp] = ["pos", "xlp"].map(|name| numbers(&object(&graph, "oven")[name]));
    assert!((xlp[0] - pos[0]).abs() < 0.02 && (xlp[1] - pos[1] + 40.0).abs() < 0.02);
}

#[test]
fn labels_stay_where_they_were_stored_in_their_own_manner() {
    let input = labelled(
        "<y:NodeLabel x='10' y='50' width='60' height='20' textColor='#FF0000' underlinedText='true'>below</y:NodeLabel>\
         <y:NodeLabel x='-30' y='-10' width='60' height='20' rotationAngle='270' backgroundColor='#00FF00'>beside</y:NodeLabel>\
         <y:NodeLabel x='0' y='0' width='20' height='14' fontStyle='bold' fontSize='8'>1</y:NodeLabel>",
    );
    let as_dot = run(&["-n2", "-Tdot"], &input).text();
    for input in [&graphml(&["-n2"], &input), &graphml(&["-n2"], &as_dot), &as_dot, &input] {
        let picture = svg(&["-n2"], input);
        let from_mix = |text| place_of(&picture, text) - place_of(&picture, "mix");
        for (text, offset) in
            [("below", (0.0, -40.0)), ("beside", (-56.6, 3.4)), ("1", (-30.0, 14.1))]
        {
            assert!((from_mix(text) - offset.into()).hypot() < 0.5, "{text} {:?}", from_mix(text));
        }
        assert!((from_mix("prove").x - 140.0).abs() < 0.1);
        for (text, part) in [
            ("below", "text-decoration=\"underline\""),
            ("below", "fill=\"#ff0000\""),
            ("beside", "rotate(-90 "),
            ("1", "font-weight=\"bold\" font-size=\"8\""),
        ] {
            assert!(line_of(&picture, text).contains(part), "{part}");
        }
        assert!(picture.contains("fill=\"#00ff00\"") && !line_of(&picture, "mix").contains("bold"));
    }
}

#[test]
fn a_caption_has_room_of_its_own_in_every_engine() {
    let input = labelled(
        "<y:NodeLabel x='-60' y='44' width='200' height='18'>a caption that is wider than its node</y:NodeLabel>",
    );
    for engine in ENGINES {
        let graph = json(&["-K", engine], &input);
        let texts = operations(object(&graph, "mix"), "_ldraw_");
        let text = texts.iter().rfind(|each| each["op"] == "T").unwrap();
        let [x, y, width] =
            [&text["pt"][0], &text["pt"][1], &text["width"]].map(|n| n.as_f64().unwrap());
        let caption = Rect::new(x - width / 2.0, y, x + width / 2.0, y + 9.0);
        assert!(width > 150.0);
        for name in ["mix", "prove", "bake"] {
            assert!(!caption.overlaps(bounds(object(&graph, name))), "{engine} {name}");
        }
    }
}

#[test]
fn an_edge_keeps_four_labels_apart_and_counts_further_ones() {
    let with = |count: usize| {
        let label = |n| {
            format!("<y:EdgeLabel x='20' y='{}' width='20' height='10'>t{n}</y:EdgeLabel>", 30 * n)
        };
        STORED.replacen(
            "</y:PolyLineEdge>",
            &((0..count).map(label).collect::<String>() + "</y:PolyLineEdge>"),
            1,
        )
    };
    let picture = svg(&["-n2"], with(4));
    let heights = ["t0", "t1", "t2", "t3"].map(|text| place_of(&picture, text).y);
    assert!(heights.windows(2).all(|pair| (pair[0] - pair[1] - 30.0).abs() < 0.1), "{heights:?}");
    assert!(warnings(&["-n2", "-Tsvg"], &with(6))[0].ends_with("has too many: 2"));
    line_of(&svg(&["-n2"], with(6)), "t5");
}

#[test]
fn a_picture_is_drawn_by_every_engine_and_survives_graphml() {
    for engine in ENGINES {
        let written = graphml(&["-K", engine], &graphml(&["-K", engine], PICTURE));
        assert!(
            written.contains("&lt;circle cx=\"20\"")
                && written.contains("<y:SVGContent refid=\"1\"/>")
        );
        assert_eq!(written.matches("<y:Geometry").count(), 1);
        for input in [PICTURE, &written] {
            let picture = svg(&["-K", engine, "--safe"], input);
            assert!(picture.contains("<image xlink:href=\"data:image/svg+xml;base64,"));
        }
    }
}

#[test]
fn a_picture_in_dot_is_written_once_and_becomes_a_resource() {
    let input = format!(
        "graph {{ node [shape=none imagescale=true image=\"data:image/gif;base64,{BLUE}\"] a b c }}"
    );
    let picture = svg(&[], &input);
    assert_eq!(
        [BLUE, "<use xlink:href=\"#picture_"].map(|part| picture.matches(part).count()),
        [1, 2]
    );
    let written = graphml(&[], &input);
    assert_eq!(["<y:Image ", "<y:Resource "].map(|part| written.matches(part).count()), [3, 1]);
}

#[test]
fn bitmaps_and_icons_are_pictures_too_and_a_damaged_one_is_counted() {
    let resources = format!(
        "<key id='r' for='graphml' yfiles.type='resources'/><data key='r'><y:Resources>\
         <y:Resource id='1' type='java.awt.image.BufferedImage'>{}&#13;\n{}</y:Resource>\
         <y:Resource id='2'><yed:ScaledIcon xScale='20' yScale='20'><yed:ImageIcon image='1'/></yed:ScaledIcon></y:Resource>\
         </y:Resources></data></graphml>",
        &BLUE[..9],
        &BLUE[9..],
    );
    let input = labelled("<y:NodeLabel iconData='2'>icon</y:NodeLabel>")
        .replace(
            "<y:ShapeNode><y:Geometry x=\"280\"",
            "<y:ImageNode><y:Image refid='1'/><y:Geometry x=\"280\"",
        )
        .replace("bake</y:NodeLabel></y:ShapeNode>", "bake</y:NodeLabel></y:ImageNode>")
        .replace("<y:NodeLabel>mix</y:NodeLabel>", "")
        .replace("</graphml>", &resources);
    let picture = svg(&["-n2"], &input);
    assert!(picture.contains(BLUE) && picture.contains("width=\"20\" height=\"20\""));
    assert!(picture.contains("transform=\"translate(280 -40) scale("), "{picture}");
    let warning = "pictures left out because they are damaged, too large or in another file: 2";
    assert_eq!(warnings(&["-n2", "-Tsvg"], &input.replace("R0lG", "AAAA")), [warning]);
}

#[test]
fn no_format_gets_a_pictures_script_or_links() {
    let active = "&lt;script&gt;go()&lt;/script&gt;&lt;image href='other.png'/&gt;&lt;circle";
    let input = PICTURE.replace("&lt;circle", active);
    let inert = PICTURE.replace("&lt;circle", "&lt;image/&gt;&lt;circle");
    for format in ["-Tsvg", "-Tcanon", "-Txdot", "-Tjson"] {
        let [done, expected] = [&input, &inert].map(|input| run(&[format], input));
        assert!(done.stderr.contains("without their scripts, links or animations: 1"));
        assert_eq!(done.text(), expected.text());
    }
}

#[test]
fn one_warning_says_that_a_stored_drawing_can_be_kept() {
    let warning = "the file holds a drawing, which is laid out afresh; -n2 keeps it";
    assert_eq!(warnings(&["-Tsvg"], STORED), [warning]);
    let graph = json(&[], STORED);
    assert!(bounds(object(&graph, "mix")).y0 > bounds(object(&graph, "prove")).y1);
    for flag in ["-Kdot", "-Kgrid", "-n", "-n2", "-q"] {
        assert_eq!(warnings(&[flag, "-Tsvg"], STORED), [""; 0], "{flag}");
    }
    assert_eq!([warnings(&["-Tcanon"], STORED), warnings(&["-Tsvg"], TYPES)].concat(), [""; 0]);
}

#[test]
fn lanes_have_their_names_beside_their_nodes() {
    for input in [LANES, &graphml(&["-n2"], LANES)] {
        let picture = svg(&["-n2"], input);
        for (lane, node) in [("Counter", "order"), ("Kitchen", "bake")] {
            let offset = place_of(&picture, node) - place_of(&picture, lane);
            assert!(offset.y.abs() < 5.0 && offset.x > 100.0, "{offset:?}");
        }
        assert!(place_of(&picture, "Bakery").y > 200.0);
    }
    assert!(graphml(&["-n2"], LANES).contains("<y:Row id=\"row_1\" height=\"100\"/>"));
}

#[test]
fn lanes_are_nested_clusters_in_a_new_layout() {
    for engine in ENGINES {
        let graph = json(&["-K", engine], LANES);
        for (lane, name, node) in [("row_0", "Counter", "order"), ("row_1", "Kitchen", "bake")] {
            let lane = object(&graph, &format!("cluster_t_{lane}"));
            assert_eq!(shown(lane), [name]);
            assert!(bounds(lane).contains_rect(bounds(object(&graph, node))));
            assert!(bounds(object(&graph, "cluster_t")).contains_rect(bounds(lane)));
        }
    }
    let warning = "tables with a new layout, written as nested groups: 1";
    assert_eq!(warnings(&["-Kdot", "-Tgraphml"], LANES), [warning]);
}

#[test]
fn an_edge_from_a_group_to_its_member_is_written_back_as_stored() {
    let input = LANES.replace("source=\"order\"", "source=\"t\"");
    let written = graphml(&["-n2"], &input);
    assert!(written.contains("<edge source=\"t\" target=\"bake\">"));
    assert_eq!(written.matches("<node ").count(), 3);
    assert_eq!(svg(&["-n2"], written.replace(" id=\"G\"", "")), svg(&["-n2"], input));
}

#[test]
fn an_edge_that_lies_inside_its_group_shows_only_in_a_new_layout() {
    let inside = LANES.replace("source=\"order\"", "source=\"t\"");
    let from_border =
        inside.replace("<y:Arrows", "<y:Path sx='150' sy='0' tx='0' ty='0'/><y:Arrows");
    for (flag, input, shows) in
        [("-n2", &inside, false), ("-Kdot", &inside, true), ("-n2", &from_border, true)]
    {
        let graph = json(&[flag], input);
        let edge = &graph["edges"][0];
        let course = numbers(&edge["pos"]);
        assert_eq!(course[..2] != course[course.len() - 2..], shows, "{flag}");
        assert_eq!(!operations(edge, "_hdraw_").is_empty(), shows, "{flag}");
        assert_eq!(operations(object(&graph, "t"), "_draw_").is_empty(), flag == "-n2");
    }
}

#[test]
fn yed_lives_tags_are_data() {
    let key =
        "<key id='t' attr.name='UserTags' y:attr.uri='http://www.yworks.com/UserTags'/><data ";
    let tag = "<y:Json>{\"due\":3}</y:Json>";
    let input = include_str!("../data/yed-live.graphml")
        .replacen("<data ", key, 1)
        .replace("<node id=\"n1\">", &format!("<node id='n1'><data key='t'>{tag}</data>"));
    assert!(graphml(&["-n2"], &input).contains(tag));
}

#[test]
fn fig_counts_the_pictures_that_it_cannot_hold() {
    let done = run(&["-n2", "-Tfig"], PICTURE);
    assert!(done.stderr.ends_with("FIG only names files: 1\n"), "{}", done.stderr);
    assert!(!done.text().contains("data:"));
}

#[test]
fn data_that_is_xml_stays_xml() {
    let recipe = "<b:step n='1'>fold <b:em>twice</b:em> &who;</b:step>";
    let input = format!(
        "<!DOCTYPE graphml [<!ENTITY who 'A &amp; B'>]><graphml xmlns:b='urn:bakery'><key id='r' attr.name='recipe'/>\
         <graph><node id='a'><data key='r'>{recipe}</data></node></graph></graphml>"
    );
    let recipe = recipe.replace("&who;", "A &amp; B");
    let written = graphml(&[], &graphml(&[], &input));
    assert!(
        written.contains(&format!(">{recipe}</data>"))
            && written.contains("xmlns:b=\"urn:bakery\"")
    );
    assert!(run(&["-Tcanon"], &input).text().contains(&recipe));
}

#[test]
fn a_type_is_the_label_only_where_nothing_tells_nodes_apart_better() {
    let labels = |input: &str| {
        let graph = json(&[], input);
        ["0", "1", "2"].map(|name| shown(object(&graph, name)).join(" "))
    };
    assert_eq!(labels(TYPES), ["ELM", "OAK", "ASH"]);
    assert_eq!(labels(&TYPES.replace("OAK", "ELM")), ["stop 0", "stop 1", "stop 2"]);
}

#[test]
fn a_map_is_scaled_until_its_labels_can_be_read() {
    let towns =
        [("Upper Millbrook", 0.0), ("Lower Millbrook", 0.1), ("Farport", 3.0), ("Farther", 6.0)];
    let node = |(name, lon)| {
        format!("<node id='{name}'><data key='lon'>{lon}</data><data key='lat'>50</data></node>")
    };
    let input = format!("<graphml><graph>{}</graph></graphml>", towns.map(node).concat());
    let graph = json(&["-n"], input);
    let [upper, lower] = [0, 1].map(|town| bounds(object(&graph, towns[town].0)));
    assert!((0.0..60.0).contains(&(lower.x0 - upper.x1)), "{upper:?} {lower:?}");
}
