import { visit } from "jsonc-parser";

/** The keys that an object of the text has twice. */
export function duplicateJsonKeys(text: string): string[] {
  const duplicates: string[] = [];
  const open: Set<string>[] = [];
  visit(
    text,
    {
      onObjectBegin: () => void open.push(new Set()),
      onObjectEnd: () => void open.pop(),
      onObjectProperty(key) {
        if (open.at(-1)!.has(key)) duplicates.push(key);
        open.at(-1)!.add(key);
      },
    },
    { allowTrailingComma: true },
  );
  return duplicates;
}
