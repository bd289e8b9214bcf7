//! The `orthodot` command.

fn main() {}
