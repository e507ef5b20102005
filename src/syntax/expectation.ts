/**
 * What the next token of a script may be, judged by the tokens before it. The lexer needs this for
 * two characters: after an operand `/` divides and `<` compares, and elsewhere they open a regex
 * and an element. After `}` it depends on what the brace closed: `x = {} / 2`, but `if (a) {} /b/`.
 */
export interface Expectation {
  readonly next: "statement" | "expression" | "operator";
  /** The last token, if it is a word or `=>`. A property's name is none. */
  readonly last: string;
  /** Whether the enclosing bracket holds statements. */
  readonly inBlock: boolean;
  /** A `function` or `class` has begun inside an expression, and its body is still to come. */
  readonly awaitsBody: boolean;
  /** A `case` or a label has begun, so that its colon starts a statement. */
  readonly awaitsColon: "case" | "label" | undefined;
}

export const AT_START: Expectation = {
  next: "statement",
  last: "",
  inBlock: true,
  awaitsBody: false,
  awaitsColon: undefined,
};

export const IN_EXPRESSION: Expectation = { ...AT_START, next: "expression", inBlock: false };

const wordSet = (words: string): ReadonlySet<string> => new Set(words.split(" "));
const BEFORE_EXPRESSION = wordSet(
  "await case default delete in instanceof new of return throw typeof void yield",
);
const BEFORE_STATEMENT = wordSet("do else");
const BEFORE_CONDITION = wordSet("if for while with");
const BEFORE_TYPE = wordSet("as satisfies");

export function afterWord(now: Expectation, word: string): Expectation {
  // `async function` is what `function` would be here, and `for await (` is still a loop's head.
  if (word === "async" && now.next !== "operator") return now;
  if (word === "await" && now.last === "for") return now;
  // `of` is a keyword only after the variable of a loop.
  if (word === "of" && now.next !== "operator") return afterOperand(now);
  const opensBody = word === "function" || word === "class";
  const isLabel = now.next === "statement" || now.last === "" || word === "default";
  return {
    next: BEFORE_EXPRESSION.has(word)
      ? "expression"
      : BEFORE_STATEMENT.has(word)
        ? "statement"
        : "operator",
    last: word,
    inBlock: now.inBlock,
    // `export default function` declares.
    awaitsBody: opensBody ? now.next === "expression" && now.last !== "default" : now.awaitsBody,
    awaitsColon:
      word === "case" || now.awaitsColon === "case"
        ? "case"
        : isLabel && now.next !== "expression"
          ? "label"
          : undefined,
  };
}

/** After a string, a regex, a template, an element or a property's name. */
export function afterOperand(now: Expectation): Expectation {
  // Written out, because this runs for most tokens, and a spread takes several times as long.
  return {
    next: "operator",
    last: "",
    inBlock: now.inBlock,
    awaitsBody: now.awaitsBody,
    awaitsColon: now.awaitsColon === "case" ? "case" : undefined,
  };
}

export function afterOperator(now: Expectation, operator: string): Expectation {
  const { inBlock } = now;
  if (inBlock && (operator === ";" || (operator === ":" && now.awaitsColon))) return AT_START;
  return {
    next: "expression",
    last: operator === "=>" ? operator : "",
    inBlock,
    awaitsBody: now.awaitsBody,
    awaitsColon: now.awaitsColon === "case" ? "case" : undefined,
  };
}

/** What holds just inside an opening bracket, and what will hold after its partner. */
export function aroundBracket(
  now: Expectation,
  bracket: string,
): { readonly inside: Expectation; readonly after: Expectation } {
  const operand = afterOperand(now);
  if (bracket !== "{") {
    const isCondition = bracket === "(" && now.inBlock && BEFORE_CONDITION.has(now.last);
    return { inside: IN_EXPRESSION, after: isCondition ? AT_START : operand };
  }
  const isObject = (now.next === "expression" && now.last !== "=>") || BEFORE_TYPE.has(now.last);
  if (isObject) return { inside: IN_EXPRESSION, after: operand };
  const after = now.awaitsBody
    ? { ...operand, awaitsBody: false }
    : { ...AT_START, inBlock: now.inBlock };
  return { inside: AT_START, after };
}
