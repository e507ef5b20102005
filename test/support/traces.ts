/** What a program logs, in order, and whether a merged program's log is the merge of the sides' logs. */
import { runInNewContext } from "node:vm";

/** `caller` works only outside strict mode. */
const LOG = "function log(mark) { record(mark, [...arguments].slice(1), log.caller); }";

/** Each call of `log`, with its `mark` and `values`. `undefined` if the program throws. */
export function traceOf(code) {
  const events = [];
  const record = (mark, values, caller) => events.push({ mark, values, isNested: !!caller });
  try {
    runInNewContext(`${LOG}\n${code}`, { record }, { timeout: 5000 });
    return events;
  } catch {
    return undefined;
  }
}

/** The value of the side that changed it. `undefined` if both did, differently. */
export function threeWay({ base, ours, theirs }) {
  if (ours === theirs || theirs === base) return ours;
  return ours === base ? theirs : undefined;
}

export const each = (versions, read) =>
  Object.fromEntries(Object.entries(versions).map(([name, value]) => [name, read(value, name)]));

/**
 * Each version is a list of marks. Two marks must be in the order that a side gave them, or that they
 * had. `isFree` may excuse a pair that only one side has.
 */
export function wrongOrder(versions, result, isFree) {
  for (const [index, a] of result.entries())
    for (const b of result.slice(index + 1).filter((mark) => mark !== a)) {
      if (result.indexOf(a) !== index || result.indexOf(b) < index) continue;
      const known = each(versions, (marks) =>
        marks.includes(a) && marks.includes(b) ? marks.indexOf(a) < marks.indexOf(b) : undefined,
      );
      const isOfOneSide = (known.ours === undefined) !== (known.theirs === undefined);
      const isRight = isOfOneSide
        ? (known.ours ?? known.theirs) || isFree(a, b)
        : known.ours === undefined || threeWay(known);
      if (!isRight) return `${a} runs before ${b}`;
    }
  return undefined;
}
