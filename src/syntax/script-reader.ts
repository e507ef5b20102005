import type { Context, Place, Reader } from "./reader";
import { commentEnd, regexEnd, stringEnd, wordEnd } from "./token-ends";

/** The constructs that may span lines, so that a conflict can begin inside them. */
type Mode = "code" | "comment" | "template" | "jsx-tag" | "jsx-text";

/** An open bracket, template, comment or element. Frames never change, so `mark` can share them. */
interface Frame {
  /** What its closing character returns to. */
  readonly outerMode: Mode;
  /** An element's name, or the word before a parenthesis. */
  readonly name: string;
  readonly outer: Frame | undefined;
}

const BEFORE_EXPRESSION = new Set(
  "await case default delete do else in instanceof new of return throw typeof void yield".split(
    " ",
  ),
);
const BEFORE_CONDITION = new Set(["if", "for", "while", "with"]);

/** `<T,>`, `<T extends U>`, `<T = U>` and Flow's `<T: U>` are type parameters, not elements. */
const OPENING_TAG =
  /<(?:>|([\p{L}_$][\p{L}\d_$.-]*(?::[\p{L}-]+)?)(?=[\s/>{<])(?!\s*[,=:]|\s+extends\s))/uy;
const CLOSING_TAG = /<\s*\/\s*([\p{L}\d_$.:-]*)\s*>/uy;

/**
 * A lexer for JavaScript, TypeScript, JSX and Flow that never fails. A parser cannot do this job:
 * the files that matter do not parse. It does not recurse, so no nesting is too deep for it.
 */
export function scriptReader(text: string, allowsJsx: boolean): Reader {
  let position = 0;
  let mode: Mode = "code";
  let frame: Frame | undefined;
  let expectsExpression = true;
  let lastWord = "";
  /** The token within one line that `position` has just passed. */
  let token: Context = "code";
  /** Where a failed search for a regex's end stopped; searching again would be quadratic. */
  let noRegexBefore = 0;
  let closedNames: ReadonlySet<string> | undefined;

  function enter(inner: Mode, length: number, name = ""): void {
    frame = { outerMode: mode, name, outer: frame };
    mode = inner;
    position += length;
  }

  function leave(length: number): void {
    mode = frame?.outerMode ?? "code";
    frame = frame?.outer;
    position += length;
  }

  function pass(kind: Context, end: number): void {
    token = kind;
    position = end;
  }

  function passComment(): boolean {
    if (text[position] !== "/") return false;
    if (text[position + 1] === "*") enter("comment", 2);
    else if (text[position + 1] === "/") pass("comment", commentEnd(text, position));
    else return false;
    return true;
  }

  function matchHere(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = position;
    return pattern.exec(text);
  }

  function enterElement(): boolean {
    const tag = allowsJsx ? matchHere(OPENING_TAG) : null;
    if (tag) enter("jsx-tag", 1 + (tag[1]?.length ?? 0), tag[1] ?? "");
    return tag !== null;
  }

  function passRegex(): boolean {
    if (position < noRegexBefore) return false;
    const end = regexEnd(text, position);
    if (end === undefined) noRegexBefore = commentEnd(text, position);
    else pass("regex", end);
    return end !== undefined;
  }

  function readCode(): void {
    const character = text[position]!;
    if (character <= " ") {
      position++;
      return;
    }
    const end = wordEnd(text, position);
    if (end > position) {
      const isProperty = text[position - 1] === "." && text[position - 2] !== ".";
      lastWord = isProperty ? "" : text.slice(position, end);
      expectsExpression = BEFORE_EXPRESSION.has(lastWord);
      position = end;
    } else if (!passComment()) {
      expectsExpression = readPunctuation(character);
      lastWord = "";
    }
  }

  /** Returns whether an expression may follow. */
  function readPunctuation(character: string): boolean {
    const next = text[position + 1];
    switch (character) {
      case '"':
      case "'":
        pass("string", stringEnd(text, position));
        return false;
      case "`":
        enter("template", 1);
        return false;
      case "(":
      case "[":
      case "{":
        enter("code", 1, character === "(" ? lastWord : "");
        return true;
      case ")":
      case "]": {
        const endsCondition = BEFORE_CONDITION.has(frame?.name ?? "");
        if (frame?.outerMode === "code") leave(1);
        else position++;
        return endsCondition;
      }
      case "}":
        leave(1);
        return true;
      case "/":
        if (expectsExpression && passRegex()) return false;
        break;
      case "<":
        if (next === "<") position++;
        else if (expectsExpression && enterElement()) return false;
        break;
      case "+":
      case "-":
        if (next !== character) break;
        position += 2;
        return expectsExpression;
      case "!":
        // Directly after an operand it is TypeScript's non-null assertion.
        position++;
        return expectsExpression || text[position - 2]! <= " ";
    }
    position++;
    return true;
  }

  function readComment(): void {
    if (text[position] === "*" && text[position + 1] === "/") leave(2);
    else position++;
  }

  function readTemplate(): void {
    const character = text[position];
    if (character === "`") {
      leave(1);
      expectsExpression = false;
    } else if (character === "$" && text[position + 1] === "{") {
      enter("code", 2);
      expectsExpression = true;
    } else {
      position += character === "\\" ? 2 : 1;
    }
  }

  function enterBraces(): void {
    enter("code", 1);
    expectsExpression = true;
  }

  function leaveElement(length: number): void {
    leave(length);
    expectsExpression = false;
  }

  function readTag(): void {
    const character = text[position]!;
    if (passComment()) return;
    if (character === "{") enterBraces();
    else if (character === "/" && text[position + 1] === ">") leaveElement(2);
    else if (character === "<") enter("jsx-tag", 1, "<type arguments>");
    else if (character === '"' || character === "'") {
      // An attribute's value has no escapes and may span lines.
      pass("string", text.indexOf(character, position + 1) + 1 || position + 1);
    } else if (character === ">" && text[position - 1] !== "=") {
      // What no tag in the file closes was a type parameter, as in Flow's `<T>(x: T) => x`.
      closedNames ??= closingTagNames(text);
      if (!closedNames.has(frame?.name ?? "")) return leaveElement(1);
      mode = "jsx-text";
      position++;
    } else position++;
  }

  function readElementText(): void {
    if (text[position] === "{") return enterBraces();
    if (text[position] === "<") {
      const closing = matchHere(CLOSING_TAG);
      if (closing) return leaveElement(closing[0].length);
      if (enterElement()) return;
    }
    position++;
  }

  const readers: Readonly<Record<Mode, () => void>> = {
    code: readCode,
    comment: readComment,
    template: readTemplate,
    "jsx-tag": readTag,
    "jsx-text": readElementText,
  };

  return {
    readTo(offset): Place {
      while (position < offset) {
        token = "code";
        readers[mode]();
      }
      const inToken = position > offset && token !== "code";
      const context = inToken ? token : mode === "jsx-tag" ? "code" : mode;
      return { context, nested: frame !== undefined };
    },
    skipTo(offset) {
      position = Math.max(position, offset);
    },
    mark() {
      const saved = { mode, frame, expectsExpression };
      return () => ({ mode, frame, expectsExpression } = saved);
    },
  };
}

function closingTagNames(text: string): Set<string> {
  const names = new Set<string>();
  for (const tag of text.matchAll(new RegExp(CLOSING_TAG.source, "gu"))) names.add(tag[1] ?? "");
  return names;
}
