// A graph object as DOT, so that both kinds of input go through one reader.

import type { Attributes, Graph, HTMLString, Subgraph } from "./types.js";

/** A graph object of the right types that no DOT can stand for. */
export class BadGraph extends Error {}

export function toDot(graph: Graph): string {
  const directed = graph.directed ?? true;
  const kind = `${graph.strict ? "strict " : ""}${directed ? "digraph" : "graph"}`;
  const lines: string[] = [];
  // A stack and not recursion, so that deep nesting meets the reader's limit and its message.
  const open = new Set<Subgraph>();
  const pending: { part: Subgraph; keyword: string | undefined }[] = [
    { part: graph, keyword: kind },
  ];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { part, keyword } = next;
    if (keyword === undefined) {
      open.delete(part);
      lines.push("}");
      continue;
    }
    if (open.has(part)) throw new BadGraph("a subgraph contains itself");
    open.add(part);
    lines.push(`${keyword} ${part.name === undefined ? "" : name(part.name, "a graph's name")} {`);
    lines.push(statements(part, directed ? "->" : "--"));
    pending.push({ part, keyword: undefined });
    for (const child of [...(part.subgraphs ?? [])].reverse()) {
      pending.push({ part: child, keyword: "subgraph" });
    }
  }
  return lines.join("\n");
}

function statements(part: Subgraph, operator: string): string {
  const defaults = [
    `graph ${list(part.graphAttributes)}`,
    `node ${list(part.nodeAttributes)}`,
    `edge ${list(part.edgeAttributes)}`,
  ];
  const nodes = (part.nodes ?? []).map(
    (node) => `${name(node.name, "a node's name")} ${list(node.attributes)}`,
  );
  const edges = (part.edges ?? []).map((edge) => {
    const ends = [name(edge.tail, "an edge's tail"), name(edge.head, "an edge's head")];
    return `${ends.join(operator)} ${list(edge.attributes)}`;
  });
  return [...defaults, ...nodes, ...edges].join("\n");
}

function list(attributes: Attributes | undefined): string {
  const pairs = entries(attributes).map(
    ([key, value]) => `${quoted(key)}=${typeof value === "string" ? quoted(value) : html(value)}`,
  );
  return `[${pairs.join(" ")}]`;
}

/** The attributes that have a value, with numbers and booleans as text. */
export function entries(attributes: Attributes | undefined): [string, string | HTMLString][] {
  const given = Object.entries(attributes ?? {}).filter(([, value]) => value != null);
  return given.map(([key, value]) => {
    if (typeof value !== "object") return [key, String(value)];
    if (typeof value.html === "string") return [key, value];
    throw new TypeError(`attribute "${key}" must be a string, a number, a boolean or { html }`);
  });
}

function name(value: unknown, what: string): string {
  if (typeof value === "string" || typeof value === "number") return quoted(String(value));
  throw new TypeError(`${what} must be a string`);
}

/** DOT has no lone backslash before a quote, a line break or the end. Two draw the same. */
function quoted(text: string): string {
  const escaped = text.replace(/\\[^"\r\n]|["\\]/g, (found) =>
    found.length === 1 ? `\\${found}` : found,
  );
  return `"${escaped}"`;
}

/** Unpaired brackets would end the label early, and the rest would be read as DOT. */
function html({ html: markup }: HTMLString): string {
  let depth = 0;
  for (const character of markup) {
    if (character === "<") depth += 1;
    if (character === ">") depth -= 1;
    if (depth < 0) break;
  }
  if (depth !== 0) {
    throw new BadGraph(`an HTML label has an unpaired < or >: ${markup.slice(0, 70)}`);
  }
  return `<${markup}>`;
}
