/** `<T,>`, `<T extends U>`, `<T = U>` and Flow's `<T: U>` are type parameters, not elements. */
export const OPENING_TAG =
  /<(?:>|([\p{L}_$][\p{L}\d_$.-]*(?::[\p{L}-]+)?)(?=[\s/>{<])(?!\s*[,=:]|\s+extends\s))/uy;

export const CLOSING_TAG = /<\s*\/\s*([\p{L}\d_$.:-]*)\s*>/uy;

export function closingTagNames(text: string): Set<string> {
  const names = new Set<string>();
  for (const tag of text.matchAll(new RegExp(CLOSING_TAG.source, "gu"))) names.add(tag[1] ?? "");
  return names;
}
