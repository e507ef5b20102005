import type { MarkerOptions } from "../conflict/hunks";
import { listSides, type Sides } from "../conflict/sides";
import { pathToBytes } from "../system/paths";
import { bytesAsText } from "../text/encoding";

const SIDE_OF_MARKER = { "<": "ours", "|": "base", ">": "theirs" } as const;

/** Puts other labels on the markers of Git's merge. A marker that a side already had is text, and stays. */
export function relabel(
  merged: Uint8Array,
  sides: Sides<Uint8Array>,
  { size, labels }: MarkerOptions,
): Buffer {
  const marker = new RegExp(`(?<![^\\n])([<|>])\\1{${size - 1}} [^\\r\\n]*`, "g");
  const own = new Set(listSides(sides).flatMap((side) => bytesAsText(side).match(marker) ?? []));
  const text = bytesAsText(merged).replace(
    marker,
    (line, character: keyof typeof SIDE_OF_MARKER) => {
      const label = bytesAsText(pathToBytes(labels[SIDE_OF_MARKER[character]]));
      return own.has(line) ? line : `${character.repeat(size)} ${label}`;
    },
  );
  return Buffer.from(text, "latin1");
}
