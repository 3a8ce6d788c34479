/**
 * The offset in `text` that lies `count` code points after its start, or else its end.
 * codb counts code points, and JavaScript UTF-16 units: `𝑥` is one of the first and two of the second.
 */
export function offsetOf(text: string, count: number): number {
  let offset = 0;
  for (let left = count; left > 0 && offset < text.length; left--) {
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}

export function shortened(text: string, characters: number): string {
  const end = offsetOf(text, characters);
  return end < text.length ? `${text.slice(0, end)}…` : text;
}

/** Such as "1 step" or "2,000 steps". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}
