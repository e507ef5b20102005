import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pty from "@lydell/node-pty";
import xterm from "@xterm/headless";
import { expect, onTestFinished, vi } from "vitest";
import { CLI, repository, scratch } from "./sandbox";

export const KEYS = {
  enter: "\r",
  up: "\x1b[A",
  down: "\x1b[B",
  right: "\x1b[C",
  left: "\x1b[D",
  pageDown: "\x1b[6~",
  end: "\x1b[F",
  escape: "\x1b",
  interrupt: "\x03",
};

/** Runs a program in a pseudo-terminal, and reads its screen as a terminal would show it. */
export function inTerminal(box, program, args, { columns = 80, rows = 24, env = {} } = {}) {
  const terminal = new xterm.Terminal({ cols: columns, rows, allowProposedApi: true });
  const child = pty.spawn(program, args, {
    name: "xterm-256color",
    cwd: box.root,
    // A run that is killed cannot clear away its temporary files.
    env: { TMPDIR: box.env.HOME, MERGEWARD_COMMAND: "mergeward", ...box.env, ...env },
    cols: columns,
    rows,
  });
  let raw = "";
  let isRunning = true;
  child.onData((data) => {
    raw += data;
    terminal.write(data);
  });
  const ended = new Promise((done) =>
    child.onExit(({ exitCode, signal }) => {
      isRunning = false;
      terminal.write("", () => done(signal ? `signal ${signal}` : exitCode));
    }),
  );
  onTestFinished(() => void (isRunning && child.kill("SIGKILL")));

  const lineAt = (y) => terminal.buffer.active.getLine(terminal.buffer.active.baseY + y);
  const session = {
    child,
    terminal,
    /** Resolves to the exit code. */
    ended,
    raw: () => raw,
    lines: () => Array.from({ length: terminal.rows }, (_, y) => lineAt(y).translateToString(true)),
    screen: () => session.lines().join("\n"),
    /** The text of the cells that pass a test, with a space for each gap. */
    cellsWhere(test) {
      const rowOf = (_, y) =>
        Array.from({ length: terminal.cols }, (_cell, x) => lineAt(y).getCell(x))
          .map((cell) => (test(cell) ? cell.getChars() : " "))
          .join("");
      return Array.from({ length: terminal.rows }, rowOf).join(" ").replace(/ +/g, " ").trim();
    },
    /** Waits until a whole screen shows each text or pattern. */
    sees: (...wanted) =>
      vi.waitFor(
        () => {
          expect(terminal.modes.synchronizedOutputMode).toBeFalsy();
          for (const one of wanted) expect(session.screen()).toMatch(one);
        },
        { timeout: 60_000, interval: 10 },
      ),
    press(keys, ...wanted) {
      child.write(keys);
      return session.sees(...wanted);
    },
    /** Presses the last keys, and resolves to the exit code. */
    finish(keys) {
      child.write(keys);
      return ended;
    },
    resize(newColumns, newRows) {
      terminal.resize(newColumns, newRows);
      child.resize(newColumns, newRows);
    },
  };
  return session;
}

/** Enter on the last file, and then `q` on the overview that offers to continue. */
export const ACCEPT_AND_LEAVE = `${KEYS.enter}q`;

/** Starts the resolver, and waits for its first screen. */
export async function resolver(box, args = [], options = {}) {
  const session = inTerminal(box, process.execPath, [CLI, "resolve", ...args], options);
  await session.sees("q quit");
  return session;
}

/** An editor that runs a line of sh, with the file as `$1`. */
export function editor(script) {
  const path = join(scratch(), "editor");
  writeFileSync(path, `#!/bin/sh\n${script}\n`);
  chmodSync(path, 0o755);
  return path;
}

/** A repository that has stopped in a merge of topic into main. Each file is `[base, ours, theirs]`. */
export function conflicted(files, config = {}) {
  const box = diverged(files, config);
  expect(box.tryGit("merge", "topic").status).toBe(1);
  return box;
}

export function diverged(files, config = {}) {
  const box = repository();
  for (const [key, value] of Object.entries(config)) box.git("config", key, value);
  const version = (at) =>
    Object.fromEntries(
      Object.entries(files).flatMap(([name, all]) =>
        all[at] === undefined ? [] : [[name, all[at]]],
      ),
    );
  return box.diverge({ base: version(0), ours: version(1), theirs: version(2) });
}

export function unmerged(box) {
  return [...new Set(box.git("ls-files", "-uz").match(/(?<=\t)[^\0]+/g))];
}

/** Enough lines to keep two conflicts apart. */
export const GAP = ["one", "two", "three", "four", "five"].map((name) => `${name}();\n`).join("");

/** A file with two conflicts, and a change that only their side made. */
export const twice = (first, second, last = "end") =>
  `a(${first});\n${GAP}b(${second});\n${GAP}${last}();\n`;
export const TWICE = [twice(0, 0), twice(1, 1), twice(2, 2, "clean")];
