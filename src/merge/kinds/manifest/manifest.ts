import type { MergeInput, Merger } from "../../merger";
import { openScript } from "../../script/script";

export function openManifest(input: MergeInput): Merger {
  return openScript(input, "json");
}
