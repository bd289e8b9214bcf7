//! Typed access to the attributes of one object.
//!
//! A value that makes no sense counts as absent, as in Graphviz. A number past its limit is an error.

use super::values;
use crate::error::{Error, abridged};
use crate::geometry::{POINTS_PER_INCH, Point, Size};
use crate::graph::{Attributes, Graph, Value};
use crate::limits::{self, Limit};

#[derive(Clone, Copy)]
pub(super) struct Lookup<'a> {
    pub graph: &'a Graph,
    pub attributes: &'a Attributes,
}

impl<'a> Lookup<'a> {
    /// A value that is set and not empty.
    pub(super) fn value(self, name: &str) -> Option<&'a Value> {
        self.attributes.get(name).filter(|value| !value.text.is_empty())
    }

    /// A value that is set on the object itself, and not inherited.
    pub(super) fn own(self, name: &str) -> Option<&'a str> {
        let value = self.value(name)?;
        let mut defaults = self.attributes.defaults();
        let is_inherited = defaults.any(|(_, default)| std::ptr::eq(value, default));
        (!is_inherited).then_some(&value.text)
    }

    pub(super) fn text(self, name: &str) -> Option<&'a str> {
        self.attributes.text(name)
    }

    /// The first of these attributes that is set.
    pub(super) fn first(self, names: &[&str]) -> Option<&'a str> {
        names.iter().find_map(|name| self.text(name))
    }

    pub(super) fn flag(self, name: &str) -> Option<bool> {
        values::boolean(self.text(name)?)
    }

    pub(super) fn is_on(self, name: &str) -> bool {
        self.flag(name) == Some(true)
    }

    pub(super) fn keyword<T: Copy>(self, name: &str, meanings: &[(&str, T)]) -> Option<T> {
        values::keyword(self.text(name)?, meanings)
    }

    /// The letter that stands for the whole value, as `t` does for `top`.
    pub(super) fn initial(self, name: &str) -> Option<char> {
        Some(self.text(name)?.chars().next()?.to_ascii_lowercase())
    }

    /// A number of any sign.
    pub(super) fn signed(self, name: &str, limit: Limit) -> Result<Option<f64>, Error> {
        let number = self.text(name).and_then(values::number);
        number.map(|number| self.within(name, number, limit)).transpose()
    }

    /// A number, raised to 0 if it is negative.
    pub(super) fn number(self, name: &str, limit: Limit) -> Result<Option<f64>, Error> {
        Ok(self.signed(name, limit)?.map(|number| number.max(0.0)))
    }

    /// A number that the graph can set for all its objects.
    pub(super) fn number_or_graphs(self, name: &str, limit: Limit) -> Result<Option<f64>, Error> {
        let attributes = &self.graph.root().attributes;
        match self.number(name, limit)? {
            None => Self { attributes, ..self }.number(name, limit),
            own => Ok(own),
        }
    }

    pub(super) fn count(self, name: &str, limit: Limit) -> Result<Option<u32>, Error> {
        Ok(self.number(name, limit)?.map(|number| number as u32))
    }

    pub(super) fn points(self, name: &str) -> Result<Option<f64>, Error> {
        self.number(name, limits::LENGTH)
    }

    /// A length that is written in inches, in points.
    pub(super) fn inches(self, name: &str) -> Result<Option<f64>, Error> {
        Ok(self.size(name, POINTS_PER_INCH)?.map(|size| size.width))
    }

    /// `x,y`, or one number for both, each worth `unit` points.
    pub(super) fn size(self, name: &str, unit: f64) -> Result<Option<Size>, Error> {
        self.size_within(name, unit, limits::LENGTH)
    }

    pub(super) fn size_within(
        self,
        name: &str,
        unit: f64,
        limit: Limit,
    ) -> Result<Option<Size>, Error> {
        let mut numbers = values::numbers(self.text(name).unwrap_or_default());
        let Some(width) = numbers.next() else {
            return Ok(None);
        };
        let height = numbers.next().unwrap_or(width);
        let length = |number: f64| self.within(name, number * unit, limit);
        Ok(Some(Size::new(length(width)?.max(0.0), length(height)?.max(0.0))))
    }

    pub(super) fn point(self, name: &str) -> Result<Option<Point>, Error> {
        self.point_in(name, self.text(name).unwrap_or_default())
    }

    /// The point with which `text`, a part of the attribute `name`, starts.
    pub(super) fn point_in(self, name: &str, text: &str) -> Result<Option<Point>, Error> {
        let mut numbers = values::numbers(text);
        let (Some(x), Some(y)) = (numbers.next(), numbers.next()) else {
            return Ok(None);
        };
        let coordinate = |number| self.within(name, number, limits::COORDINATE);
        Ok(Some(Point::new(coordinate(x)?, coordinate(y)?)))
    }

    pub(super) fn within(self, name: &str, number: f64, limit: Limit) -> Result<f64, Error> {
        let checked = limit.check_number(number);
        checked.map(|()| number).map_err(|error| self.blame(name, error))
    }

    /// Names an attribute and its place as the cause of an error.
    pub(super) fn blame(self, name: &str, error: Error) -> Error {
        let Some(value) = self.attributes.get(name) else {
            return error;
        };
        error
            .about(format_args!("{name}=\"{}\"", abridged(&value.text, 40)))
            .at(self.graph.place_of(value, 0))
    }
}
