//! However a file was saved, it is the same graph.

use super::*;

const DOT: &str = "digraph {\n// thé\ncafé -> \"two\nlines €\" [label=\"con\\\ntinued\"]\n}\n";
const XML: &str = "<?xml version='1.0' encoding='UTF-8'?>\n<graphml>\n<graph>\n<node id='café'><desc>two\nlines €</desc></node></graph></graphml>\n";

fn read(bytes: &[u8]) -> Vec<String> {
    summary(&Reader::new().read("in", bytes).into_result().unwrap()[0])
}

fn encoded(text: &str, encoding: &'static encoding_rs::Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

#[test]
fn every_way_of_saving_gives_the_same_graph_in_silence() {
    for text in [DOT, XML] {
        let marked = format!("\u{feff}{text}");
        let variants: [Vec<u8>; 11] = [
            marked.clone().into(),
            marked.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.trim_end().into(),
            format!("\n \n{text}").into(),
            format!("{text}\x1a").into(),
            text.replace("UTF-8", "UTF-16").into(),
        ];
        for (index, bytes) in variants.iter().enumerate() {
            assert_eq!(read(bytes), read(text.as_bytes()), "variant {index}");
            assert_eq!(warnings(bytes), [""; 0]);
        }
    }
}

#[test]
fn undeclared_windows_1252_is_read_with_one_warning_that_names_the_line() {
    for (text, line) in [(DOT, "line 2 "), (XML, "line 4 ")] {
        let bytes = encoded(text, encoding_rs::WINDOWS_1252);
        assert_eq!(read(&bytes), read(text.as_bytes()));
        assert!(
            matches!(&warnings(&bytes)[..], [only] if only.contains(line) && only.contains("Latin-1"))
        );
    }
}

#[test]
fn one_stray_line_does_not_garble_the_others() {
    assert_eq!(read(b"graph {\n\xc3\xa9\n\xe8\n}")[2..], ["é", "è"]);
}

#[test]
fn a_declared_encoding_is_obeyed_and_no_longer_claimed() {
    let latin = b"graph { charset=\"latin-1\" \xe9 }";
    assert_eq!(read(latin)[1..], ["charset=UTF-8", "é"]);
    assert_eq!(warnings(latin), [""; 0]);
    assert_eq!(read(&encoded("graph { charset=big5 \"漢\" }", encoding_rs::BIG5))[2], "漢");
    let russian = "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='мир'/></graph></graphml>";
    assert_eq!(read(&encoded(russian, encoding_rs::WINDOWS_1251))[2], "мир");
}

#[test]
fn a_file_that_is_no_text_is_named_for_what_it_is() {
    assert!(error(b"\x1f\x8b\x08\0").to_string().contains("gzip"));
    assert!(error(b"\x89PNG\r\n").to_string().contains("PNG"));
}
