//! The `orthodot` command. It uses only the library's public API, and its `unstable` module.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run(std::env::args_os().collect())
}
