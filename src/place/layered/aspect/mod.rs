//! The layered engine, ranked to fit a page.
//!
//! Nachmanson, Robertson and Lee, "Drawing Graphs with GLEE" (2007), section 2. Here are the
//! rankings and their prices. Which is best shows only in a whole drawing, so `layout::aspect`
//! has them routed and compares them.
//!
//! Sizes are in the engine's coordinates: width lies across the flow, and height along it.

mod balance;
mod baseline;
mod page;
mod profile;
mod ranking;
mod search;
#[cfg(test)]
mod tests;
mod trial;
mod wrap;

pub(crate) use baseline::Baseline;
pub(crate) use page::Page;
pub(crate) use profile::{Profile, narrowest};
pub(crate) use trial::{Arrangement, arrange};
pub(crate) use wrap::{Columns, Lanes};
