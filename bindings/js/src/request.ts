// Input and options as the module's records. Values of the wrong type throw here.

import { entries, toDot } from "./dot.js";
import type { RequestRecord } from "./module.js";
import type { ImageSize, Input, RenderOptions } from "./types.js";

const POINTS_PER_UNIT = new Map([
  ["", 1],
  ["pt", 1],
  ["px", 0.75],
  ["pc", 12],
  ["in", 72],
  ["cm", 72 / 2.54],
  ["mm", 72 / 25.4],
]);

export function request(input: Input, formats: string[], options: RenderOptions): RequestRecord[] {
  const records: RequestRecord[] = [
    ["input", source(input)],
    ["engine", String(options.engine ?? "dot")],
    ...formats.map((format) => ["format", String(format)]),
    ...(options.images ?? []).map(image),
  ];
  for (const flag of ["yInvert", "safe"] as const) {
    if (options[flag]) records.push([flag]);
  }
  for (const kind of ["graph", "node", "edge"] as const) {
    for (const [name, value] of entries(options[`${kind}Attributes`])) {
      const fields = typeof value === "string" ? [value] : [value.html, "html"];
      records.push([kind, name, ...fields]);
    }
  }
  return records;
}

/** Whether the lines of the input are the caller's own, and so worth pointing at. */
export function isSource(input: Input): input is string | Uint8Array {
  return typeof input === "string" || ArrayBuffer.isView(input);
}

function source(input: Input): string | Uint8Array {
  if (isSource(input)) return input;
  // An array, an `ArrayBuffer` or a promise would otherwise pass for an empty graph.
  if (Object.prototype.toString.call(input) === "[object Object]") return toDot(input);
  throw new TypeError("input must be a string, a Uint8Array or a graph object");
}

function image({ name, width, height }: ImageSize): RequestRecord {
  if (typeof name !== "string") throw new TypeError("an image's name must be a string");
  const points = (length: string | number): string => {
    const [, number, unit = ""] = /^(\d+\.?\d*|\.\d+)\s*(\w*)$/.exec(String(length).trim()) ?? [];
    const value = Number(number) * (POINTS_PER_UNIT.get(unit) ?? Number.NaN);
    if (Number.isNaN(value)) throw new TypeError(`image "${name}": ${length} is not a length`);
    return String(value);
  };
  return ["image", name, points(width), points(height)];
}
