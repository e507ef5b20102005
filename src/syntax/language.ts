export type Language = "jsx" | "ts" | "tsx" | "dts" | "json";

export const JS_EXTENSIONS = ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx"] as const;

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** In lower case and without the dot; empty for `Makefile` and `.bashrc`. */
export function extensionOf(path: string): string {
  const name = baseName(path);
  const dot = name.lastIndexOf(".");
  return dot > 0 ? name.slice(dot + 1).toLowerCase() : "";
}

/** Plain JavaScript is read as `jsx`, because many projects keep JSX in `.js` files. */
export function languageOfPath(path: string): Language | undefined {
  const extension = extensionOf(path);
  if (extension === "json" || extension === "jsonc") return "json";
  if (!JS_EXTENSIONS.some((known) => known === extension)) return undefined;
  if (extension === "tsx") return "tsx";
  if (!extension.endsWith("ts")) return "jsx";
  return /\.d\.[cm]?ts$/i.test(path) ? "dts" : "ts";
}

export function isMarkdown(path: string): boolean {
  return ["md", "markdown", "mdx", "mdown", "mkd"].includes(extensionOf(path));
}
