// The page's state in the fragment of its address, which browsers send to no server.

/** A short link can unpack to a thousand times its length. */
export const MOST_BYTES = 4 << 20;

export interface State {
  text: string;
  engines: string[];
}

export async function toFragment({ text, engines }: State): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const graph = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#engines=${engines.join(",")}&graph=${graph}`;
}

/** Rejects a link that is damaged or holds too much. */
export async function fromFragment(fragment: string): Promise<State | undefined> {
  const parameters = new URLSearchParams(fragment.slice(1));
  const graph = parameters.get("graph");
  if (graph === null) return undefined;
  const binary = atob(graph.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const text = await new Response(stream.pipeThrough(atMost(MOST_BYTES))).text();
  return { text, engines: parameters.get("engines")?.split(",") ?? [] };
}

function atMost(bytes: number): TransformStream<Uint8Array, Uint8Array> {
  let left = bytes;
  return new TransformStream({
    transform(chunk, controller): void {
      left -= chunk.length;
      if (left < 0) throw new RangeError("the graph is too large");
      controller.enqueue(chunk);
    },
  });
}
