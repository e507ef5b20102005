/** The keys that scroll, or move a cursor. */
import { listed, moved } from "../order";
import { offeredLines } from "../picking";
import type { Session } from "../session";
import type { Reach } from "./binding";
import { ANYWHERE } from "./catalog";

const ROWS_OF_WHEEL = 3;

/** How far each key goes, given the height of a page. */
const DISTANCES = new Map<string, (page: number) => number>([
  ...ANYWHERE.up.keys.map((key): [string, () => number] => [key, () => -1]),
  ...ANYWHERE.down.keys.map((key): [string, () => number] => [key, () => 1]),
  ["wheel-up", () => -ROWS_OF_WHEEL],
  ["wheel-down", () => ROWS_OF_WHEEL],
  ["page-up", (page) => -page],
  ["page-down", (page) => page],
  [" ", (page) => page],
  ["home", () => -Infinity],
  ["end", () => Infinity],
]);

/** `undefined` for any other key. */
export function movement(session: Session, key: string, reach: () => Reach): Session | undefined {
  const distanceOf = DISTANCES.get(key);
  if (!distanceOf) return undefined;
  const isStep = Math.abs(distanceOf(0)) === 1;
  const within = (from: number, last: number): number =>
    Math.max(0, Math.min(from + distanceOf(isStep ? 0 : reach().page), last));
  const { picking, page } = session;
  if (!page && session.screen === "overview") {
    const keys = listed(session);
    return {
      ...session,
      at: keys[within(keys.indexOf(session.at), keys.length - 1)] ?? session.at,
    };
  }
  if (!page && picking) {
    const cursor = within(picking.cursor, offeredLines(picking).length - 1);
    return { ...session, picking: { ...picking, cursor } };
  }
  const { longestScroll } = reach();
  if (longestScroll === 0 && !page && isStep)
    return moved(session, distanceOf(0) > 0 ? 1 : -1) ?? session;
  return { ...session, scroll: within(Math.min(session.scroll, longestScroll), longestScroll) };
}
