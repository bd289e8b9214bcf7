//! Engines and formats from their names.

use std::str::FromStr;

use crate::error::{Error, ErrorKind, abridged};
use crate::model::options::Engine;
use crate::write::Format;

/// As [`Engine::from_name`], with an error that lists the names.
impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::from_name(name).ok_or_else(|| unknown("engine", name, Self::names()))
    }
}

/// As [`Format::from_name`], with an error that lists the names.
impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::from_name(name).ok_or_else(|| unknown("format", name, Self::names()))
    }
}

fn unknown(kind: &str, name: &str, known: impl Iterator<Item = &'static str>) -> Error {
    let error = Error::new(ErrorKind::Value, format!("unknown {kind} \"{}\"", abridged(name, 60)));
    error.with_hint(format!("use one of: {}", known.collect::<Vec<_>>().join(" ")))
}
