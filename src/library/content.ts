import { decode, encode, type Decoded } from "../text/encoding";

/** A file: its bytes in any encoding, or its text, which may start with a BOM. */
export type Content = string | Uint8Array;

/** A string for a string, and bytes for bytes. */
export type Like<T extends Content> = T extends string ? string : Uint8Array;

export function checkContent(content: unknown, name: string): void {
  if (typeof content === "string" || content instanceof Uint8Array) return;
  throw new TypeError(
    `${name} must be a string or a Uint8Array, but is ${content === null ? "null" : typeof content}.`,
  );
}

/** `undefined` for binary bytes. */
export function readContent(content: Content): Decoded | undefined {
  checkContent(content, "The content");
  if (typeof content !== "string") return decode(content);
  const bom = content.startsWith("\ufeff");
  return { text: bom ? content.slice(1) : content, encoding: "utf8", bom };
}

export function writeContent<T extends Content>(decoded: Decoded, model: T): Like<T> {
  const { text, bom } = decoded;
  return (
    typeof model === "string" ? (bom ? "\ufeff" : "") + text : encode(text, decoded)
  ) as Like<T>;
}
