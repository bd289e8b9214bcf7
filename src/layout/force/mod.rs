//! The force engine. Until it is built, the layered engine draws in its place.

mod pivots;
mod springs;
mod start;
mod stress;

pub(crate) use start::place;

use super::Layout;
use crate::diagram::structure::Structure;
use crate::warnings::Warnings;

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    warnings.add("the force engine is not built yet; using dot");
    super::layered::draft(structure, warnings)
}
