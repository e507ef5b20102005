import type { Format } from "../lock";
import type { Manager } from "../managers";
import { bun } from "./bun";
import { npm } from "./npm";
import { pnpmFormat } from "./pnpm";
import { yarnBerry } from "./yarn-berry";
import { yarnClassic } from "./yarn-classic";

const FORMATS: Readonly<Record<Manager, (text: string) => Format>> = {
  npm: () => npm,
  pnpm: pnpmFormat,
  "yarn-classic": () => yarnClassic,
  "yarn-berry": () => yarnBerry,
  bun: () => bun,
};

/** The format in which a manager wrote `text`. */
export function formatOf(manager: Manager, text: string): Format {
  return FORMATS[manager](text);
}
