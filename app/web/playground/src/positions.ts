// codb counts code points, and JavaScript UTF-16 units: `𝑥` is one of the first and two of the second.

/** The offset in `text` that lies `count` code points after the offset `from`, or else its end. */
export function advance(text: string, from: number, count: number): number {
  let offset = from;
  for (let left = count; left > 0 && offset < text.length; left--) {
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}
