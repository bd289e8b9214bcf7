//! The sketch engine. Until it is built, the layered engine draws in its place.

use super::Layout;
use crate::diagram::structure::Structure;
use crate::warnings::Warnings;

pub(super) fn draft(structure: &Structure, warnings: &mut Warnings) -> Layout {
    warnings.add("the sketch engine is not built yet; using dot");
    super::layered::draft(structure, warnings)
}
