//! The graph's own appearance: its page, background and label.

use super::Resolver;
use crate::diagram::appearance::{
    Focus, GraphLook, OutputOrder, PageSetup, Paper, Theme, Viewport,
};
use crate::diagram::lookup::Lookup;
use crate::diagram::values;
use crate::error::{Error, abridged};
use crate::geometry::{POINTS_PER_INCH, Point, Side, Size};
use crate::limits;
use crate::model::NodeId;
use crate::model::options::EdgeStyle;
use crate::model::structure::Title;

const DEFAULT_PAD: Size = Size::new(4.0, 4.0);

impl Resolver<'_> {
    pub(super) fn page(&mut self) -> Result<(Option<Title>, GraphLook), Error> {
        let root = self.root;
        let orders =
            [("nodesfirst", OutputOrder::NodesFirst), ("edgesfirst", OutputOrder::EdgesFirst)];
        let (title, label) = self.title(root, self.names(), Side::South)?.unzip();
        let style = self.style(root);
        let look = GraphLook {
            page: self.page_setup()?,
            background: self.filling(root, style, &["bgcolor"])?,
            tags: self
                .tags(root, self.names(), label.as_ref())?
                .map(|tags| *tags)
                .unwrap_or_default(),
            label,
            order: root.keyword("outputorder", &orders).unwrap_or(OutputOrder::Interleaved),
            layers: self.layers.names(),
            theme: self.theme(),
            bridges: root.is_on("bridges") && self.options.edge_style == EdgeStyle::Ortho,
        };
        Ok((title, look))
    }

    fn theme(&mut self) -> Theme {
        let themes = [("light", Theme::Light), ("dark", Theme::Dark), ("auto", Theme::Auto)];
        let theme = self.root.keyword("theme", &themes);
        if let (None, Some(name)) = (theme, self.root.text("theme")) {
            self.warnings
                .add(format!("unknown theme {}; use light, dark or auto", abridged(name, 60)));
        }
        theme.unwrap_or(Theme::Light)
    }

    fn paper(&self) -> Result<Option<Paper>, Error> {
        use Side::{East, North, South, West};
        const ORDERS: [(&str, [Side; 2]); 8] = [
            ("BL", [South, West]),
            ("BR", [South, East]),
            ("TL", [North, West]),
            ("TR", [North, East]),
            ("LB", [West, South]),
            ("LT", [West, North]),
            ("RB", [East, South]),
            ("RT", [East, North]),
        ];
        let root = self.root;
        let order = root.keyword("pagedir", &ORDERS).unwrap_or(ORDERS[0].1);
        let size = root.size("page", POINTS_PER_INCH)?.filter(|size| size.min_side() > 0.0);
        Ok(size.map(|size| Paper { size, order, is_centred: root.is_on("center") }))
    }

    fn page_setup(&self) -> Result<PageSetup, Error> {
        let root = self.root;
        let landscape = match (root.text("rotate"), root.initial("orientation")) {
            (Some(degrees), _) => values::number(degrees) == Some(90.0),
            (None, Some(initial)) => initial == 'l',
            (None, None) => root.is_on("landscape"),
        };
        let dpi = root.number("dpi", limits::DPI)?.or(root.number("resolution", limits::DPI)?);
        Ok(PageSetup {
            pad: pad(root)?,
            size: super::options::page_size(root)?,
            fills_size: root.text("size").is_some_and(|text| text.trim_end().ends_with('!')),
            viewport: self.viewport()?,
            landscape,
            dpi: dpi.filter(|&dpi| dpi > 0.0),
            margin: root.size("margin", POINTS_PER_INCH)?,
            paper: self.paper()?,
            stylesheet: root.text("stylesheet").filter(|_| !self.safe).map(String::from),
        })
    }

    /// `W,H,Z,x,y` or `W,H,Z,'node'`, of which the first two are needed.
    fn viewport(&self) -> Result<Option<Viewport>, Error> {
        let root = self.root;
        let Some(size) = root.size("viewport", 1.0)?.filter(|size| size.min_side() > 0.0) else {
            return Ok(None);
        };
        let mut parts = root.text("viewport").unwrap_or_default().splitn(4, ',').skip(2);
        let zoom = parts.next().and_then(values::number).unwrap_or(1.0);
        let zoom = root.within("viewport", zoom, limits::FACTOR)?.max(1e-3);
        let focus = parts.next().unwrap_or_default();
        let node = self.graph.find_node(focus.trim().trim_matches('\''));
        let point: Option<Point> = root.point_in("viewport", focus)?;
        let focus = point
            .map(Focus::Point)
            .or(node.map(NodeId::from).map(Focus::Node))
            .unwrap_or(Focus::Centre);
        Ok(Some(Viewport { size, zoom, focus }))
    }
}

pub(super) fn pad(root: Lookup) -> Result<Size, Error> {
    Ok(root.size("pad", POINTS_PER_INCH)?.unwrap_or(DEFAULT_PAD))
}
