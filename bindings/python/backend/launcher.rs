//! `launcher.sh` for Windows, where a caller finds `dot` only as `dot.exe`.

use std::ffi::OsString;
use std::process::{self, Command, ExitStatus};
use std::{env, io};

fn main() {
    let status = start().unwrap_or_else(|error| {
        eprintln!("Error: could not start the orthodot beside this program: {error}");
        process::exit(1)
    });
    process::exit(status.code().unwrap_or(1))
}

fn start() -> io::Result<ExitStatus> {
    let path = env::current_exe()?.canonicalize()?;
    let mut act_as = OsString::from("--act-as=");
    act_as.push(path.file_stem().unwrap_or_default());
    let program = path.with_file_name("orthodot").with_extension(env::consts::EXE_EXTENSION);
    Command::new(program).arg(act_as).args(env::args_os().skip(1)).status()
}
