/** Takes the terminal over, and gives it back however the process ends. */
import { writeSync } from "node:fs";
import { print } from "../../system/output";
import type { Screen, Size } from "../draw/parts/rows";
import { listenToKeys } from "./keyboard";
import { paint } from "./paint";

export interface Terminal {
  size(): Size;
  show(screen: Screen): void;
  /** Gives the terminal to another program while `use` runs. */
  readonly lend: (use: () => void) => void;
  close(): void;
}

/** The alternate screen, no cursor, and no wrapping: a terminal may draw a character wider than we think. */
const TAKE_OVER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const GIVE_BACK = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";
/** Pasted text comes between two codes, so that its letters are not taken for decisions. */
const MARK_PASTES = { on: "\x1b[?2004h", off: "\x1b[?2004l" };

/** Reports of the mouse, for its wheel. Text is then selected with Shift, or on macOS with Option. */
const MOUSE = { on: "\x1b[?1000h\x1b[?1006h", off: "\x1b[?1006l\x1b[?1000l" };

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;

/** A hang-up may still be on its way when the screen is gone, and the summary is yet to be made. */
const outliveHangUp = (): void => {};

/** `onKey` gets a key's name; `resize`; or `interrupt` for Ctrl-C, a signal or a hang-up. */
export function openTerminal(onKey: (name: string) => void): Terminal {
  const { stdin, stdout } = process;
  let isOurs = false;
  const interrupt = (): void => onKey("interrupt");
  const resize = (): void => onKey("resize");

  const setOurs = (ours: boolean): void => {
    if (ours === isOurs) return;
    isOurs = ours;
    try {
      stdin.setRawMode(ours);
      writeSync(
        1,
        ours ? TAKE_OVER + MARK_PASTES.on + MOUSE.on : MOUSE.off + MARK_PASTES.off + GIVE_BACK,
      );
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

  for (const signal of SIGNALS) process.on(signal, interrupt);
  process.on("exit", giveBack);
  stdin.on("end", interrupt).on("error", interrupt);
  stdout.on("resize", resize).on("error", interrupt);
  setOurs(true);
  const stopListening = listenToKeys((key) => {
    if (key !== "suspend") return onKey(key);
    if (process.platform !== "win32") lend(() => process.kill(0, "SIGTSTP"));
    resize();
  });

  return {
    size: () => ({ columns: stdout.columns || 80, rows: stdout.rows || 24 }),
    show(screen) {
      try {
        print(paint(screen));
      } catch {
        interrupt();
      }
    },
    lend,
    close() {
      stopListening();
      giveBack();
      // A long rebase opens the terminal once for each of its stops.
      process.off("exit", giveBack).off("SIGHUP", outliveHangUp).on("SIGHUP", outliveHangUp);
      for (const signal of SIGNALS) process.off(signal, interrupt);
      stdin.off("end", interrupt);
      stdout.off("resize", resize);
      for (const stream of [stdin, stdout])
        stream.off("error", interrupt).off("error", outliveHangUp).on("error", outliveHangUp);
    },
  };
}
