import { groupBy } from "../../multimap";
import { withoutComma } from "./outline";

/**
 * Makes the test for whether a side has added a line. A diff cannot tell which of two `}` is the
 * new one, so this counts: between the nearest lines that both texts have just once, the side has
 * more of that line than the base. The lines come trimmed.
 */
export function addedLineTest(
  baseLines: readonly string[],
  sideLines: readonly string[],
): (line: number) => boolean {
  const [base, side] = [baseLines.map(withoutComma), sideLines.map(withoutComma)];
  const inBase = groupBy(base.keys(), (at) => base[at]!);
  const inSide = groupBy(side.keys(), (at) => side[at]!);
  const added = new Set<number>();
  let [baseStart, sideStart] = [0, 0];
  const compareUpTo = (baseEnd: number, sideEnd: number): void => {
    // Where the side has moved code, the ends may come in the other order.
    const old = groupBy(base.slice(baseStart, Math.max(baseStart, baseEnd)), (text) => text);
    const own = groupBy(side.slice(sideStart, sideEnd), (text) => text);
    for (let at = sideStart; at < sideEnd; at++)
      if (own.get(side[at]!)!.length > (old.get(side[at]!)?.length ?? 0)) added.add(at);
    [baseStart, sideStart] = [baseEnd + 1, sideEnd + 1];
  };
  for (const [at, text] of side.entries()) {
    const places = inBase.get(text);
    if (places?.length === 1 && inSide.get(text)!.length === 1 && /\w/.test(text))
      compareUpTo(places[0]!, at);
  }
  compareUpTo(base.length, side.length);
  return (line) => added.has(line);
}
