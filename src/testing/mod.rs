//! What every engine's tests share: seeded graphs and the layout checker.
