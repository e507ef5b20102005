import { Failure } from "../failure";
import type { Attributes } from "../git/reading/repository";
import { decode, type Decoded } from "../text/encoding";

/** Just below the longest string that Node.js can hold. */
const LARGEST_TEXT = 500 * 1024 * 1024;

export function checkSize(path: string, size: number): void {
  if (size <= LARGEST_TEXT) return;
  throw new Failure(
    `Cannot check ${path}: it is text of over 500 MiB. Add it to "ignore" in .mergeward.json.`,
  );
}

/** `undefined` for what is binary or absent. */
export function textOf(path: string, content: Uint8Array | undefined): Decoded | undefined {
  checkSize(path, content?.length ?? 0);
  return content && decode(content);
}

export function markerSizeOf(attributes: Attributes | undefined): number | undefined {
  return Number.parseInt(attributes?.["conflict-marker-size"] ?? "", 10) || undefined;
}
