// The package against the command, ORTHODOT_COMMAND. ORTHODOT_CORPUS may name more graphs.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { test } from "node:test";
import { promisify } from "node:util";
import { graphvizVersion, instance, type RenderOptions, version } from "orthodot";
import { graphFiles, setting } from "./support.js";

const viz = await instance();
const samples = graphFiles(setting("ORTHODOT_SAMPLES"));
const corpus = process.env.ORTHODOT_CORPUS;

const STYLES: [string[], RenderOptions][] = [
  [["-Gsplines=ortho"], { graphAttributes: { splines: "ortho" } }],
  [["-Kgrid", "-Gsplines=line"], { engine: "grid", graphAttributes: { splines: "line" } }],
  [
    ["-y", "--safe", "-Nshape=box"],
    { yInvert: true, safe: true, nodeAttributes: { shape: "box" } },
  ],
  ...viz.engines
    .filter((engine) => !/^(dot|sfdp|nop.?)$/.test(engine))
    .map((engine): [string[], RenderOptions] => [[`-K${engine}`], { engine }]),
];

function command(flags: string[]): Promise<{ stdout: string; stderr: string }> {
  // Away from the graphs, the command finds no images, as the package finds none.
  const options = { cwd: tmpdir(), maxBuffer: 1 << 30 };
  return promisify(execFile)(setting("ORTHODOT_COMMAND"), flags, options);
}

async function differs(
  file: string,
  formats: string[],
  [flags, options]: [string[], RenderOptions],
): Promise<string[]> {
  const expected = command([...flags, ...formats.map((format) => `-T${format}`), file]);
  const { output, errors } = viz.renderFormats(readFileSync(file), formats, options);
  const isSame = Object.values(output ?? {}).join("") === (await expected).stdout;
  return isSame ? [] : [[file, ...flags, ...errors.map(({ message }) => message)].join(" ")];
}

test("the versions are the command's", async () => {
  const { stderr } = await command(["-V"]);
  assert.equal(stderr.trim(), `dot - graphviz version ${graphvizVersion} (orthodot ${version})`);
});

test("the samples have the command's bytes in every format and with every engine", async () => {
  const different: string[] = [];
  for (const file of samples) {
    different.push(...(await differs(file, viz.formats, [[], {}])));
    for (const style of STYLES) different.push(...(await differs(file, ["svg", "dot"], style)));
  }
  assert.deepEqual(different, []);
});

test("the corpus has the command's bytes", { skip: !corpus && "no ORTHODOT_CORPUS" }, async () => {
  const styles = process.env.ORTHODOT_EVERY_ENGINE ? STYLES : [];
  const different: string[] = [];
  for (const file of graphFiles(corpus ?? "")) {
    different.push(...(await differs(file, ["svg", "dot"], [[], {}])));
    for (const style of styles) different.push(...(await differs(file, ["svg", "dot"], style)));
  }
  assert.deepEqual(different, []);
});
