"""Tests the wheel, as installed in the virtual environment that runs this file."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import unittest
from importlib import metadata
from pathlib import Path

import orthodot

BIN = Path(sys.executable).parent
GRAPH = "digraph { größe -> b -> c -> größe }"


def output(*command: str | Path, text: str = GRAPH) -> bytes:
    return subprocess.run(command, input=text.encode(), capture_output=True, check=True).stdout


class Programs(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory(suffix=" with spaces")
        self.addCleanup(folder.cleanup)
        self.scratch = Path(folder.name)

    def test_every_name_acts_as_its_link_does(self) -> None:
        output(BIN / "orthodot", "--install-links", self.scratch)
        links = list(self.scratch.iterdir())
        self.assertIn("dot", [link.stem for link in links])
        for link in links:
            runs = [
                subprocess.run([path], input=GRAPH.encode(), capture_output=True, check=False)
                for path in (link, BIN / link.name)
            ]
            first, second = ((run.returncode, run.stdout, run.stderr) for run in runs)
            self.assertEqual(first, second, link.name)

    @unittest.skipIf(sys.platform == "win32", "symbolic links need a privilege")
    def test_a_name_works_through_a_link_from_elsewhere(self) -> None:
        (self.scratch / "circo").symlink_to(BIN / "circo")
        self.assertEqual(output(self.scratch / "circo"), output(BIN / "orthodot", "-Kcirco"))

    def test_the_environment_holds_it_all_and_the_program_once(self) -> None:
        paths = [Path(file.locate()).resolve() for file in metadata.files("orthodot") or []]
        self.assertTrue(all(Path(sys.prefix).resolve() in path.parents for path in paths))
        size = sum(path.stat().st_size for path in paths)
        self.assertLess(size, 2 * orthodot.executable().stat().st_size)

    def test_each_tag_names_one_platform(self) -> None:
        wheel = metadata.distribution("orthodot").read_text("WHEEL") or ""
        self.assertRegex(wheel, r"(\nTag: py3-none-\w+)+\s*$")


class Module(unittest.TestCase):
    def test_it_gives_the_bytes_of_the_command(self) -> None:
        self.assertEqual(orthodot.render(GRAPH), output(BIN / "dot", "-Tsvg"))
        drawn = orthodot.render(
            GRAPH.encode("utf-16"),
            "png",
            engine="grid",
            graph_attributes={"label": "a = b"},
            node_attributes={"width": 1.5, "regular": True},
            edge_attributes={"color": "red"},
        )
        flags = ["-Kgrid", "-Glabel=a = b", "-Nwidth=1.5", "-Nregular=true", "-Ecolor=red"]
        self.assertEqual(drawn, output(BIN / "dot", "-Tpng", *flags))

    def test_an_error_has_its_place(self) -> None:
        with self.assertRaisesRegex(orthodot.Error, "syntax error in line 2") as caught:
            orthodot.render("digraph {\n  a -> ;\n}")
        self.assertEqual((caught.exception.line, caught.exception.column), (2, 8))

    def test_other_failures_say_why(self) -> None:
        for source, format, engine, cause in [
            ("", "svg", None, "no graph"),
            (GRAPH, "doc", None, '"doc" not recognized'),
            (GRAPH, "svg", "spring", '"spring" not recognized'),
            (GRAPH, "", None, "empty"),
        ]:
            with self.assertRaisesRegex(orthodot.Error, cause):
                orthodot.render(source, format, engine=engine)

    def test_a_lesser_fault_is_a_warning_at_the_call(self) -> None:
        with self.assertWarnsRegex(orthodot.DrawingWarning, "blurple") as caught:
            self.assertIn(b"<svg", orthodot.render("graph { a [color=blurple] }"))
        self.assertEqual(caught.filename, __file__)

    def test_safe_mode_and_the_timeout_hold(self) -> None:
        source = 'graph { a [URL="javascript:go()"] }'
        self.assertIn(b"javascript", orthodot.render(source))
        with self.assertWarns(orthodot.DrawingWarning):
            self.assertNotIn(b"javascript", orthodot.render(source, safe=True))
        with self.assertRaises(TimeoutError):
            orthodot.render(GRAPH, timeout=0)


if __name__ == "__main__":
    unittest.main()
