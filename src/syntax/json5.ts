import { nativeParser } from "./binding";
import { checkParseLimits } from "./limits";

/** JSON5 is a subset of JS expressions, and these are its node types. */
const TYPES = /^(?:(?:Object|Array|Unary)Expression|Property|Literal|Identifier)$/;

/** The value of a JSON5 text in ESTree's shape. `undefined` if it is not JSON5. */
export function parseJson5(text: string): unknown {
  checkParseLimits(text, { hasChains: true });
  const result = nativeParser().parseSync("", `(${text}\n)`, { lang: "js" });
  if (result.errors.length > 0) return undefined;
  const shift = (key: string, value: unknown): unknown =>
    (key === "start" || key === "end") && typeof value === "number" ? value - 1 : value;
  const { node } = JSON.parse(result.program, shift) as {
    node: { body: { expression?: { expression?: unknown } }[] };
  };
  const value = node.body.length === 1 ? node.body[0]!.expression?.expression : undefined;
  return value && isData(value) ? value : undefined;
}

function isData(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  if ("type" in value && !TYPES.test(String(value.type))) return false;
  if ("elements" in value && (value.elements as unknown[]).includes(null)) return false;
  return Object.values(value).every(isData);
}
