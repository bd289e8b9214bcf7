//! Links the release command at a fixed address on Linux.
//!
//! A documentation build starts the command hundreds of times, and relocating it takes a tenth of
//! the time and memory of a small graph. Its stack, heap and libraries are still placed at random.
//! `RUSTFLAGS=-Crelocation-model=pic` keeps the command itself movable too.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let setting = |name: &str| std::env::var(name).unwrap_or_default();
    let is_chosen = setting("CARGO_ENCODED_RUSTFLAGS").contains("relocation-model");
    let is_static = setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    let is_linux = setting("TARGET").ends_with("linux-gnu");
    if setting("PROFILE") == "release" && is_linux && !is_static && !is_chosen {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
