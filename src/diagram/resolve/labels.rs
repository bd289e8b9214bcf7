//! From a label attribute and the font attributes beside it to a measured label.

use super::Resolver;
use crate::diagram::Colour;
use crate::diagram::font::{self, TextStyle};
use crate::diagram::label::escapes::Names;
use crate::diagram::label::{Block, Context, LabelLook};
use crate::diagram::lookup::Lookup;
use crate::error::Error;
use crate::geometry::{Side, Size};
use crate::graph::Value;
use crate::limits;
use crate::model::structure::Title;

/// What a node, a cluster or the graph adds to the size of its label by default.
pub(super) const PADDING: Size = Size::new(16.0, 8.0);

/// The attributes for a font's name, size and colour.
type FontAttributes = [&'static str; 3];
pub(super) const FONT: FontAttributes = ["fontname", "fontsize", "fontcolor"];
pub(super) const END_FONT: FontAttributes = ["labelfontname", "labelfontsize", "labelfontcolor"];

impl Resolver<'_> {
    /// What `attributes` leave open comes from [`FONT`].
    fn text_style(&mut self, of: Lookup, attributes: FontAttributes) -> Result<TextStyle, Error> {
        let [name, size, colour] = attributes;
        let name = of.first(&[name, FONT[0]]).unwrap_or(font::DEFAULT_NAME);
        let mut style = self.typefaces.get(name).cloned().unwrap_or_else(|| {
            let style = TextStyle::new(name);
            self.typefaces.insert(name.into(), style.clone());
            style
        });
        if let Some(size) = of.points(size)?.or(of.points(FONT[1])?) {
            style.font.size = size.max(1.0);
        }
        style.colour = self.colour(of, &[colour, FONT[2]]).unwrap_or(Colour::BLACK);
        Ok(style)
    }

    /// A label that stands free, at its natural size.
    pub(super) fn label(
        &mut self,
        of: Lookup,
        name: &str,
        font: FontAttributes,
        names: Names,
    ) -> Result<Option<LabelLook>, Error> {
        let Some(value) = of.value(name) else {
            return Ok(None);
        };
        let mut label = Block::read(&mut self.context(of, value, font, names)?)?.into_label();
        self.admit(&mut label).map_err(|error| of.blame(name, error))?;
        Ok(Some(label))
    }

    pub(super) fn context<'b>(
        &'b mut self,
        owner: Lookup<'b>,
        value: &'b Value,
        font: FontAttributes,
        names: Names<'b>,
    ) -> Result<Context<'b>, Error> {
        let bytes = names.expanded_length(&value.text);
        let allowed = limits::LABEL_BYTES.check(bytes).and_then(|()| self.usage.spend_text(bytes));
        allowed.map_err(|error| error.at(self.graph.place_of(value, 0)))?;
        Ok(Context {
            owner,
            value,
            names,
            style: self.text_style(owner, font)?,
            images: &mut self.images,
            warnings: self.warnings,
        })
    }

    /// Holds a finished label to the limits, and its links to safe mode.
    pub(super) fn admit(&mut self, label: &mut LabelLook) -> Result<(), Error> {
        // Each link is written out with what it takes from those around it.
        let mut lengths: Vec<usize> = Vec::with_capacity(label.hot_spots.len());
        for spot in &mut label.hot_spots {
            self.vet(&mut spot.link);
            lengths.push(spot.link.length() + spot.outer.map_or(0, |outer| lengths[outer]));
        }
        self.usage.spend_text(lengths.iter().sum())?;
        limits::LENGTH.check_number(label.size.max_side())
    }

    /// The label of the graph or a cluster, which stands at `side` unless `labelloc` says otherwise.
    pub(super) fn title(
        &mut self,
        of: Lookup,
        names: Names,
        side: Side,
    ) -> Result<Option<(Title, LabelLook)>, Error> {
        let Some(label) = self.stacked_labels(of, names)? else {
            return Ok(None);
        };
        let title = Title {
            size: label.size + PADDING,
            side: match of.initial("labelloc") {
                Some('t') => Side::North,
                Some('b') => Side::South,
                _ => side,
            },
            justify: super::body::towards(of.initial("labeljust"), 'l', 'r'),
        };
        Ok(Some((title, label)))
    }
}
