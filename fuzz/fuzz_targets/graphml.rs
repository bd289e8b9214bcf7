//! GraphML. Input that is none becomes the picture of a yEd node, where the fuzzer need not guess Base64.
#![no_main]

use std::fmt::Write;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if bytes.windows(8).any(|word| word == b"<graphml") {
        orthodot_fuzz::read_file(bytes);
    } else {
        orthodot_fuzz::read_file(with_picture(bytes).as_bytes());
    }
});

fn with_picture(picture: &[u8]) -> String {
    let mut uri = String::from("data:,");
    picture.iter().for_each(|byte| write!(uri, "%{byte:02x}").unwrap());
    format!(
        r#"<graphml><key id="n" for="node" yfiles.type="nodegraphics"/>
        <key id="r" for="graphml" yfiles.type="resources"/>
        <data key="r"><Resources><Resource id="1">{uri}</Resource></Resources></data>
        <graph><node id="a"><data key="n"><ImageNode><Image refid="1"/></ImageNode></data></node></graph></graphml>"#
    )
}
