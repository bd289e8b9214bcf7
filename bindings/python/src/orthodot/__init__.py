"""Draws DOT and GraphML graphs, with the command that this package installs.

>>> render("digraph { read -> draw }", "png", engine="grid")[:4]
b'\\x89PNG'
"""

from __future__ import annotations

import functools
import re
import subprocess
import sys
import warnings
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from typing import Union

__all__ = ["Attributes", "DrawingWarning", "Error", "executable", "render"]

Attributes = Mapping[str, Union[str, float, bool]]


class Error(Exception):
    """The graph could not be read or drawn, or an engine or format is unknown."""

    line: int | None
    """The line of the source that is at fault, from 1, where there is one."""
    column: int | None
    """The place in that line, in characters from 1."""

    def __init__(self, message: str) -> None:
        super().__init__(message)
        place = re.search(r"^ +--> .*:(\d+):(\d+)$", message, re.MULTILINE)
        self.line, self.column = map(int, place.groups()) if place else (None, None)


class DrawingWarning(UserWarning):
    """Something could not be drawn as the graph asked."""


def render(
    source: str | bytes,
    format: str = "svg",
    *,
    engine: str | None = None,
    graph_attributes: Attributes | None = None,
    node_attributes: Attributes | None = None,
    edge_attributes: Attributes | None = None,
    safe: bool = False,
    timeout: float | None = None,
) -> bytes:
    """Draws DOT or GraphML, and gives the bytes of a file in `format`.

    The options are the command's -T, -K, -G, -N, -E and --safe. Raises `Error` if there is no
    drawing, and `TimeoutError` after `timeout` seconds. Lesser faults are a `DrawingWarning` each.
    """
    if not isinstance(source, (str, bytes)):
        raise TypeError(f"source must be the text of a graph, not a {type(source).__name__}")
    flags = [_flag("T", format)]
    flags += [] if engine is None else [_flag("K", engine)]
    flags += ["--safe"] if safe else []
    for letter, attributes in zip("GNE", (graph_attributes, node_attributes, edge_attributes)):
        flags += [_flag(letter, f"{name}={_text(v)}") for name, v in (attributes or {}).items()]

    data = source.encode() if isinstance(source, str) else source
    try:
        run = subprocess.run(
            [executable(), *flags], input=data, capture_output=True, timeout=timeout, check=False
        )
    except subprocess.TimeoutExpired:
        raise TimeoutError(f"the graph was not drawn within {timeout} s") from None

    errors = _pass_on_warnings(run.stderr.decode(errors="replace"))
    if run.returncode != 0:
        raise Error("\n".join(errors) or f"orthodot ended with status {run.returncode}")
    # Only an image map of a graph without links is rightly empty.
    if not run.stdout and format != "cmap":
        raise Error("there is no graph")
    return run.stdout


@functools.cache
def executable() -> Path:
    """The `orthodot` command of this installation, whatever `PATH` says."""
    name = "orthodot.exe" if sys.platform == "win32" else "orthodot"
    recorded = [Path(file.locate()) for file in metadata.files("orthodot") or []]
    # `pip install --target` puts it here, and records another place.
    in_target = Path(__file__).parent.parent / "bin" / name
    for path in [in_target, *recorded]:
        if path.name == name and path.is_file():
            return path.resolve()
    raise FileNotFoundError(f"{name} is missing from this installation; install it again")


def _flag(letter: str, value: str) -> str:
    # A bare flag would take the next one for its value.
    if not value:
        raise Error(f"the value for -{letter} is empty")
    return f"-{letter}{value}"


def _text(value: str | float | bool) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _pass_on_warnings(stderr: str) -> list[str]:
    """Issues the command's warnings, and gives its other messages."""
    others = []
    # A message goes on in indented lines.
    for message in re.findall(r"^\S.*(?:\n .*)*", stderr, re.MULTILINE):
        if message.startswith("Warning: "):
            warnings.warn(message.removeprefix("Warning: "), DrawingWarning, stacklevel=3)
        else:
            others.append(message.removeprefix("Error: "))
    return others
