// A link's fragment is `#v1=` and then the state: JSON, compressed as by zlib, in base64url.
// zlib's checksum tells a link that was cut short or mistyped from one with other terms.
import { type State, stateFrom } from "./state";

/** A few kilobytes of link could otherwise unpack to gigabytes. */
const mostBytes = 1 << 20;

/** Its message is for the user. */
export class LinkError extends Error {}

async function bytesOf(stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const bytes = new Uint8Array(mostBytes);
  const reader = stream.getReader();
  for (let length = 0; ; ) {
    const { done, value } = await reader.read();
    if (done) return bytes.slice(0, length);
    bytes.set(value, length); // throws if it does not fit
    length += value.length;
  }
}

export async function fragmentOf(state: State): Promise<string> {
  const json = new Blob([JSON.stringify(state)]);
  if (json.size > mostBytes) throw new LinkError("There is too much text for a link, which holds up to 1 MB.");
  const bytes = await bytesOf(json.stream().pipeThrough(new CompressionStream("deflate")));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpacked(base64url: string): Promise<unknown> {
  const binary = atob(base64url.replaceAll("-", "+").replaceAll("_", "/"));
  const packed = new Blob([Uint8Array.from(binary, (character) => character.charCodeAt(0))]);
  const bytes = await bytesOf(packed.stream().pipeThrough(new DecompressionStream("deflate")));
  return JSON.parse(new TextDecoder().decode(bytes));
}

export async function stateOf(fragment: string): Promise<State> {
  // Mail programs escape the `=`, and take a full stop or a bracket after a link for part of it.
  const [, version, data = ""] = /^#v(\d+)(?:=|%3D)([\w-]*)/i.exec(fragment) ?? [];
  if (Number(version) > 1) throw new LinkError("This link was made by a later release of the playground.");
  const state = version === "1" ? stateFrom(await unpacked(data).catch(() => undefined)) : undefined;
  if (state === undefined) throw new LinkError("This link could not be read. Perhaps only a part of it was copied.");
  return state;
}
