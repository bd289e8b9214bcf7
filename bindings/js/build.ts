// Builds the package into dist/, and the playground into playground/dist/.
// ORTHODOT_PROFILE names another Cargo profile than `wasm`.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { type BuildOptions, buildSync } from "esbuild";
import { Runner, valuesOf } from "./src/module.js";

const ROOT = "../..";
const LICENCES = ["LICENSE-MIT", "LICENSE-APACHE", "src/diagram/colour/LICENSE-ColorBrewer"];

process.chdir(dirname(fileURLToPath(import.meta.url)));
buildPackage(buildModule(process.env.ORTHODOT_PROFILE ?? "wasm"));
buildPlayground();
console.error(`dist/orthodot.js is ${gzipSync(read("dist/orthodot.js")).length} bytes gzipped`);

function buildModule(profile: string): Buffer<ArrayBuffer> {
  const flags = "--locked --package=orthodot-wasm --target=wasm32-unknown-unknown".split(" ");
  const messages = execFileSync(
    "cargo",
    ["build", ...flags, `--profile=${profile}`, "--message-format=json-render-diagnostics"],
    { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: 1 << 28 },
  );
  const lines = messages.trim().split("\n");
  const files: string[] = lines.flatMap((line) => JSON.parse(line).filenames ?? []);
  const path = files.find((file) => file.endsWith(".wasm"));
  if (path === undefined) throw new Error("cargo built no WebAssembly module");
  return readFileSync(path);
}

function buildPackage(wasm: Buffer<ArrayBuffer>): void {
  const described = new Runner(new WebAssembly.Module(wasm)).call("describe");
  const define = {
    PACKED_MODULE: JSON.stringify(gzipSync(wasm, { level: 9 }).toString("base64")),
    BUILT: JSON.stringify({
      version: JSON.parse(read("package.json")).version,
      engines: valuesOf(described, "engine"),
      formats: valuesOf(described, "format"),
    }),
  };
  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  const entry = "src/index.ts";
  writeFileSync("dist/orthodot.js", bundle(entry, { define, format: "esm" }));
  writeFileSync("dist/orthodot.cjs", bundle(entry, { define, format: "cjs", platform: "node" }));
  writeFileSync("dist/orthodot-global.js", bundle(entry, { define, globalName: "Viz" }));

  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "src"], {
    stdio: "inherit",
  });
  // TypeScript tells the two kinds of module apart by the nearest package.json.
  cpSync("dist/types", "dist/types-cjs", { recursive: true });
  writeFileSync("dist/types-cjs/package.json", '{ "type": "commonjs" }\n');
  for (const path of LICENCES) cpSync(`${ROOT}/${path}`, `dist/${path.split("/").pop()}`);
}

/** One file, whose policy lets only its own script and style run, and lets nothing be fetched. */
function buildPlayground(): void {
  const define = {
    WORKER_SOURCE: JSON.stringify(bundle("playground/worker.ts")),
    SAMPLE: JSON.stringify(read(`${ROOT}/samples/services.gv`)),
  };
  const script = bundle("playground/main.ts", { define });
  const style = bundle("playground/style.css");
  const hash = (text: string): string => createHash("sha256").update(text).digest("base64");
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${hash(script)}' 'wasm-unsafe-eval'`,
    `style-src 'sha256-${hash(style)}'`,
    "worker-src blob:",
    "img-src blob: data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const page = read("playground/index.html")
    .replace("default-src 'none'", policy.join("; "))
    .replace('<link rel="stylesheet" href="style.css">', () => `<style>${style}</style>`)
    .replace('<script src="main.ts"></script>', () => `<script>${script}</script>`);
  mkdirSync("playground/dist", { recursive: true });
  writeFileSync("playground/dist/index.html", page);
}

function bundle(entry: string, options: BuildOptions = {}): string {
  const fixed = { entryPoints: [entry], bundle: true, target: "es2022", write: false };
  const { outputFiles = [] } = buildSync<BuildOptions>({ ...options, ...fixed });
  return outputFiles.map((file) => file.text).join("");
}

function read(path: string): string {
  return readFileSync(path, "utf8");
}
