/** pnpm keeps catalogs and overrides in pnpm-workspace.yaml. Their ranges follow package.json's rule. */
import { isMap, isScalar } from "yaml";
import { mapSides } from "../../../conflict/sides";
import type { MergeInput, Merger } from "../../merger";
import { keyName, parseStream, spanOf } from "../yaml/stream";
import { openYaml } from "../yaml/yaml";
import { settledWhole, settleVersions, type Tree } from "./settle";

const YAML_TREE: Tree<unknown> = {
  stringOf: (node) =>
    isScalar(node) && typeof node.value === "string"
      ? { ...spanOf(node), value: node.value }
      : undefined,
  membersOf: (node) =>
    isMap(node) ? node.items.map(({ key, value }) => [keyName(key), value]) : [],
};

export function openPnpmWorkspace(input: MergeInput): Merger {
  return {
    ...openYaml(input),
    combine() {
      const roots = mapSides(input.texts, (text): unknown => {
        const { error, documents } = parseStream(text);
        return error ? undefined : documents[0]?.contents;
      });
      const { texts, rules } = settleVersions(input, roots, YAML_TREE);
      const whole = settledWhole({ texts, rules });
      if (whole) return whole;
      const merged = openYaml({ ...input, texts }).combine();
      return "hunks" in merged ? { ...merged, rules: [...rules, ...merged.rules] } : merged;
    },
  };
}
