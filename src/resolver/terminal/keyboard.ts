/** Gives each key press a name: its character, or a word such as `enter`. */
import { emitKeypressEvents, type Interface, type Key } from "node:readline";

const NAMES: Readonly<Record<string, string>> = {
  return: "enter",
  pageup: "page-up",
  pagedown: "page-down",
};

const CONTROLS: Readonly<Record<string, string>> = { c: "interrupt", l: "resize", z: "suspend" };

const PASTE = { start: "\x1b[200~", end: "\x1b[201~" };

/**
 * Node.js knows no report of the mouse, and hands on its rest as single keys: a click would end in
 * `m`. A terminal that lacks the newer form sends three characters in the place of the numbers.
 */
const MOUSE_STARTS = ["\x1b[<", "\x1b[M"];
const MOUSE_REPORT = /^(?:<(\d*)[\d;]*[^\d;]|M(.)..)/s;
const WHEEL: Readonly<Record<number, string>> = { 64: "wheel-up", 65: "wheel-down" };
/** The bits of Shift, Alt and Ctrl. */
const MODIFIERS = 4 | 8 | 16;

/** In milliseconds. Esc also starts the code of an arrow key, whose rest comes at once. */
const ESCAPE_WAIT = 25;

function nameOf({ sequence = "", name = "", ctrl, meta, shift }: Key): string {
  if (/^\P{Cc}$/u.test(sequence)) return sequence;
  if (name === "escape") return name;
  if (ctrl) return CONTROLS[name] ?? `ctrl-${name}`;
  if (meta) return `alt-${name}`;
  if (name === "tab" && shift) return "shift-tab";
  return NAMES[name] ?? (name === "" || name === "undefined" ? "that key" : name);
}

/** Returns the function that stops the listening. Pasted text is dropped: its letters are no decisions. */
export function listenToKeys(onKey: (name: string) => void): () => void {
  const { stdin } = process;
  let isPasting = false;
  let mouse = "";
  const onPress = (_: unknown, key: Key): void => {
    const name = nameOf(key);
    if (MOUSE_STARTS.includes(key.sequence!) || (mouse !== "" && name !== "interrupt")) {
      mouse += key.sequence;
      const report = MOUSE_REPORT.exec(mouse.slice(2));
      if (!report) return;
      mouse = "";
      const button = report[1] ? Number(report[1]) : (report[2]?.charCodeAt(0) ?? 0) - 32;
      const wheel = WHEEL[button & ~MODIFIERS];
      if (wheel) onKey(wheel);
    } else if (key.sequence === PASTE.start || key.sequence === PASTE.end)
      isPasting = key.sequence === PASTE.start;
    else if (!isPasting || name === "interrupt") onKey(name);
  };
  emitKeypressEvents(stdin, { escapeCodeTimeout: ESCAPE_WAIT } as unknown as Interface);
  stdin.on("keypress", onPress).resume();
  return () => void stdin.off("keypress", onPress).pause();
}
