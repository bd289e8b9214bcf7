//! The attributes of a tag.

use quick_xml::events::BytesStart;

use super::{BoxLook, fault};

use crate::diagram::font::TextStyle;
use crate::diagram::label::{Context, entities};
use crate::diagram::style::Style;
use crate::diagram::{Anchor, Colour, Dash, colour, values};
use crate::error::{Error, abridged};
use crate::geometry::{Size, Vec2};
use crate::limits::{self, Limit};

const ANCHORS: &[(&str, Anchor)] =
    &[("left", Anchor::Start), ("center", Anchor::Middle), ("right", Anchor::End)];

/// `text` leaves it to each line.
const ALIGNMENTS: &[(&str, Option<f64>)] =
    &[("left", Some(-1.0)), ("center", Some(0.0)), ("right", Some(1.0)), ("text", None)];
const LEVELS: &[(&str, f64)] = &[("bottom", -1.0), ("middle", 0.0), ("top", 1.0)];

/// Each attribute is taken out as it is used, so that the unknown ones remain.
pub(super) struct Attributes(Vec<(String, String)>);

impl Attributes {
    pub(super) fn of(tag: &BytesStart) -> Result<Self, Error> {
        let mut pairs = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| {
                fault(
                    "a tag has a malformed attribute",
                    "write attributes as NAME=\"value\", with the quotes",
                )
            })?;
            let name: &str = attribute.key.as_ref();
            pairs.push((name.to_ascii_uppercase(), attribute.value.into_owned()));
            limits::ATTRIBUTES.check(pairs.len())?;
        }
        Ok(Self(pairs))
    }

    /// With its entities still encoded.
    fn raw(&mut self, name: &str) -> Option<String> {
        let index = self.0.iter().position(|(known, _)| known == name)?;
        Some(self.0.remove(index).1).filter(|text| !text.is_empty())
    }

    pub(super) fn text(&mut self, name: &str) -> Option<String> {
        self.raw(name).map(entities::decode)
    }

    /// Fractions are cut off, as in Graphviz.
    pub(super) fn whole(&mut self, name: &str, limit: Limit) -> Result<Option<f64>, Error> {
        Ok(self.number(name, limit)?.map(f64::trunc))
    }

    fn number(&mut self, name: &str, limit: Limit) -> Result<Option<f64>, Error> {
        let Some(number) = self.raw(name).and_then(|text| values::number(&text)) else {
            return Ok(None);
        };
        limit.check_number(number).map_err(|error| error.about(name))?;
        Ok((number >= 0.0).then_some(number))
    }

    fn keyword<T: Copy>(
        &mut self,
        name: &str,
        meanings: &[(&str, T)],
        context: &mut Context,
    ) -> Option<T> {
        let word = self.raw(name)?;
        let meaning = values::keyword(&word, meanings);
        if meaning.is_none() {
            let known: Vec<_> = meanings.iter().map(|&(known, _)| known).collect();
            let (word, known) = (abridged(&word, 60), known.join(", "));
            context.warnings.add(format!("{name}=\"{word}\" is not one of {known}; ignoring it"));
        }
        meaning
    }

    pub(super) fn anchor(&mut self, name: &str, context: &mut Context) -> Option<Anchor> {
        self.keyword(name, ANCHORS, context)
    }

    fn colour(&mut self, context: &mut Context) -> Option<Colour> {
        Some(colour::single(
            &self.text("COLOR")?,
            context.owner.text("colorscheme"),
            context.warnings,
        ))
    }

    pub(super) fn font(
        &mut self,
        outer: &TextStyle,
        context: &mut Context,
    ) -> Result<TextStyle, Error> {
        let mut style =
            self.text("FACE").map_or_else(|| outer.clone(), |face| outer.with_face(&face));
        style.colour = self.colour(context).unwrap_or(outer.colour);
        if let Some(size) = self.number("POINT-SIZE", limits::LENGTH)?.filter(|&size| size > 0.0) {
            style.font.size = size;
        }
        Ok(style)
    }

    /// What tables and cells have in common. `outer` is the box around this one.
    pub(super) fn look(
        &mut self,
        outer: &BoxLook,
        context: &mut Context,
    ) -> Result<BoxLook, Error> {
        let style = Style::parse(&self.text("STYLE").unwrap_or_default(), context.warnings);
        let style = Style { striped: false, wedged: false, ..style };
        let scheme = context.owner.text("colorscheme");
        let bands = self.text("BGCOLOR").map(|text| colour::list(&text, scheme, context.warnings));
        let angle = self.number("GRADIENTANGLE", limits::NUMBER)?.unwrap_or(0.0);
        let align = self.keyword("ALIGN", ALIGNMENTS, context).unwrap_or(Some(0.0));
        let valign = self.keyword("VALIGN", LEVELS, context);
        let fixed = self.keyword("FIXEDSIZE", &[("true", true), ("false", false)], context);
        let sides = self.raw("SIDES").unwrap_or_default().to_ascii_lowercase();
        let sides = ['r', 't', 'l', 'b'].map(|side| sides.contains(side));
        let mut length = |name| self.whole(name, limits::LENGTH).map(Option::unwrap_or_default);
        let least = Size::new(length("WIDTH")?, length("HEIGHT")?);
        let (href, tooltip, title) = (self.raw("HREF"), self.raw("TOOLTIP"), self.raw("TITLE"));
        let (target, names) = (self.raw("TARGET"), context.names);
        let link = names.link([href.as_deref(), tooltip.or(title).as_deref(), target.as_deref()]);
        Ok(BoxLook {
            towards: Vec2::new(align.unwrap_or(0.0), valign.unwrap_or(0.0)),
            justifies_lines: align.is_none(),
            least,
            fixed: fixed == Some(true) && least.min_side() > 0.0,
            filling: style.filling(&bands.unwrap_or_default(), angle),
            dash: style.dash.unwrap_or(Dash::Solid),
            sides: if sides.contains(&true) { sides } else { [true; 4] },
            rounded: style.rounded,
            invisible: style.invisible || outer.invisible,
            port: self.text("PORT"),
            id: self.raw("ID").map(|id| names.expand(&id)),
            link,
            ..BoxLook::bare(self.colour(context).unwrap_or(outer.colour))
        })
    }

    pub(super) fn warn_of_rest(self, tag: &str, context: &mut Context) {
        for (name, _) in self.0 {
            context
                .warnings
                .add(format!("<{tag}> has no attribute {}; ignoring it", abridged(&name, 60)));
        }
    }
}
