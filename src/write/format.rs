//! The output formats and their names.

/// What a drawing can be written as: the command's `-T`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// `svg`.
    Svg,
    /// `svg_inline`: the `<svg>` element alone, to go inside HTML.
    SvgInline,
    /// `svgz`: SVG compressed with gzip.
    Svgz,
    /// `png`.
    #[cfg(feature = "bitmap")]
    Png,
    /// `jpg` or `jpeg`.
    #[cfg(feature = "bitmap")]
    Jpeg,
    /// `gif`.
    #[cfg(feature = "bitmap")]
    Gif,
    /// `pdf`.
    #[cfg(feature = "pdf")]
    Pdf,
    /// `ps` or `ps2`: PostScript.
    #[cfg(feature = "pdf")]
    PostScript,
    /// `eps`: Encapsulated PostScript.
    #[cfg(feature = "pdf")]
    Eps,
    /// `dot` or `gv`: DOT with positions.
    Dot,
    /// `xdot`: DOT with positions and drawing operations.
    Xdot,
    /// `canon`: DOT with no layout.
    Canon,
    /// `json`: what `xdot` says, as JSON.
    Json,
    /// `json0`: what `dot` says, as JSON.
    Json0,
    /// `dot_json`: what `canon` says, as JSON.
    DotJson,
    /// `plain`: a line of text for each node and edge.
    Plain,
    /// `plain-ext`: `plain` with ports.
    PlainExt,
    /// `cmapx`: an HTML `<map>` of the links in the bitmap.
    Cmapx,
    /// `cmapx_np`: `cmapx` with rectangles only.
    CmapxRectangles,
    /// `imap`: a server-side image map.
    Imap,
    /// `imap_np`: `imap` with rectangles only.
    ImapRectangles,
    /// `graphml`: typed data, coordinates and yEd's graphics.
    GraphMl,
    /// `metrics`: counts of crossings and bends, and other measures of the layout.
    Metrics,
    /// `webp`, lossless.
    #[cfg(feature = "bitmap")]
    Webp,
    /// `bmp`.
    #[cfg(feature = "bitmap")]
    Bmp,
    /// `tif` or `tiff`.
    #[cfg(feature = "bitmap")]
    Tiff,
    /// `fig`: the format of xfig.
    Fig,
    /// `cmap`: the areas of `cmapx` as HTML 4, without the `<map>` around them.
    Cmap,
    /// `xdot_json`: `dot_json`, with the drawing operations that the input has.
    XdotJson,
}

/// In alphabetical order.
const NAMES: &[(&str, Format)] = &[
    #[cfg(feature = "bitmap")]
    ("bmp", Format::Bmp),
    ("canon", Format::Canon),
    ("cmap", Format::Cmap),
    ("cmapx", Format::Cmapx),
    ("cmapx_np", Format::CmapxRectangles),
    ("dot", Format::Dot),
    ("dot_json", Format::DotJson),
    #[cfg(feature = "pdf")]
    ("eps", Format::Eps),
    ("fig", Format::Fig),
    #[cfg(feature = "bitmap")]
    ("gif", Format::Gif),
    ("gv", Format::Dot),
    ("graphml", Format::GraphMl),
    ("imap", Format::Imap),
    ("imap_np", Format::ImapRectangles),
    #[cfg(feature = "bitmap")]
    ("jpe", Format::Jpeg),
    #[cfg(feature = "bitmap")]
    ("jpeg", Format::Jpeg),
    #[cfg(feature = "bitmap")]
    ("jpg", Format::Jpeg),
    ("json", Format::Json),
    ("json0", Format::Json0),
    ("metrics", Format::Metrics),
    #[cfg(feature = "pdf")]
    ("pdf", Format::Pdf),
    ("plain", Format::Plain),
    ("plain-ext", Format::PlainExt),
    #[cfg(feature = "bitmap")]
    ("png", Format::Png),
    #[cfg(feature = "pdf")]
    ("ps", Format::PostScript),
    #[cfg(feature = "pdf")]
    ("ps2", Format::PostScript),
    ("svg", Format::Svg),
    ("svg_inline", Format::SvgInline),
    ("svgz", Format::Svgz),
    #[cfg(feature = "bitmap")]
    ("tif", Format::Tiff),
    #[cfg(feature = "bitmap")]
    ("tiff", Format::Tiff),
    #[cfg(feature = "bitmap")]
    ("webp", Format::Webp),
    ("xdot", Format::Xdot),
    ("xdot_json", Format::XdotJson),
];

impl Format {
    /// The format that `-T` knows by this name. Graphviz's renderers, as in `png:cairo:gd`, are ignored.
    ///
    /// ```
    /// use orthodot::Format;
    /// assert_eq!(Format::from_name("svg:svg:core"), Some(Format::Svg));
    /// ```
    pub fn from_name(name: &str) -> Option<Self> {
        let name = name.split(':').next()?;
        let row = NAMES.iter().find(|row| row.0.eq_ignore_ascii_case(name));
        row.map(|&(_, format)| format)
    }

    /// The names of the formats in this build, in alphabetical order.
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMES.iter().map(|&(name, _)| name)
    }

    /// Whether it takes a [`Drawing`](crate::Drawing) to write it, or a [`Graph`](crate::Graph) will do.
    pub fn needs_layout(self) -> bool {
        !matches!(self, Self::Canon | Self::DotJson | Self::XdotJson)
    }
}
