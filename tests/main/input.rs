//! Files as people save and mistype them, through the command.

use crate::common::{json, run, svg};

#[test]
fn undeclared_latin_1_keeps_its_letters_in_plain_and_html_labels() {
    let drawn = run(&["-Tsvg"], b"digraph { a [label=\"fl\xfbte\"]; b [label=<<i>Fu\xdf</i>>] }");
    assert_eq!(drawn.stderr.lines().count(), 1);
    let picture = drawn.text();
    assert!(picture.contains(">flûte<") && picture.contains(">Fuß<"));
}

#[test]
fn byte_order_marks_and_powershells_utf_16_give_the_same_drawing() {
    let clean = "digraph {\n  \"fée\" -> \"blé\";\n}\n";
    let marked = format!("\u{feff}{clean}");
    let wide: Vec<_> =
        marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let picture = svg(&[], clean);
    assert!(picture.contains(">fée<"));
    assert_eq!(svg(&[], marked), picture);
    assert_eq!(svg(&[], wide), picture);
}

#[test]
fn a_file_of_any_name_is_read_by_its_content() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("größe 図.dot");
    let text = include_str!("../data/typed.graphml");
    std::fs::write(&path, text).unwrap();
    assert_eq!(svg(&[path.to_str().unwrap()], ""), svg(&[], text));
}

#[test]
fn a_slip_gives_status_1_its_place_a_hint_and_no_output() {
    let cases = [
        ("digraph {\n  a -> b;\n  b -> log-in;\n}\n", [":3:11", "b -> log-in;", "\"log-in\""]),
        (
            "digraph {\n  a [label=\"x];\n  b [label=\"y z\"];\n}\n",
            [":2:12", "a [label=\"x];", "never closed"],
        ),
        ("digraph {\n  a [label=<<b>x</i>>];\n}\n", [":2:", "<<b>x</i>>", "hint"]),
    ];
    for (input, parts) in cases {
        let failed = run(&["-Tsvg"], input);
        assert_eq!((failed.code, failed.stdout.len()), (1, 0));
        assert!(failed.stderr.starts_with("Error: "));
        assert!(parts.iter().all(|part| failed.stderr.contains(part)), "{}", failed.stderr);
    }
}

#[test]
fn positioned_dot_reads_back_with_unknown_attributes() {
    let input = "/* { */\n# 1 \"cpp\"\nDIGRAPH { node [label=\"\\N\"]; a [_memo=\"mine\"]; -.25 [label=\"in \" + \"two\"];\n\
        c [label=\"D:\\\\\"]; a -> {-.25; c} [color=red][style=bold] }";
    let again = run(&["-Tdot"], input).text();
    assert!(again.contains("_memo=mine"));
    assert_eq!(json(&[], &again)["edges"].as_array().unwrap().len(), 2);
    let picture = svg(&[], &again);
    assert!([">a<", ">in two<", ">D:\\<"].iter().all(|label| picture.contains(label)));
    assert_eq!(picture.matches("class=\"node\"").count(), 3);
}
