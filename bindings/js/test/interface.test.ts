import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import type * as Theirs from "@viz-js/viz";
import * as orthodot from "orthodot";

const viz = await orthodot.instance();

function errorOf(input: orthodot.Input, options?: orthodot.RenderOptions): orthodot.RenderError {
  const { status, output, errors } = viz.render(input, options);
  assert.deepEqual([status, output], ["failure", undefined]);
  const error = errors.find(({ level }) => level === "error");
  assert.ok(error);
  return error;
}

test("it stands in for @viz-js/viz, by import and by require", async () => {
  const require = createRequire(import.meta.url);
  const ours: (typeof Theirs)[] = [orthodot, require("orthodot")];
  const theirs = await import("@viz-js/viz");
  const members = async (module: typeof Theirs): Promise<string[]> => [
    ...Object.keys(module),
    ...Object.getOwnPropertyNames(Object.getPrototypeOf(await module.instance())),
  ];
  for (const module of ours) {
    const offered = await members(module);
    for (const name of await members(theirs)) assert.ok(offered.includes(name), name);
    assert.match((await module.instance()).renderString("graph { a }"), /pos="27,18"/);
  }
});

test("every listed engine and format works", () => {
  assert.ok(viz.engines.includes("grid") && viz.formats.includes("graphml"));
  const graph = 'graph { a [pos="0,0"] b [pos="90,90"] a -- b }';
  for (const engine of viz.engines) {
    const { output } = viz.renderFormats(graph, viz.formats, { engine });
    assert.deepEqual(Object.keys(output ?? {}), viz.formats, engine);
    assert.equal(output?.svg, viz.renderString(graph, { engine, format: "svg" }));
  }
  assert.equal((viz.renderJSON("graph G {}") as { name: string }).name, "G");
});

test("bad input is a failed result, and the instance goes on", () => {
  const { message, line, column } = errorOf("digraph {\n  a -> ;\n}");
  assert.match(message, /syntax error in line 2/);
  assert.deepEqual([line, column], [2, 8]);
  assert.match(errorOf("").message, /no graph/);
  assert.match(errorOf("<graphml><graph>").message, /graph/);
  assert.match(errorOf(Uint8Array.of(0x89, 0x50, 0x4e, 0x47)).message, /PNG/);
  assert.match(errorOf("graph { a [width=99999999] }").message, /limit/);
  assert.match(errorOf("graph {}", { engine: "spring" }).message, /"spring".*grid/);
  assert.match(errorOf("graph {}", { format: "svgz" }).message, /"svgz".*svg/);
  assert.throws(() => viz.renderString("graph {"), /syntax error/);
  assert.equal(viz.render("graph { a }").status, "success");
});

test("a trap is a failed result, and the instance goes on", async (context) => {
  const { instantiate } = WebAssembly;
  context.mock.method(WebAssembly, "instantiate", async (module: WebAssembly.Module) => {
    const { exports } = await instantiate(module);
    const reserve = exports.reserve as (length: number) => number;
    return { exports: { ...exports, reserve: () => reserve(2 ** 32 - 1) } };
  });
  const doomed = await orthodot.instance();
  assert.match(doomed.render("graph { a }").errors[0]?.message ?? "", /the drawing stopped/);
  assert.equal(doomed.renderString("graph { a }"), viz.renderString("graph { a }"));
});

test("the deepest nesting that is allowed fits the stack", () => {
  const nest = (open: string, close: string, depth: number): string =>
    `${open.repeat(depth)}a${close.repeat(depth)}`;
  for (const body of [
    nest("{", "}", 999),
    `a [shape=record label="${nest("{", "}", 99)}"]`,
    `a [label=<${nest("<table><tr><td>", "</td></tr></table>", 66)}>]`,
  ]) {
    assert.deepEqual(viz.render(`graph { ${body} }`, { format: "svg" }).errors, []);
  }
});

test("values of the wrong type throw", () => {
  const image = { name: "a.png", width: "3 furlongs", height: 1 };
  for (const [input, options] of [
    [undefined, {}],
    [new ArrayBuffer(4), {}],
    [{ nodes: [{}] }, {}],
    ["graph {}", { nodeAttributes: { label: {} } }],
    ["graph {}", { images: [image] }],
  ]) {
    assert.throws(() => viz.render(input as never, options as never), TypeError);
  }
});

test("warnings come with the drawing", () => {
  for (const [input, warning] of [
    ["graph { a [color=blurple] }", /blurple/],
    ["graph { a } graph { b }", /only the first of 2/],
    ["graph { a } graph {", /syntax error/],
  ] as const) {
    const { status, errors } = viz.render(input);
    assert.deepEqual([status, errors[0]?.level], ["success", "warning"]);
    assert.match(errors[0]?.message ?? "", warning);
  }
});

test("a graph object draws as its DOT does", () => {
  const graph: Theirs.Graph = {
    name: "G",
    strict: true,
    directed: false,
    graphAttributes: { rankdir: "LR" },
    nodeAttributes: { shape: "box", width: 1.5, fixedsize: true },
    nodes: [
      { name: 'say "é"', attributes: { label: { html: "<b>x</b>" } } },
      { name: "node", attributes: { label: "one\\ntwo\\" } },
    ],
    edges: [
      { tail: "a", head: "b" },
      { tail: "b", head: "a", attributes: { color: "red" } },
    ],
    subgraphs: [
      { name: "cluster_1", subgraphs: [{ name: "cluster_2", nodes: [{ name: "c" }] }] },
      { nodeAttributes: { color: "blue" }, nodes: [{ name: "d" }] },
    ],
  };
  const dot = String.raw`strict graph G { rankdir=LR node [shape=box width=1.5 fixedsize=true]
    "say \"é\"" [label=<<b>x</b>>] "node" [label="one\ntwo\\"] a -- b [color=red]
    subgraph cluster_1 { subgraph cluster_2 { c } } { node [color=blue] d } }`;
  const options = { format: "svg" };
  assert.equal(viz.renderString(graph, options), viz.renderString(dot, options));

  const label = { html: "x> ] evil [label=<y" };
  assert.match(errorOf({ nodes: [{ name: "a", attributes: { label } }] }).message, /unpaired/);
  graph.subgraphs?.push(graph);
  assert.match(errorOf(graph).message, /contains itself/);
});

test("options set attributes and declare images", () => {
  const html = (text: string): orthodot.Attributes => ({ label: { html: `<b>${text}</b>` } });
  const svg = viz.renderString('graph { a [image="https://example.org/a.png"] a -- b }', {
    format: "svg",
    graphAttributes: html("whole"),
    nodeAttributes: { ...html("part"), shape: "box" },
    edgeAttributes: html("tie"),
    images: [{ name: "https://example.org/a.png", width: "2in", height: 100 }],
  });
  for (const text of ["whole", "part", "tie"]) assert.match(svg, RegExp(`"bold"[^>]*>${text}<`));
  assert.match(svg, /href="https:\/\/example.org\/a.png"[^>]* width="144" height="100"/);
});
