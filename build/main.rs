//! Links the release command for a quick start on Linux.
//!
//! A documentation build starts it hundreds of times, and loading costs more than a small graph.
//! So it lies at a fixed address, which saves relocating it; its stack, heap and libraries are
//! still placed at random. `RUSTFLAGS=-Crelocation-model=pic` keeps it movable too.

use std::process::{Command, Stdio};

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build");
    if setting("PROFILE") != "release"
        || setting("CARGO_FEATURE_CLI").is_empty()
        || !setting("TARGET").ends_with("linux-gnu")
    {
        return Ok(());
    }
    let mut arguments = vec![format!("-T{}/build/rare.ld", setting("CARGO_MANIFEST_DIR"))];
    if !setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static") {
        // With the unwinder inside, there is one library fewer to load.
        arguments.push("-Wl,--push-state,--whole-archive,-l:libgcc_eh.a,--pop-state".into());
        if !setting("CARGO_ENCODED_RUSTFLAGS").contains("relocation-model") {
            arguments.push("-no-pie".into());
        }
    }
    for argument in arguments {
        if links_with(&argument)? {
            println!("cargo::rustc-link-arg-bins={argument}");
        }
    }
    Ok(())
}

fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_default()
}

/// Tries an argument on an empty program, since not every linker takes it.
fn links_with(argument: &str) -> std::io::Result<bool> {
    let folder = setting("OUT_DIR");
    let source = format!("{folder}/empty.rs");
    std::fs::write(&source, "fn main() {}")?;
    let linker = std::env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}"));
    let status = Command::new(setting("RUSTC"))
        .args([&source, "--out-dir", &folder, "--target", &setting("TARGET")])
        .args(setting("CARGO_ENCODED_RUSTFLAGS").split_terminator('\x1f'))
        .args(linker)
        .arg(format!("-Clink-arg={argument}"))
        .stderr(Stdio::null())
        .status()?;
    Ok(status.success())
}
