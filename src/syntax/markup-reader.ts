import type { Span } from "../text/lines";
import { markdownReader } from "./markdown-reader";
import { uniformReader, type Reader } from "./reader";
import { scriptReader } from "./script-reader";
import { styleReader } from "./style-reader";

/** A part of the file that is not text between tags. */
interface Region extends Span {
  readonly read: (content: string) => Reader;
}

/** A comment, CDATA, a template literal in an expression, or an element whose content is special. */
const OPENING =
  /<!--|<!\[CDATA\[|\{\s*`|<(script|style|pre|code|samp|kbd|textarea|xmp|docs)(?=[\s>])((?:"[^"]{0,500}"|[^<>"]){0,500})>/gi;

/** Astro's script, between two rows of dashes at the top. */
const FRONT_SCRIPT = /^---[ \t]*\r?\n[^]*?^---/my;

const verbatim = (): Reader => uniformReader("prose");
const reflowed = (): Reader => uniformReader("prose", "markup");

/** Reads HTML and the components of Vue, Svelte and Astro, with their scripts and styles. */
export function markupReader(text: string, hasFrontScript: boolean): Reader {
  const regions = regionsOf(text, hasFrontScript);
  let region: Region | undefined = { start: 0, end: 0, read: verbatim };
  let inner: Reader | undefined;
  return {
    readTo(offset) {
      while (region && region.end <= offset) [region, inner] = [regions.next().value, undefined];
      if (!region || offset < region.start)
        return { context: "prose", nested: false, dialect: "markup" };
      inner ??= region.read(text.slice(region.start, region.end));
      return inner.readTo(offset - region.start);
    },
    skipTo: (offset) => inner?.skipTo(offset - region!.start),
    mark: () => inner?.mark() ?? (() => {}),
  };
}

function* regionsOf(text: string, hasFrontScript: boolean): Generator<Region, undefined> {
  const opening = new RegExp(OPENING);
  const front = hasFrontScript ? new RegExp(FRONT_SCRIPT).exec(text)?.[0] : undefined;
  if (front) yield { start: 0, end: front.length, read: (code) => scriptReader(code, false) };
  opening.lastIndex = front?.length ?? 0;
  // Searching again for what the rest of the file lacks would be quadratic.
  const neverClosed = new Set<string>();
  for (let match; (match = opening.exec(text));) {
    const [opener, name, attributes = ""] = match;
    const { closer, read } = name
      ? { closer: `</${name}`, read: elementReader(name.toLowerCase(), attributes) }
      : delimited(opener);
    if (attributes.endsWith("/") || neverClosed.has(closer)) continue;
    const start = opening.lastIndex;
    const end = text.indexOf(closer, start);
    if (end < 0) neverClosed.add(closer);
    else {
      yield { start, end, read };
      opening.lastIndex = end + closer.length;
    }
  }
}

function delimited(opener: string): { readonly closer: string; readonly read: Region["read"] } {
  if (opener === "<!--") return { closer: "-->", read: () => uniformReader("comment") };
  return { closer: opener.endsWith("`") ? "`" : "]]>", read: verbatim };
}

function elementReader(name: string, attributes: string): Region["read"] {
  const language = /(?:^|\s)(?:type|lang)=["']?([^\s"']+)/i.exec(attributes)?.[1] ?? "";
  if (name === "style" && /^$|css|less/i.test(language)) return styleReader;
  if (/markdown|^md$/i.test(language)) return (prose) => markdownReader(prose, false);
  if (name === "script" && /template|html|handlebars/i.test(language)) return reflowed;
  // A formatter reflows inline code too. An example there begins with its marker.
  if (/^(?:code|samp|kbd)$/.test(name))
    return (code) => (code.startsWith("<") ? verbatim() : reflowed());
  // Any other type makes the element a holder of data.
  if (name === "script" && /^$|script|json|module|babel|importmap|^[jt]sx?$/i.test(language))
    return (code) => scriptReader(code, !/^ts$|typescript/i.test(language));
  return verbatim;
}
