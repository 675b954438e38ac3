import { InputError } from "../errors.ts";

function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/**
 * UTF-8, or UTF-16 with or without its mark. A legacy code page cannot be told from another, so it
 * is read only where `asciiSuffices`: where nothing but comments can hold the bytes in doubt.
 */
export function decodeText(bytes: Uint8Array, source: string, { asciiSuffices = false } = {}): string {
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    if (!asciiSuffices) throw new InputError(`${source} is not UTF-8 or UTF-16 text; save it as UTF-8`);
    text = Buffer.from(bytes).toString("latin1");
  }
  // DOS ends a file with Ctrl-Z, and joined files carry byte-order marks inside.
  text = text.replaceAll("\uFEFF", "").replace("\u001A", "");
  if (text.includes("\0")) throw new InputError(`${source} is not a text file; save it as plain text`);
  return text;
}

/** A user's text for a message: on one line, and short. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
