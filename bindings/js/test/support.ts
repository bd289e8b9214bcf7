import { readdirSync } from "node:fs";
import { join } from "node:path";

/** A setting that `.ci/packages` gives the tests. */
export function setting(name: string): string {
  const value = process.env[name];
  if (value === undefined) throw new Error(`set ${name}: see docs/javascript.md`);
  return value;
}

export function graphFiles(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => /\.(gv|dot|graphml)$/.test(name));
  if (names.length === 0) throw new Error(`${folder} holds no graphs`);
  return names.sort().map((name) => join(folder, name));
}
