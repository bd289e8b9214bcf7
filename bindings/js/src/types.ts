/** DOT or GraphML, as text or as the bytes of a file in any encoding, or a graph as an object. */
export type Input = string | Uint8Array | Graph;

export interface RenderOptions {
  /** One of `formats`: the command's `-T`. The default is `dot`. */
  format?: string;
  /** One of `engines`: the command's `-K`. The default is `dot`. */
  engine?: string;
  /** Measures y from the top in DOT, JSON and plain text: `-y`. */
  yInvert?: boolean;
  /** Accepted and ignored, as the command's `-x` is. */
  reduce?: boolean;
  /** For graphs from strangers: drops images, script links and style sheets: `--safe`. */
  safe?: boolean;
  /** Set over the graph's own: `-G`. */
  graphAttributes?: Attributes;
  /** Set over the graph's top-level defaults for nodes: `-N`. */
  nodeAttributes?: Attributes;
  /** Set over the graph's top-level defaults for edges: `-E`. */
  edgeAttributes?: Attributes;
  /** The images that the graph may name. Nothing is fetched to measure them. */
  images?: ImageSize[];
}

export interface SVGRenderOptions extends Omit<RenderOptions, "format"> {
  /** A `TrustedTypePolicy`, whose `createHTML` gets the SVG before it is parsed. */
  trustedTypePolicy?: object;
}

/** Lengths are in points, unless a string ends in `in`, `px`, `pc`, `pt`, `cm` or `mm`. */
export interface ImageSize {
  /** As the graph writes it. It may be an address. */
  name: string;
  width: string | number;
  height: string | number;
}

export type RenderResult = SuccessResult | FailureResult;
export type MultipleRenderResult = MultipleSuccessResult | FailureResult;

export interface SuccessResult {
  status: "success";
  output: string;
  /** Warnings only. */
  errors: RenderError[];
}

export interface MultipleSuccessResult {
  status: "success";
  output: { [format: string]: string };
  /** Warnings only. */
  errors: RenderError[];
}

export interface FailureResult {
  status: "failure";
  output: undefined;
  errors: RenderError[];
}

export interface RenderError {
  level?: "error" | "warning";
  message: string;
  /** The line of the input that is at fault, from 1, where there is one. */
  line?: number;
  /** The place in that line, in Unicode code points from 1. */
  column?: number;
}

export interface Graph extends Subgraph {
  /** Merges parallel edges. The default is false. */
  strict?: boolean;
  /** The default is true. */
  directed?: boolean;
}

export interface Subgraph {
  /** A subgraph whose name starts with `cluster` is drawn as a box. */
  name?: string;
  graphAttributes?: Attributes;
  nodeAttributes?: Attributes;
  edgeAttributes?: Attributes;
  nodes?: Node[];
  edges?: Edge[];
  subgraphs?: Subgraph[];
}

export interface Node {
  name: string;
  attributes?: Attributes;
}

export interface Edge {
  tail: string;
  head: string;
  attributes?: Attributes;
}

export interface Attributes {
  [name: string]: string | number | boolean | HTMLString;
}

/** An HTML label, without the outer `<` and `>`. */
export interface HTMLString {
  html: string;
}
