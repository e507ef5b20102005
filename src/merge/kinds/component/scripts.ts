/** Finds the scripts and styles in a Vue, Svelte or Astro file. */
import type { Language } from "../../../syntax/language";
import type { Span } from "../../../text/lines";
import type { StyleSyntax } from "../styles/read";
import { attributeOf, readMarkup, type Dialect, type Markup, type Tag } from "./markup";

/** The span is the code, without its tags or fences. */
export interface Section extends Span {
  /** The same for one section in each version of the file. */
  readonly role: string;
  readonly code: string;
}

interface Styles extends Section {
  readonly language: StyleSyntax;
}

export interface Script extends Section {
  /** What a message calls it. */
  readonly label: string;
  readonly language: Language;
  /** How the template gets at it: by its top-level names, through the object that it exports, or not at all. */
  readonly exposes: "names" | "options" | "nothing";
}

export interface Component {
  readonly text: string;
  readonly scripts: readonly Script[];
  readonly styles: readonly Styles[];
  readonly markup: Markup;
}

const FRONT_MATTER = /^(\s*(?:<!--[^]*?-->\s*)?---[ \t]*\r?\n)((?:.*\r?\n)*?)[ \t]*---/;
const SCRIPT_TYPE = /^(?:module|(?:text|application)\/(?:java|type)script|ts)$/;
const LANGUAGES: ReadonlyMap<string, Language> = new Map([
  ["js", "jsx"],
  ["jsx", "jsx"],
  ["javascript", "jsx"],
  ["ts", "ts"],
  ["typescript", "ts"],
  ["tsx", "tsx"],
]);

export function readComponent(text: string, dialect: Dialect): Component {
  const [matter = "", fence = "", code] = (dialect === "astro" && FRONT_MATTER.exec(text)) || [];
  const markup = readMarkup(text, matter.length, dialect);
  const tags = markup.tags.filter(({ name, isNested }) => name === "script" && !isNested);
  const scripts = tags.flatMap(
    (tag, index) => scriptOf(text, tag, dialect, `${index + 1} of ${tags.length}`) ?? [],
  );
  if (code !== undefined) {
    const span = { start: fence.length, end: fence.length + code.length };
    scripts.unshift({
      ...span,
      role: "front matter",
      label: "front matter",
      code,
      language: "ts",
      exposes: "names",
    });
  }
  const hasSetup = scripts.some(({ role }) => role === "setup");
  // Beside `<script setup>`, the template sees the names of Vue's plain script too.
  return {
    text,
    markup,
    styles: markup.tags.flatMap((tag) => stylesOf(text, tag) ?? []),
    scripts: hasSetup ? scripts.map((script) => ({ ...script, exposes: "names" })) : scripts,
  };
}

function scriptOf(text: string, tag: Tag, dialect: Dialect, place: string): Script | undefined {
  const type = attributeOf(tag, "type") ?? "module";
  const isTyped = dialect === "astro" || /typescript|^ts$/.test(type);
  const language = LANGUAGES.get(attributeOf(tag, "lang") ?? (isTyped ? "ts" : "js"));
  if (!tag.content || !language || !SCRIPT_TYPE.test(type)) return undefined;
  const script = { ...codeIn(text, tag.content), language };
  const has = (name: string): boolean => attributeOf(tag, name) !== undefined;
  // Astro's tags are scripts for the browser, of which there may be many.
  if (dialect === "astro") return { ...script, role: place, label: "<script>", exposes: "nothing" };
  if (dialect === "vue" && has("setup"))
    return { ...script, role: "setup", label: "<script setup>", exposes: "names" };
  if (dialect === "svelte" && (has("module") || attributeOf(tag, "context") === "module"))
    return { ...script, role: "module", label: "<script module>", exposes: "names" };
  const hasOptions =
    dialect === "vue" && /\bexport\s+default\b|\bmodule\.exports\b/.test(script.code);
  return { ...script, role: "plain", label: "<script>", exposes: hasOptions ? "options" : "names" };
}

function stylesOf(text: string, tag: Tag): Styles | undefined {
  const lang = attributeOf(tag, "lang") ?? "css";
  if (
    tag.name !== "style" ||
    tag.isNested ||
    !tag.content ||
    !/^(?:s?css|p(?:ost)?css|less)$/.test(lang)
  )
    return undefined;
  const role = ["style", ...tag.attributes.map(({ name, value }) => name + value)].join(" ");
  return { ...codeIn(text, tag.content), role, language: lang === "less" ? "less" : "scss" };
}

/** The rest of the opening tag's line, and the indentation of the closing tag, are markup. */
function codeIn(text: string, content: Span): Span & { readonly code: string } {
  const inner = text.slice(content.start, content.end);
  const start = content.start + (/^[ \t]*\r?\n/.exec(inner)?.[0].length ?? 0);
  const end = Math.max(start, content.end - (/\n([ \t]*)$/.exec(inner)?.[1]!.length ?? 0));
  return { start, end, code: text.slice(start, end) };
}
