/** Takes the terminal over, and gives it back however the process ends. */
import { writeSync } from "node:fs";
import { print } from "../../system/output";
import type { Screen, Size } from "../draw/rows";

export interface Terminal {
  size(): Size;
  show(screen: Screen): void;
  hasInput(): boolean;
  /** A character or a key's name; `resize`; or `interrupt` for Ctrl-C, a signal or a hang-up. */
  nextKey(): Promise<string>;
  readonly lend: (use: () => void) => void;
  close(): void;
}

/** The alternate screen, no cursor, and no wrapping: a terminal may draw a character wider than we think. */
const TAKE_OVER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const GIVE_BACK = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
/** Pasted text comes between two codes, so that its letters are not taken for decisions. */
const MARK_PASTES = { on: "\x1b[?2004h", off: "\x1b[?2004l" };

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

export async function openTerminal(): Promise<Terminal> {
  const { stdin, stdout } = process;
  const { mount } = await importInk();
  const keys: string[] = [];
  let wake = (): void => {};
  let isOurs = false;
  const push = (key: string): void => {
    keys.push(key);
    wake();
  };
  const interrupt = (): void => push("interrupt");
  const resize = (): void => push("resize");

  const setOurs = (ours: boolean): void => {
    if (ours === isOurs) return;
    isOurs = ours;
    try {
      stdin.setRawMode(ours);
      writeSync(1, ours ? TAKE_OVER + MARK_PASTES.on : MARK_PASTES.off + GIVE_BACK);
    } catch {
      // After a hang-up there is no terminal to put right.
    }
  };
  const giveBack = (): void => setOurs(false);
  const lend = (use: () => void): void => {
    giveBack();
    try {
      use();
    } finally {
      setOurs(true);
    }
  };
  const onKey = (key: string): void => {
    if (key !== "suspend") return push(key);
    if (process.platform !== "win32") lend(() => process.kill(0, "SIGTSTP"));
    resize();
  };

  for (const signal of SIGNALS) process.on(signal, interrupt);
  process.on("exit", giveBack);
  stdin.on("end", interrupt).on("error", interrupt);
  stdout.on("resize", resize).on("error", interrupt);
  setOurs(true);
  const view = mount(onKey);

  return {
    size: () => ({ columns: stdout.columns || 80, rows: stdout.rows || 24 }),
    show(screen) {
      const rows = view.draw(screen).map((row, at) => `\x1b[${at + 1};1H\x1b[2K${row}`);
      try {
        // Between these two codes, a terminal that knows them shows no half-drawn screen.
        print(`\x1b[?2026h${rows.join("")}\x1b[?2026l`);
      } catch {
        interrupt();
      }
    },
    hasInput: () => keys.length > 0,
    async nextKey() {
      while (keys.length === 0) await new Promise<void>((done) => (wake = done));
      return keys.shift()!;
    },
    lend,
    close() {
      view.unmount();
      giveBack();
      stdout.off("resize", resize);
      // A hang-up may still be on its way, and the summary is yet to be made.
      for (const signal of SIGNALS) if (signal !== "SIGHUP") process.off(signal, interrupt);
    },
  };
}

/** ink's colours are settled as it loads, and it would turn them off wherever CI is set. */
async function importInk(): Promise<typeof import("./ink-view")> {
  const own = process.env.FORCE_COLOR;
  process.env.FORCE_COLOR = "2";
  try {
    return await import("./ink-view");
  } finally {
    if (own === undefined) delete process.env.FORCE_COLOR;
    else process.env.FORCE_COLOR = own;
  }
}
