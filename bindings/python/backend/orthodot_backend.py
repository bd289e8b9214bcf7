"""Builds with maturin, and adds a launcher to the wheel for each of Graphviz's program names.

A wheel can hold no links, a copy of the program for each name would make it many times as large,
and a Python entry point would take several times as long to start as a small graph takes to draw.

The setting `portable=true` makes a wheel for other machines, with the C library linked in.
"""

from __future__ import annotations

import base64
import hashlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from copy import copy
from pathlib import Path, PurePosixPath
from typing import Any
from zipfile import ZipFile, ZipInfo

import maturin

Files = dict[ZipInfo, bytes]

HERE = Path(__file__).parent
STATIC = "-Ctarget-feature=+crt-static"
# Not the default, since some distributions install their C library without its static archive.
PORTABLE_ARGUMENTS = {
    "linux": ["--compatibility", "manylinux2014", "--", STATIC],
    "win32": ["--", STATIC],
}

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"

build_sdist = maturin.build_sdist
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist
get_requires_for_build_wheel = maturin.get_requires_for_build_wheel
prepare_metadata_for_build_wheel = maturin.prepare_metadata_for_build_wheel


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, Any] | None = None,
    metadata_directory: str | None = None,
) -> str:
    is_portable = (config_settings or {}).get("portable") == "true"
    arguments = maturin.get_maturin_pep517_args(config_settings)
    if is_portable:
        arguments = [*arguments, *PORTABLE_ARGUMENTS.get(sys.platform, [])]
    with tempfile.TemporaryDirectory(dir=wheel_directory) as scratch:
        name = maturin.build_wheel(scratch, {"maturin.build-args": arguments}, metadata_directory)
        with ZipFile(Path(scratch, name)) as wheel:
            files = {entry: wheel.read(entry) for entry in wheel.infolist()}
        add_launchers(files, Path(scratch))
    if is_portable and sys.platform == "linux":
        name = add_musl_tag(files, name)
    write_wheel(files, Path(wheel_directory, name))
    return name


def find(files: Files, part_of_path: str) -> ZipInfo:
    (entry,) = (entry for entry in files if part_of_path in entry.filename)
    return entry


def add_launchers(files: Files, scratch: Path) -> None:
    program = find(files, ".data/scripts/")
    place = PurePosixPath(program.filename)
    launcher = compiled_launcher(scratch) if sys.platform == "win32" else script_launcher()
    for name in program_names(files[program], scratch / place.name):
        entry = copy(program)
        entry.filename = str(place.with_name(name))
        files[entry] = launcher


def add_musl_tag(files: Files, name: str) -> str:
    """A static program suits musl too, which maturin will not say of one built for glibc."""
    machine = name.partition("manylinux2014_")[2].partition(".")[0]
    platform = f"musllinux_1_1_{machine}"
    entry = find(files, ".dist-info/WHEEL")
    files[entry] = files[entry].rstrip() + f"\nTag: py3-none-{platform}\n".encode()
    return f"{name.removesuffix('.whl')}.{platform}.whl"


def write_wheel(files: Files, path: Path) -> None:
    record = find(files, ".dist-info/RECORD")
    rows = []
    with ZipFile(path, "w") as wheel:
        for entry, content in files.items():
            if entry is not record:
                wheel.writestr(entry, content)
                digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
                rows.append(f"{entry.filename},sha256={digest.decode()},{len(content)}\n")
        wheel.writestr(record, "".join(rows) + f"{record.filename},,\n")


def program_names(program: bytes, path: Path) -> list[str]:
    """Asks the program itself, so that there is no second list to keep."""
    path.write_bytes(program)
    path.chmod(0o755)
    links = path.with_name("links")
    subprocess.run([path, "--install-links", links], check=True, stdout=subprocess.DEVNULL)
    return sorted(link.name for link in links.iterdir())


def script_launcher() -> bytes:
    # As text, in case Git has checked it out with Windows's line ends.
    return (HERE / "launcher.sh").read_text().encode()


def compiled_launcher(scratch: Path) -> bytes:
    path = scratch / "launcher.exe"
    flags = ["--edition=2024", "-Copt-level=z", "-Clto", "-Cpanic=abort", "-Cstrip=symbols"]
    subprocess.run(["rustc", *flags, STATIC, HERE / "launcher.rs", "-o", path], check=True)
    return path.read_bytes()
