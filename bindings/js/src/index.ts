import { BadGraph } from "./dot.js";
import { compile, type ReplyRecord, Runner, valuesOf } from "./module.js";
import { isSource, request } from "./request.js";
import type {
  Input,
  MultipleRenderResult,
  RenderError,
  RenderOptions,
  RenderResult,
  SVGRenderOptions,
} from "./types.js";

export type * from "./types.js";
export type { Viz };

/** What the module said of itself when the package was built. */
declare const BUILT: { version: string; engines: string[]; formats: string[] };

/** The version of orthodot. */
export const version: string = BUILT.version;
/** The version of Graphviz that the command's `-V` claims, for callers that choose by it. */
export const graphvizVersion: string = "2.50.0";
/** The names that the option `engine` takes. */
export const engines: string[] = BUILT.engines;
/** The names that the option `format` takes. */
export const formats: string[] = BUILT.formats;

/** Prepares a renderer. One serves any number of graphs. */
export async function instance(): Promise<Viz> {
  const module = await compile();
  return new Viz(new Runner(module, await WebAssembly.instantiate(module)));
}

/** Draws graphs, synchronously. {@link instance} makes one. */
class Viz {
  private readonly runner: Runner;

  /** @internal */
  constructor(runner: Runner) {
    this.runner = runner;
  }

  get graphvizVersion(): string {
    return graphvizVersion;
  }

  get engines(): string[] {
    return [...engines];
  }

  get formats(): string[] {
    return [...formats];
  }

  /** A bad graph, engine or format gives a failed result. Only a value of a wrong type throws. */
  render(input: Input, options: RenderOptions = {}): RenderResult {
    const format = options.format ?? "dot";
    const result = this.renderFormats(input, [format], options);
    if (result.status === "failure") return result;
    return { ...result, output: result.output[format] as string };
  }

  /** Lays the graph out once, and writes it in each format. */
  renderFormats(
    input: Input,
    formats: string[],
    options: RenderOptions = {},
  ): MultipleRenderResult {
    let reply: ReplyRecord[];
    try {
      reply = this.runner.call("render", request(input, formats, options));
    } catch (error) {
      if (!(error instanceof BadGraph)) throw error;
      reply = [["error", error.message]];
    }
    const errors = reply.flatMap((record) => renderError(record, isSource(input)) ?? []);
    if (errors.some(({ level }) => level === "error")) {
      return { status: "failure", output: undefined, errors };
    }
    const texts = valuesOf(reply, "output");
    const output = Object.fromEntries(texts.map((text, index) => [formats[index], text]));
    return { status: "success", output, errors };
  }

  /** The output alone. Throws if there is none. */
  renderString(input: Input, options: RenderOptions = {}): string {
    const result = this.render(input, options);
    if (result.status === "success") return result.output;
    throw new Error(result.errors.find(({ level }) => level === "error")?.message);
  }

  /** The drawing as an element for a page. Needs `DOMParser`, and throws if there is no drawing. */
  renderSVGElement(input: Input, options: SVGRenderOptions = {}): SVGSVGElement {
    const svg = this.renderString(input, { ...options, format: "svg" });
    const policy = options.trustedTypePolicy as { createHTML(text: string): string } | undefined;
    const parsed = new DOMParser().parseFromString(policy?.createHTML(svg) ?? svg, "image/svg+xml");
    return parsed.documentElement as unknown as SVGSVGElement;
  }

  /** The format `json`, parsed. Throws if there is no drawing. */
  renderJSON(input: Input, options: RenderOptions = {}): object {
    return JSON.parse(this.renderString(input, { ...options, format: "json" }));
  }
}

function renderError(record: ReplyRecord, hasLines: boolean): RenderError | undefined {
  const [level, message = "", line, column] = record;
  if (level !== "error" && level !== "warning") return undefined;
  const place = hasLines && Number(line) > 0 && { line: Number(line), column: Number(column) };
  return { level, message, ...place };
}
