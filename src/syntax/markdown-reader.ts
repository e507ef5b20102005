import { lineStop, nextLineStart } from "../text/lines";
import type { Reader } from "./reader";

/** Any indentation is accepted, and a list bullet, since fences stand in list items too. */
const FENCE = /^[ \t]*(?:(?:[-*+]|\d+[.)])[ \t]+)?(`{3,}|~{3,})(.*)$/;

/** Tells fenced code from prose. */
export function markdownReader(text: string): Reader {
  let position = 0;
  let openFence: string | undefined;

  function readLine(line: string): void {
    const [, fence, info = ""] = FENCE.exec(line) ?? [];
    if (fence === undefined) return;
    if (openFence === undefined) {
      if (!(fence.startsWith("`") && info.includes("`"))) openFence = fence;
    } else if (fence.startsWith(openFence) && info.trim() === "") {
      openFence = undefined;
    }
  }

  return {
    readTo(offset) {
      while (position < offset) {
        readLine(text.slice(position, lineStop(text, position)));
        position = nextLineStart(text, position);
      }
      return { context: openFence === undefined ? "prose" : "fence", nested: false };
    },
    skipTo(offset) {
      position = Math.max(position, offset);
    },
    mark() {
      const saved = openFence;
      return () => (openFence = saved);
    },
  };
}
