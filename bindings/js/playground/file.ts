import { MOST_BYTES } from "./link.js";

/** The text of a file, whose encoding is found as the command finds it. */
export async function readFile(file: File): Promise<string> {
  if (file.size > MOST_BYTES) {
    throw new RangeError(`it is over ${MOST_BYTES >> 20} MiB; draw it with the command`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const western = new TextDecoder("windows-1252").decode(bytes);
    const declared = /\b(?:encoding|charset)\s*=\s*["']?([\w-]+)/.exec(western)?.[1];
    return decodeAs(declared, bytes) ?? western;
  }
}

function decodeAs(encoding: string | undefined, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
