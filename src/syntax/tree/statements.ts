/**
 * The parser hands over a whole program as JSON, a hundred times the size of the source, and turning
 * that into objects costs more than all the rest of a merge. So the JSON is cut into its top-level
 * statements, and each is read only if it is needed.
 */
import type { Data, DeferredData } from "./node";

const BODY = '"type":"Program","body":[';
const LAST_SPAN = /,"start":(\d+),"end":(\d+)\}$/;
/** Where one statement ends and the next begins, at any depth. A JSON string cannot hold this. */
const BETWEEN_STATEMENTS =
  /,"start":(\d+),"end":(\d+)\}(?=,\{"type":"(?:\w+(?:Statement|Declaration)|TSDeclareFunction)")/g;
const COMMENT = /^#!.*|\/\/.*|\/\*[^]*?\*\//g;

export function programOf(json: string, text: string): Data {
  const body = splitStatements(json, text) ?? (JSON.parse(json) as { node: Data }).node.body;
  return { type: "Program", start: 0, end: text.length, body };
}

/** `undefined` unless the statements that were found account for all of the text. */
function splitStatements(json: string, text: string): DeferredData[] | undefined {
  const [first, last] = [json.indexOf(BODY) + BODY.length, json.lastIndexOf('],"sourceType":')];
  const closing = LAST_SPAN.exec(json.slice(Math.max(last - 60, 0), last));
  if (!closing) return undefined;
  const ends = [{ start: Number(closing[1]), end: Number(closing[2]), cut: last }];
  // From the last statement backwards: the one before it is the first that lies wholly above it.
  for (const match of [...json.matchAll(BETWEEN_STATEMENTS)].reverse()) {
    const [start, end] = [Number(match[1]), Number(match[2])];
    if (end <= ends.at(-1)!.start) ends.push({ start, end, cut: match.index + match[0].length });
  }
  ends.reverse();
  const isBlank = (from: number, to: number): boolean =>
    text.slice(from, to).replace(COMMENT, "").trim() === "";
  if (!ends.every(({ start }, index) => isBlank(ends[index - 1]?.end ?? 0, start)))
    return undefined;
  return ends.map(({ start, end, cut }, index) => {
    const source = json.slice(index === 0 ? first : ends[index - 1]!.cut + 1, cut);
    const type = source.slice('{"type":"'.length, source.indexOf('",'));
    return { type, start, end, load: () => JSON.parse(source) as Data };
  });
}
