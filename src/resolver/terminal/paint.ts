/** Turns a screen into what a terminal is sent. */
import colours from "picocolors";
import type { Piece, Role, Screen, Tint } from "../draw/parts/rows";

type Style = (text: string) => string;

const shape = colours.createColors(true);
const hue = colours.createColors(!process.env.NO_COLOR);
const bold =
  (colour: Style): Style =>
  (text) =>
    shape.bold(colour(text));

/** The terminal's own sixteen colours, which suit its background. Blue and yellow are told apart by most eyes. */
const ROLES: Readonly<Record<Role, Style>> = {
  plain: String,
  faint: shape.dim,
  strong: shape.bold,
  key: bold(hue.cyan),
  title: bold(shape.inverse),
  good: hue.green,
  bad: bold(hue.red),
  ours: bold(hue.blueBright),
  theirs: bold(hue.yellow),
  base: bold(hue.magenta),
  result: bold(hue.green),
  keyword: hue.magenta,
  string: hue.green,
  literal: hue.cyan,
  call: hue.blueBright,
  comment: (text) => shape.dim(shape.italic(text)),
  control: (text) => shape.inverse(hue.red(text)),
};

/** Changed words are white on one of the 256 colours, so that they can be read on any background. */
const TINTS: Readonly<Record<Tint, number>> = { ours: 25, theirs: 94, base: 53, result: 22 };

function styled({ text, role, tint }: Piece): string {
  if (!tint) return ROLES[role](text);
  if (!hue.isColorSupported) return shape.inverse(text);
  return `\x1b[38;5;231;48;5;${TINTS[tint]}m${text}\x1b[39;49m`;
}

/** Each column is placed by its position, as a terminal may draw a character wider than we think. */
export function paint({ bands, size }: Screen): string {
  const rows = bands.flatMap((band) =>
    band[0]!.rows.map((_, line) => {
      let left = 1;
      const cells = band.map((column) => {
        const cell = `\x1b[${left}G${(column.rows[line] ?? []).map(styled).join("")}`;
        left += column.width;
        return cell;
      });
      return cells.join("");
    }),
  );
  const lines = Array.from(
    { length: size.rows },
    (_, at) => `\x1b[${at + 1};1H\x1b[2K${rows[at] ?? ""}`,
  );
  // Between these two codes, a terminal that knows them shows no half-drawn screen.
  return `\x1b[?2026h${lines.join("")}\x1b[?2026l`;
}
