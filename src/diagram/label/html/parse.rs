//! From the markup of a label to its text or its tables.

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::attributes::Attributes;
use super::tags::{Tag, identify};
use super::{BoxLook, Content, Element, Grid, Tables, fault};
use crate::diagram::font::TextStyle;
use crate::diagram::label::{Block, Context, Paragraph};
use crate::diagram::{Anchor, Colour, colour};
use crate::error::{Error, abridged};
use crate::geometry::Size;
use crate::limits;

/// The size of subscripts and superscripts.
const SCRIPT_SCALE: f64 = 0.8;

/// `markup` stands at `offset` in the label.
pub(in crate::diagram::label) fn read(
    markup: &str,
    offset: usize,
    context: &mut Context,
) -> Result<Block, Error> {
    let owner = context.owner;
    let colour = owner.first(&["pencolor", "color"]);
    let colour = colour.map_or(Colour::BLACK, |text| {
        colour::single(text, owner.text("colorscheme"), context.warnings)
    });
    let mut parser = Parser {
        boxes: vec![Element::cell(BoxLook::bare(colour))],
        outer: Vec::new(),
        scope: Scope {
            name: "",
            offset: 0,
            container: Tag::Cell,
            element: 0,
            style: context.style.clone(),
            rise: 0.0,
        },
        text: String::new(),
        offset: 0,
        context,
    };
    if let Err(error) = parser.read_all(markup) {
        return Err(parser.context.locate(error.about("in an HTML label"), offset + parser.offset));
    }
    let mut boxes = parser.boxes;
    Ok(match &mut boxes[0].content {
        Content::Text(paragraph) => Block::Text(std::mem::take(paragraph)),
        _ => Block::Tables(Tables::measured(boxes)),
    })
}

impl Element {
    fn cell(look: BoxLook) -> Self {
        Self { look, content: Content::Text(Paragraph::default()), size: Size::ZERO }
    }
}

/// What holds inside one open tag.
#[derive(Clone)]
struct Scope {
    name: &'static str,
    offset: usize,
    /// The innermost table, row or cell. The label itself counts as a cell.
    container: Tag,
    /// The innermost table or cell.
    element: usize,
    style: TextStyle,
    /// Of the baseline.
    rise: f64,
}

struct Parser<'a, 'b> {
    context: &'a mut Context<'b>,
    boxes: Vec<Element>,
    scope: Scope,
    outer: Vec<Scope>,
    /// Since the last tag, as it is written.
    text: String,
    /// Of what is being read, for messages.
    offset: usize,
}

impl Parser<'_, '_> {
    fn read_all(&mut self, markup: &str) -> Result<(), Error> {
        let mut reader = Reader::from_str(markup);
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        config.allow_dangling_amp = true;
        loop {
            let start = reader.buffer_position() as usize;
            let event = reader.read_event();
            if !matches!(
                event,
                Ok(Event::Text(_) | Event::GeneralRef(_) | Event::CData(_) | Event::Comment(_))
            ) {
                self.flush_text()?;
            }
            if self.text.is_empty() {
                self.offset = start;
            }
            let unfinished =
                |_| fault("a tag or a comment does not end", "write &lt; and &gt; to show < and >");
            match event.map_err(unfinished)? {
                Event::Start(tag) => self.open(&tag, false)?,
                Event::Empty(tag) => self.open(&tag, true)?,
                Event::End(tag) => self.close(tag.name().as_ref())?,
                Event::Text(text) => self.text.push_str(&text),
                Event::GeneralRef(name) => self.text.extend(["&", &name, ";"]),
                Event::CData(text) => self.text.push_str(&text.replace('&', "&amp;")),
                Event::Eof => break,
                _ => {}
            }
        }
        if !self.outer.is_empty() {
            let Scope { name, offset, .. } = self.scope;
            self.offset = offset;
            return Err(fault(
                format!("<{name}> is never closed"),
                format!("end it with </{name}>"),
            ));
        }
        self.finish_text();
        Ok(())
    }

    fn content(&mut self) -> &mut Content {
        &mut self.boxes[self.scope.element].content
    }

    fn flush_text(&mut self) -> Result<(), Error> {
        // As in Graphviz, line ends and tabs in the markup are not spaces.
        let written = std::mem::take(&mut self.text).replace(char::is_control, "");
        match &mut self.boxes[self.scope.element].content {
            Content::Text(paragraph) => {
                let text = self.context.names.expand(&written).replace(char::is_control, "");
                paragraph.push(text, &self.scope.style, self.scope.rise);
            }
            _ if written.trim().is_empty() => {}
            Content::Cells(_) => {
                let text = abridged(written.trim(), 60);
                self.context
                    .warnings
                    .add(format!("ignoring \"{text}\", which is in a table but in no <TD>"));
            }
            _ => return Err(crowded()),
        }
        Ok(())
    }

    fn finish_text(&mut self) {
        if let Content::Text(paragraph) = &mut self.boxes[self.scope.element].content {
            paragraph.finish(&self.scope.style);
        }
    }

    fn open(&mut self, start: &BytesStart, is_empty: bool) -> Result<(), Error> {
        let (name, tag) = identify(start.name().as_ref())?;
        self.check_place(name, tag)?;
        let mut attributes = Attributes::of(start)?;
        let mut scope = Scope { name, offset: self.offset, ..self.scope.clone() };
        let font = &mut scope.style.font;
        match tag {
            Tag::Table => {
                (scope.container, scope.element) = (tag, self.add_table(&mut attributes)?)
            }
            Tag::Cell => (scope.container, scope.element) = (tag, self.add_cell(&mut attributes)?),
            Tag::Row => {
                scope.container = tag;
                self.with_grid(Grid::start_row);
            }
            Tag::Font => scope.style = attributes.font(&self.scope.style, self.context)?,
            Tag::Bold => font.bold = true,
            Tag::Italic => font.italic = true,
            Tag::Underline => font.underline = true,
            Tag::Overline => font.overline = true,
            Tag::Strike => font.strike = true,
            Tag::Subscript | Tag::Superscript => {
                scope.rise += font.size * if tag == Tag::Subscript { -0.18 } else { 0.3 };
                font.size *= SCRIPT_SCALE;
            }
            Tag::Break => {
                let anchor = attributes.anchor("ALIGN", self.context);
                self.add_break(anchor, &scope.style)?;
            }
            Tag::Image => self.add_image(&mut attributes)?,
            Tag::RowRule => self.with_grid(Grid::rule_below),
            Tag::ColumnRule => self.with_grid(Grid::rule_beside),
        }
        attributes.warn_of_rest(name, self.context);
        if !is_empty && !tag.is_void() {
            self.outer.push(std::mem::replace(&mut self.scope, scope));
        }
        limits::HTML_DEPTH.check(self.outer.len())
    }

    fn check_place(&self, name: &str, tag: Tag) -> Result<(), Error> {
        let (needed, place) = match tag {
            Tag::Row | Tag::RowRule => (Tag::Table, "directly in a <TABLE>"),
            Tag::Cell | Tag::ColumnRule => (Tag::Row, "directly in a <TR>"),
            _ => (Tag::Cell, "in a <TD>, or outside the table"),
        };
        if self.scope.container == needed {
            return Ok(());
        }
        Err(fault(format!("<{name}> cannot stand here"), format!("it belongs {place}")))
    }

    fn close(&mut self, written: &str) -> Result<(), Error> {
        let (name, tag) = identify(written)?;
        if tag.is_void() {
            return Ok(());
        }
        let Some(outer) = self.outer.pop() else {
            return Err(fault(
                format!("</{name}> closes nothing"),
                format!("remove it, or open <{name}> before it"),
            ));
        };
        let open = self.scope.name;
        if open != name {
            return Err(fault(
                format!("</{name}> comes while <{open}> is open"),
                format!("write </{open}> first"),
            ));
        }
        if tag == Tag::Cell {
            self.finish_text();
        }
        self.scope = outer;
        Ok(())
    }

    fn with_grid(&mut self, change: impl FnOnce(&mut Grid)) {
        if let Content::Cells(grid) = self.content() {
            change(grid);
        }
    }

    /// Gives the open cell a table or an image, in place of the spaces that it may have.
    fn fill_cell(&mut self, content: Content) -> Result<(), Error> {
        match std::mem::replace(self.content(), content) {
            Content::Text(paragraph) if paragraph.is_blank() => Ok(()),
            _ => Err(crowded()),
        }
    }

    fn add_break(&mut self, anchor: Option<Anchor>, style: &TextStyle) -> Result<(), Error> {
        let Content::Text(paragraph) = self.content() else {
            return Err(crowded());
        };
        paragraph.break_line(anchor, style);
        Ok(())
    }

    fn add_image(&mut self, attributes: &mut Attributes) -> Result<(), Error> {
        let Context { images, warnings, owner, .. } = self.context;
        let image = images.find(&attributes.text("SRC").unwrap_or_default(), warnings);
        let scale = attributes.text("SCALE").or(owner.text("imagescale").map(String::from));
        self.fill_cell(Content::Image(image, scale))
    }

    fn add_table(&mut self, attributes: &mut Attributes) -> Result<usize, Error> {
        let index = self.boxes.len();
        self.fill_cell(Content::Table(index))?;
        let mut look = attributes.look(&self.boxes[self.scope.element].look, self.context)?;
        let mut length = |name, default| {
            attributes.whole(name, limits::LENGTH).map(|length| length.unwrap_or(default))
        };
        look.border = length("BORDER", 1.0)?;
        let mut grid = Grid::default();
        grid.spacing = length("CELLSPACING", 2.0)?;
        grid.cell_padding = length("CELLPADDING", 2.0)?;
        grid.cell_border = length("CELLBORDER", look.border)?;
        grid.rules_all_rows = attributes.text("ROWS").is_some();
        grid.rules_all_columns = attributes.text("COLUMNS").is_some();
        self.boxes.push(Element { look, content: Content::Cells(grid), size: Size::ZERO });
        Ok(index)
    }

    fn add_cell(&mut self, attributes: &mut Attributes) -> Result<usize, Error> {
        let index = self.boxes.len();
        let table = &mut self.boxes[self.scope.element];
        let mut look = attributes.look(&table.look, self.context)?;
        look.line_anchor = attributes.anchor("BALIGN", self.context).unwrap_or(Anchor::Middle);
        if let Content::Cells(grid) = &mut table.content {
            look.border = attributes.whole("BORDER", limits::LENGTH)?.unwrap_or(grid.cell_border);
            look.padding =
                attributes.whole("CELLPADDING", limits::LENGTH)?.unwrap_or(grid.cell_padding);
            let mut span = |name| {
                attributes
                    .whole(name, limits::CELL_SPAN)
                    .map(|span| span.unwrap_or(1.0).max(1.0) as usize)
            };
            grid.add(index, span("ROWSPAN")?, span("COLSPAN")?)?;
        }
        // It means nothing on a cell, but Graphviz accepts it there.
        attributes.text("CELLSPACING");
        self.boxes.push(Element::cell(look));
        Ok(index)
    }
}

fn crowded() -> Error {
    fault("a table or an image must stand alone", "give the text beside it a <TD> of its own")
}
