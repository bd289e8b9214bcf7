//! What version 0.1.0 (commit d2019eb) promised to its users. Add to these tests, but change
//! nothing in them to suit a change in the program.

mod command;
mod files;
mod library;

const ENGINES: [(&str, orthodot::Engine); 10] = {
    use orthodot::Engine::*;
    [
        ("dot", Dot),
        ("layered-aspect", LayeredAspect),
        ("grid", Grid),
        ("partition", Partition),
        ("sketch-ortho", SketchOrtho),
        ("neato", Force),
        ("fdp", Force),
        ("sfdp", Force),
        ("twopi", Radial),
        ("circo", Circular),
    ]
};

/// The names of each format, and how its output starts.
const FORMATS: &[(&str, orthodot::Format, &[u8])] = {
    use orthodot::Format::*;
    &[
        ("svg", Svg, b"<?xml"),
        ("svg_inline", SvgInline, b"<svg"),
        ("svgz", Svgz, b"\x1f\x8b"),
        #[cfg(feature = "bitmap")]
        ("png", Png, b"\x89PNG"),
        #[cfg(feature = "bitmap")]
        ("jpg jpeg jpe", Jpeg, b"\xff\xd8"),
        #[cfg(feature = "bitmap")]
        ("gif", Gif, b"GIF8"),
        #[cfg(feature = "pdf")]
        ("pdf", Pdf, b"%PDF"),
        #[cfg(feature = "pdf")]
        ("ps ps2", PostScript, b"%!PS-Adobe-3.0\n"),
        #[cfg(feature = "pdf")]
        ("eps", Eps, b"%!PS-Adobe-3.0 EPSF"),
        ("dot gv", Dot, b"digraph"),
        ("xdot", Xdot, b"digraph"),
        ("canon", Canon, b"digraph"),
        ("json", Json, b"{\"name\""),
        ("json0", Json0, b"{\"name\""),
        ("dot_json", DotJson, b"{\"name\""),
        ("plain", Plain, b"graph 1 "),
        ("plain-ext", PlainExt, b"graph 1 "),
        ("cmapx", Cmapx, b"<map"),
        ("cmapx_np", CmapxRectangles, b"<map"),
        ("imap", Imap, b"base referer"),
        ("imap_np", ImapRectangles, b"base referer"),
        ("graphml", GraphMl, b"<?xml"),
        ("metrics", Metrics, b"{\"nodes\""),
    ]
};
