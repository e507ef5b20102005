import type { Hunk } from "../../conflict/hunks";
import type { Sides } from "../../conflict/sides";
import type { Parsed } from "../../syntax/parsed";
export function mergeStructure(
  _t: Sides<string>,
  _p: (text: string) => Parsed,
  _o: { path: string; loose: boolean },
): { hunks: Hunk[]; rules: string[] } | undefined {
  return undefined;
}
