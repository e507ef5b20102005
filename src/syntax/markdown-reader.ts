import { lineStop, nextLineStart } from "../text/lines";
import { dialectNamed, type Dialect } from "./dialect";
import type { Reader } from "./reader";

/** Any indentation is accepted, and a list bullet, since fences stand in list items too. */
const FENCE = /^([ \t]*(?:(?:[-*+]|\d+[.)])[ \t]+)?)(`{3,}|~{3,})(.*)$/;

/** What opens a list item or a footnote, up to its text. */
const ITEM = /^ *(?:(?:[-*+]|\d+[.)]) +|\[\^[^\]]+\]:)/;

const CODE_INDENT = 4;

interface State {
  readonly fence?: { readonly run: string; readonly indent: number; readonly language: string };
  /** The columns at which the text of each open list item starts, the innermost last. */
  readonly items: readonly number[];
  /** A line that follows a line of text goes on with it, however it is indented. */
  readonly last: "text" | "indented code" | "other";
}

/** Tells fenced and indented code from prose. MDX has no indented code. */
export function markdownReader(text: string, hasIndentedCode: boolean): Reader {
  let position = 0;
  let state: State = { items: [], last: "other" };
  let lastLine = "";
  const lineHere = (): string => text.slice(position, lineStop(text, position));

  return {
    readTo(offset) {
      while (position < offset) {
        lastLine = lineHere();
        state = afterLine(state, lastLine);
        position = nextLineStart(text, position);
      }
      const atLineStart = position === offset;
      const line = atLineStart ? lineHere() : lastLine;
      const { fence } = state;
      if (fence) {
        const dialect = dialectInFence(fence, atLineStart ? indentOf(line) : Infinity);
        return { context: "fence", nested: false, dialect };
      }
      const { last } = atLineStart ? afterLine(state, line) : state;
      const isCode = hasIndentedCode && last === "indented code";
      return { context: "prose", nested: false, dialect: isCode ? undefined : "markdown" };
    },
    skipTo(offset) {
      if (offset <= position) return;
      // A marker is a line of text to the formatter, and may have been put into a list item.
      if (!state.fence) state = afterLine(state, lineHere().replace(/\S.*/s, "x"));
      [lastLine, position] = [lineHere(), offset];
    },
    mark() {
      const saved = state;
      return () => (state = saved);
    },
  };
}

/** Prettier formats a fence by its language. An example's markers stay level with their fence. */
function dialectInFence(fence: NonNullable<State["fence"]>, indent: number): Dialect | undefined {
  const dialect = dialectNamed(fence.language);
  return dialect === "markdown" || indent > fence.indent ? dialect : undefined;
}

function afterLine(state: State, line: string): State {
  const [, lead = "", run, info = ""] = FENCE.exec(line) ?? [];
  if (state.fence) {
    const closes = run?.startsWith(state.fence.run) && info.trim() === "";
    return closes ? { items: state.items, last: "other" } : state;
  }
  if (run !== undefined && !(run.startsWith("`") && info.includes("`"))) {
    const language = /\w+/.exec(info)?.[0] ?? "";
    return { ...state, fence: { run, indent: lead.length, language } };
  }
  if (line.trim() === "") return { ...state, last: "other" };
  const indent = indentOf(line);
  const items = state.items.filter((column) => column <= indent);
  if (state.last !== "text" && indent >= (items.at(-1) ?? 0) + CODE_INDENT)
    return { items, last: "indented code" };
  const item = ITEM.exec(line)?.[0];
  if (item) return { items: [...items, item.endsWith(":") ? 4 : item.length], last: "text" };
  if (/^#+ /.test(line)) return { items: [], last: "other" };
  return { items: state.last === "text" ? state.items : items, last: "text" };
}

function indentOf(line: string): number {
  return /^[ \t]*/.exec(line)![0].replaceAll("\t", "    ").length;
}
