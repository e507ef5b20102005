import type { Context, Reader } from "./reader";
import { commentEnd, stringEnd } from "./token-ends";

/** Tells the code of CSS, SCSS and Less from their comments and strings. */
export function styleReader(text: string): Reader {
  let position = 0;
  let inComment = false;
  /** The token within one line that `position` has just passed. */
  let token: Context = "code";

  function pass(kind: Context, end: number): void {
    [token, position] = [kind, end];
  }

  function step(): void {
    const pair = text.slice(position, position + 2);
    if (pair === (inComment ? "*/" : "/*")) {
      inComment = !inComment;
      pass("code", position + 2);
    } else if (inComment) pass("comment", position + 1);
    else if (pair === "//") pass("comment", commentEnd(text, position));
    else if (pair[0] === '"' || pair[0] === "'") pass("string", stringEnd(text, position));
    else if (text.startsWith("url(", position)) pass("string", bareUrlEnd(text, position + 4));
    else pass("code", position + (pair[0] === "\\" ? 2 : 1));
  }

  return {
    readTo(offset) {
      while (position < offset) step();
      const context = inComment ? "comment" : position > offset ? token : "code";
      return { context, nested: false, dialect: context === "code" ? "style" : undefined };
    },
    skipTo(offset) {
      position = Math.max(position, offset);
    },
    mark() {
      const saved = inComment;
      return () => (inComment = saved);
    },
  };
}

/** A URL without quotes may hold `//` and `/*`, which open no comment there. */
function bareUrlEnd(text: string, start: number): number {
  let end = start;
  while (end < text.length && !/[\s"')]/.test(text[end]!)) end++;
  return end;
}
