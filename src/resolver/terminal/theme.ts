import type { TextProps } from "ink";
import type { Piece, Role, Tint } from "../draw/rows";

/** The terminal's own sixteen colours, which suit its background. Blue and yellow are told apart by most eyes. */
const ROLES: Readonly<Record<Role, TextProps>> = {
  plain: {},
  faint: { dimColor: true },
  strong: { bold: true },
  key: { bold: true, color: "cyan" },
  title: { bold: true, inverse: true },
  good: { color: "green" },
  bad: { bold: true, color: "red" },
  ours: { bold: true, color: "blueBright" },
  theirs: { bold: true, color: "yellow" },
  base: { bold: true, color: "magenta" },
  result: { bold: true, color: "green" },
  keyword: { color: "magenta" },
  string: { color: "green" },
  literal: { color: "cyan" },
  call: { color: "blueBright" },
  comment: { dimColor: true, italic: true },
  control: { inverse: true, color: "red" },
};

/** Changed words set both colours, so that they can be read on any background. */
const TINTS: Readonly<Record<Tint, string>> = {
  ours: "ansi256(25)",
  theirs: "ansi256(94)",
  base: "ansi256(53)",
  result: "ansi256(22)",
};

export function styleOf({ role, tint }: Piece): TextProps {
  if (process.env.NO_COLOR) {
    const { color: _color, ...shape } = ROLES[role];
    return tint ? { inverse: true } : shape;
  }
  return tint ? { color: "ansi256(231)", backgroundColor: TINTS[tint] } : ROLES[role];
}
