// Calls into WebAssembly. `../wasm/src/lib.rs` is the other side, and describes the records.

/** Its first field names its kind. */
export type RequestRecord = (string | Uint8Array)[];
export type ReplyRecord = string[];

interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  render(): void;
  describe(): void;
  reply_start(): number;
  reply_length(): number;
}

/** The module as gzip in base64, which the build puts in. No bundler then needs to know of it. */
declare const PACKED_MODULE: string;

let compiled: Promise<WebAssembly.Module> | undefined;

export function compile(): Promise<WebAssembly.Module> {
  compiled ??= unpack(PACKED_MODULE).then((bytes) => WebAssembly.compile(bytes));
  return compiled;
}

function unpack(base64: string): Promise<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).arrayBuffer();
}

export class Runner {
  readonly #module: WebAssembly.Module;
  #instance: WebAssembly.Instance | undefined;

  constructor(module: WebAssembly.Module, instance?: WebAssembly.Instance) {
    this.#module = module;
    this.#instance = instance;
  }

  /** A trap, as when memory runs out, becomes an `error`, and the next call starts afresh. */
  call(name: "render" | "describe", request: RequestRecord[] = []): ReplyRecord[] {
    const message = encode(request);
    this.#instance ??= new WebAssembly.Instance(this.#module);
    const exports = this.#instance.exports as unknown as Exports;
    try {
      // Addresses arrive signed, and memory may pass 2 GiB.
      const start = exports.reserve(message.length) >>> 0;
      new Uint8Array(exports.memory.buffer).set(message, start);
      exports[name]();
      return readReply(exports);
    } catch (trap) {
      this.#instance = undefined;
      const panic = readReply(exports).find(([kind]) => kind === "panic")?.[1];
      return [["error", `the drawing stopped: ${panic ?? `out of memory or stack (${trap})`}`]];
    }
  }
}

function encode(records: RequestRecord[]): Uint8Array {
  const encoder = new TextEncoder();
  const encoded = records.map((record) =>
    record.map((field) => (typeof field === "string" ? encoder.encode(field) : field)),
  );
  const length = encoded.flat().reduce((sum, field) => sum + 4 + field.length, 4 * records.length);
  const bytes = new Uint8Array(length);
  const view = new DataView(bytes.buffer);
  let offset = 0;
  for (const record of encoded) {
    view.setUint32(offset, record.length, true);
    offset += 4;
    for (const field of record) {
      view.setUint32(offset, field.length, true);
      bytes.set(field, offset + 4);
      offset += 4 + field.length;
    }
  }
  return bytes;
}

function readReply(exports: Exports): ReplyRecord[] {
  let offset = exports.reply_start() >>> 0;
  const end = offset + (exports.reply_length() >>> 0);
  const view = new DataView(exports.memory.buffer);
  const decoder = new TextDecoder();
  const number = (): number => {
    offset += 4;
    return view.getUint32(offset - 4, true);
  };
  const field = (): string => {
    const length = number();
    offset += length;
    return decoder.decode(new Uint8Array(view.buffer, offset - length, length));
  };
  const records: ReplyRecord[] = [];
  while (offset < end) records.push(Array.from({ length: number() }, field));
  return records;
}

/** The second field of every record of one kind. */
export function valuesOf(reply: ReplyRecord[], wanted: string): string[] {
  return reply.filter(([kind]) => kind === wanted).map(([, value = ""]) => value);
}
