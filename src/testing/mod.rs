//! What every engine's tests share: seeded graphs and the layout checker.

pub(crate) mod check;
mod families;
mod nasty;

pub(crate) use families::Family;
pub(crate) use nasty::nasty;
