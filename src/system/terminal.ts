import { isatty } from "node:tty";
import colours from "picocolors";
import { printError } from "./output";

export type Palette = ReturnType<typeof colours.createColors>;

export type Progress = (done: number, total: number) => void;

const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";

function isTerminal(descriptor: 1 | 2): boolean {
  return isatty(descriptor) && process.env.TERM !== "dumb";
}

/** Colours only on a terminal, and never under `NO_COLOR`. */
export function paletteFor(descriptor: 1 | 2): Palette {
  return colours.createColors(isTerminal(descriptor) && !process.env.NO_COLOR);
}

/** Shows one line of progress on a terminal while `work` runs long, and wipes it afterwards. */
export async function withProgress<T>(
  noun: string,
  work: (progress: Progress) => Promise<T>,
): Promise<T> {
  if (!isTerminal(2)) return work(() => {});
  let status = `Looking for ${noun}…`;
  let due = Date.now() + QUIET_MILLISECONDS;
  let shown = false;
  const draw = (): void => {
    if (Date.now() < due) return;
    printError(CLEAR_LINE + status);
    [due, shown] = [Date.now() + REDRAW_MILLISECONDS, true];
  };
  const timer = setInterval(draw, REDRAW_MILLISECONDS);
  try {
    return await work((done, total) => {
      status = `${done} of ${total} ${noun}`;
      draw();
    });
  } finally {
    clearInterval(timer);
    if (shown) printError(CLEAR_LINE);
  }
}
