import { groupBy } from "../../../multimap";
import { KEYS_OF_SCREENS } from "../../decide/keys/catalog";
import { nameOfKey } from "../../decide/keys/keys";
import type { Session } from "../../decide/session";
import { fit, piece, scrolled, type Body, type Row, type Size } from "../parts/rows";

const WIDTH_OF_KEYS = 10;

export function helpBody({ screen, picking, scroll }: Session, size: Size): Body {
  const sections = KEYS_OF_SCREENS[screen === "file" && picking ? "picking" : screen];
  const all = Object.entries(sections).flatMap(([title, keys], at): Row[] => [
    ...(at > 0 ? [[]] : []),
    fit([piece(` ${title}`, "strong")], size.columns),
    ...Array.from(
      groupBy(Object.values(keys), ({ help }) => help),
      ([help, alike]) => {
        const names = alike.flatMap((one) => one.keys.map(nameOfKey)).join(" ");
        return fit([piece(`  ${names.padEnd(WIDTH_OF_KEYS)} `, "key"), piece(help)], size.columns);
      },
    ),
  ]);
  return scrolled([], all, size, scroll);
}
