import { dialectOfTemplate } from "./dialect";
import {
  afterOperand,
  afterOperator,
  afterWord,
  aroundBracket,
  AT_START,
  IN_EXPRESSION,
  type Expectation,
} from "./expectation";
import { CLOSING_TAG, closingTagNames, OPENING_TAG } from "./jsx-tags";
import type { Context, Place, Reader } from "./reader";
import { commentEnd, operatorAt, regexEnd, stringEnd, wordEnd } from "./token-ends";

/** The constructs that may span lines, so that a conflict can begin inside them. */
type Mode = "code" | "comment" | "template" | "jsx-tag" | "jsx-text";

/** An open bracket, template, comment or element. Frames never change, so `mark` can share them. */
interface Frame {
  /** What its closing character returns to. */
  readonly outerMode: Mode;
  readonly after: Expectation;
  readonly start: number;
  /** An element's name. */
  readonly name: string;
  readonly outer: Frame | undefined;
  readonly depth: number;
}

/** Beyond this, the outer frames are forgotten, so that a file of open brackets cannot use up the memory. */
const DEEPEST = 100_000;

/**
 * A lexer for JavaScript, TypeScript, JSX and Flow that never fails. A parser cannot do this job:
 * the files that matter do not parse. It does not recurse, so no nesting is too deep for it.
 */
export function scriptReader(text: string, allowsJsx: boolean): Reader {
  let position = 0;
  let mode: Mode = "code";
  let frame: Frame | undefined;
  let expected = AT_START;
  /** The token within one line that `position` has just passed. */
  let token: Context = "code";
  /** Where a failed search for a regex's end stopped; searching again would be quadratic. */
  let noRegexBefore = 0;
  let closedNames: ReadonlySet<string> | undefined;

  function enter(inner: Mode, length: number, after = expected, name = ""): void {
    const outer = frame?.depth === DEEPEST ? undefined : frame;
    frame = {
      outerMode: mode,
      after,
      start: position,
      name,
      outer,
      depth: (outer?.depth ?? 0) + 1,
    };
    mode = inner;
    position += length;
  }

  function leave(length: number): void {
    mode = frame?.outerMode ?? "code";
    expected = frame?.after ?? AT_START;
    frame = frame?.outer;
    position += length;
  }

  function enterCode(
    length: number,
    { inside, after } = { inside: IN_EXPRESSION, after: expected },
  ): void {
    enter("code", length, after);
    expected = inside;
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
    if (tag) enter("jsx-tag", 1 + (tag[1]?.length ?? 0), afterOperand(expected), tag[1] ?? "");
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
    if (character <= " ") return void position++;
    const end = wordEnd(text, position);
    if (end > position) {
      const before = text[position - 1];
      const isProperty = before === "#" || (before === "." && text[position - 2] !== ".");
      expected = isProperty
        ? afterOperand(expected)
        : afterWord(expected, text.slice(position, end));
      // The dot of `1. / 2` belongs to the number.
      position = text[end] === "." && character >= "0" && character <= "9" ? end + 1 : end;
    } else if (!passComment()) readPunctuation(character);
  }

  function readPunctuation(character: string): void {
    const afterValue = expected.next === "operator";
    if (character === "`") return enter("template", 1, afterOperand(expected));
    if (character === "(" || character === "[" || character === "{")
      return enterCode(1, aroundBracket(expected, character));
    if (character === "}") return leave(1);
    if ((character === ")" || character === "]") && frame?.outerMode === "code") return leave(1);
    if (character === "<" && !afterValue && enterElement()) return;
    if (character === '"' || character === "'") pass("string", stringEnd(text, position));
    else if (character !== "/" || afterValue || !passRegex()) {
      const operator = operatorAt(text, position);
      // Directly after an operand, `!` is TypeScript's non-null assertion.
      const isPostfix =
        operator === "!" ? text[position - 1]! > " " : operator === "++" || operator === "--";
      position += operator.length;
      if (!(afterValue && isPostfix)) expected = afterOperator(expected, operator);
      return;
    }
    expected = afterOperand(expected);
  }

  function readComment(): void {
    if (text[position] === "*" && text[position + 1] === "/") leave(2);
    else position++;
  }

  function readTemplate(): void {
    const character = text[position];
    if (character === "`") leave(1);
    else if (character === "$" && text[position + 1] === "{") enterCode(2);
    else position += character === "\\" ? 2 : 1;
  }

  function readTag(): void {
    const character = text[position]!;
    if (passComment()) return;
    if (character === "{") enterCode(1);
    else if (character === "/" && text[position + 1] === ">") leave(2);
    else if (character === "<") enter("jsx-tag", 1, expected, "<type arguments>");
    else if (character === '"' || character === "'") {
      // An attribute's value has no escapes and may span lines.
      pass("string", text.indexOf(character, position + 1) + 1 || position + 1);
    } else if (character === ">" && text[position - 1] !== "=") {
      // What no tag in the file closes was a type parameter, as in Flow's `<T>(x: T) => x`.
      closedNames ??= closingTagNames(text);
      if (!closedNames.has(frame?.name ?? "")) return leave(1);
      mode = "jsx-text";
      position++;
    } else position++;
  }

  function readElementText(): void {
    if (text[position] === "{") return enterCode(1);
    if (text[position] === "<") {
      const closing = matchHere(CLOSING_TAG);
      if (closing) return leave(closing[0].length);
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
      const dialect = context === "template" ? dialectOfTemplate(text, frame!.start) : undefined;
      return { context, nested: frame !== undefined, dialect };
    },
    skipTo(offset) {
      position = Math.max(position, offset);
    },
    mark() {
      const saved = { mode, frame, expected };
      return () => ({ mode, frame, expected } = saved);
    },
  };
}
