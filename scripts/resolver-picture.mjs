// Draws docs/resolver.svg from a real run of the built command, in a merge that is made for it:
// the overview, and below it one conflict.
// Usage: node scripts/resolver-picture.mjs [--columns 130] [--rows 22] [--out FILE]
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import pty from "@lydell/node-pty";
import xterm from "@xterm/headless";

const PROJECT = join(import.meta.dirname, "..");
const { values: options } = parseArgs({
  options: {
    columns: { type: "string", default: "130" },
    rows: { type: "string", default: "22" },
    out: { type: "string", default: join(PROJECT, "docs/resolver.svg") },
  },
});
const CLI = join(PROJECT, "dist/cli.js");
const [cols, rows] = [Number(options.columns), Number(options.rows)];

const client = ({ init, step, limit }) => `import { HttpError } from "./errors";

export class Client {
  /** Sends one request, and throws if it fails. */
  async request(path: string, init: Init = {}) {
    const url = new URL(path, this.origin);
${step && `    ${step};\n`}    const response = await fetch(url, {
${init.map((line) => `      ${line},\n`).join("")}    });
    if (!response.ok) throw new HttpError(response);
    return response.json();
  }

  async list(path: string) {
    const page = await this.request(path);
    return page.items.slice(0, ${limit});
  }
}
`;
const [method, headers] = ['method: init.method ?? "GET"', "headers: this.headers"];
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const imports = (...names) => names.map((name) => `export * from "./${name}";\n`).join("");
const retry = (attempts, pause) =>
  `export async function retry(run) {\n  for (let left = ${attempts}; left > 0; left--) {\n${pause}  }\n}\n`;
const version = ({ init, step = "", limit, note, modules, range }) => ({
  "package.json": json({ name: "client", dependencies: { undici: range } }),
  "package-lock.json": json({
    lockfileVersion: 3,
    packages: { "": { dependencies: { undici: range } } },
  }),
  "README.md": `${note}\n`,
  "src/client.ts": client({ init, step, limit }),
  "src/index.ts": imports("client", ...modules),
});

function makeMerge(cwd, env) {
  const git = (...args) => execFileSync("git", args, { cwd, env });
  const commit = (author, subject, files) => {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), text);
    }
    git("add", "-A");
    git("-c", `user.name=${author}`, "commit", "-m", subject);
  };
  git("init", "-b", "main");
  git("config", "user.name", "Test");
  git("config", "user.email", "test@example.com");
  const start = {
    init: [method, headers],
    limit: 20,
    note: "Requests",
    modules: [],
    range: "6.0.0",
  };
  commit("Maintainer", "Add the client", { ...version(start), "src/retry.js": retry(3, "") });
  git("checkout", "-qb", "timeouts");
  const timed = [method, headers, "signal: AbortSignal.timeout(this.timeout)"];
  const theirs = {
    init: timed,
    step: "await this.limiter.wait(url.host)",
    limit: 50,
    note: "Timeouts",
    modules: ["timeout"],
    range: "5.2.0",
  };
  commit("Contributor", "Give up on slow requests", {
    ...version(theirs),
    "src/retry.js": retry(5, ""),
  });
  git("checkout", "-q", "main");
  git("mv", "src/retry.js", "src/retry.ts");
  const merged = [method, "headers: { ...this.headers, ...init.headers }"];
  const ours = {
    init: merged,
    step: "this.onRequest?.(url, init.headers)",
    limit: 100,
    note: "Headers",
    modules: ["headers"],
    range: "7.0.0",
  };
  commit("Maintainer", "Allow headers per request", version(ours));
  commit("Maintainer", "Pause between attempts", {
    "src/retry.ts": retry(3, "    await pause();\n".repeat(9)),
  });
  execFileSync(process.execPath, [CLI, "install"], { cwd, env, stdio: "ignore" });
  spawnSync("git", ["-c", "mergeward.auto=safe", "merge", "timeouts"], { cwd, env });
}

/** Each is the keys to press, and what is on the screen once the background work is done. */
const SCREENS = [
  ["tj", [/1 of 5 files done/, /moved/, /merged by driver/, /› +src\/client/]],
  ["\r", [/Why: \w/, /Suggestion/, /Maintainer/]],
];

/** Runs the resolver, and returns the rows of its screens, with an empty row between them. */
async function capture(cwd, env) {
  const terminal = new xterm.Terminal({ cols, rows, allowProposedApi: true });
  const child = pty.spawn(process.execPath, [CLI, "resolve"], { cwd, env, cols, rows });
  child.onData((data) => terminal.write(data));
  const lines = () => Array.from({ length: rows }, (_, y) => terminal.buffer.active.getLine(y));
  const textOf = (line) => line.translateToString(true);
  const shows = async (patterns) => {
    const screen = () => lines().map(textOf).join("\n");
    for (let waited = 0; !patterns.every((one) => one.test(screen())); waited += 50) {
      if (waited > 60_000) throw new Error(`The resolver does not show ${patterns}:\n${screen()}`);
      await setTimeout(50);
    }
  };
  await shows([/q quit/]);
  const captured = [];
  for (const [keys, patterns] of SCREENS) {
    child.write(keys);
    await shows(patterns);
    // Of several empty rows, one is enough.
    const kept = lines().filter((line, y, all) => textOf(line).trim() || textOf(all[y - 1]).trim());
    const cellsOf = (line) => Array.from({ length: cols }, (_, x) => line.getCell(x));
    captured.push(...(captured.length > 0 ? [[], []] : []), ...kept.map(cellsOf));
  }
  child.write("q");
  await new Promise((done) => child.onExit(done));
  return captured;
}

const [WIDTH, HEIGHT, MARGIN] = [8.4, 19, 14];
const [PAPER, INK] = ["#16181d", "#d7dae0"];
const SIXTEEN =
  "#16181d #f07178 #98c379 #e5c07b #61afef #c792ea #56c6d2 #d7dae0 #5c6370 #ff8b92 #b5e890 #ffd98a #79b8ff #dcaaff #7fe0ea #ffffff".split(
    " ",
  );

function colourOf(index) {
  if (index < 16) return SIXTEEN[index];
  const levels = [36, 6, 1].map((step) => Math.floor((index - 16) / step) % 6);
  return `rgb(${levels.map((level) => (level ? 55 + level * 40 : 0))})`;
}

function styleOf(cell) {
  const ink = cell.isFgDefault() ? INK : colourOf(cell.getFgColor());
  const paper = cell.isBgDefault() ? undefined : colourOf(cell.getBgColor());
  const shape =
    (cell.isBold() ? ' font-weight="bold"' : "") +
    (cell.isItalic() ? ' font-style="italic"' : "") +
    (cell.isDim() ? ' opacity=".55"' : "");
  return cell.isInverse() ? { ink: PAPER, paper: ink, shape } : { ink, paper, shape };
}

/** Lines are drawn as shapes, since a font leaves gaps between its rows. In parts of a cell. */
const STROKES = {
  "─": [0, 0.5, 1, 0.05],
  "│": [0.45, 0, 0.1, 1],
  "┃": [0.3, 0, 0.35, 1],
  "█": [0, 0.25, 1, 0.5],
  "░": [0, 0.45, 1, 0.1],
};

function drawRow(cells, y) {
  const runs = [];
  cells.forEach((cell, x) => {
    const [text, style] = [cell.getChars() || " ", styleOf(cell)];
    const key = JSON.stringify([style, STROKES[text], text === " "]);
    if (runs.at(-1)?.key === key) runs.at(-1).text += text;
    else runs.push({ key, x, text, ...style });
  });
  const round = (number) => Number(number.toFixed(1));
  const box = (x, [left, top, width, height], paint) =>
    `<rect x="${round((x + left) * WIDTH)}" y="${round((y + top) * HEIGHT)}" width="${round(width * WIDTH)}" height="${round(height * HEIGHT)}" ${paint}/>`;
  return runs.map(({ x, text, ink, paper, shape }) => {
    const back = paper ? box(x, [0, 0, text.length, 1], `fill="${paper}"`) : "";
    const [left, top, width, height] = STROKES[text[0]] ?? [];
    if (width) return box(x, [left, top, width * text.length, height], `fill="${ink}"${shape}`);
    if (text.trim() === "") return back;
    const safe = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
    return `${back}<text x="${round(x * WIDTH)}" y="${y * HEIGHT + 14}" textLength="${round(text.length * WIDTH)}" fill="${ink}"${shape}>${safe}</text>`;
  });
}

function svgOf(cells) {
  const [width, height] = [
    Math.ceil(cols * WIDTH) + 2 * MARGIN,
    cells.length * HEIGHT + 2 * MARGIN,
  ];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>mergeward resolve, with the overview of a merge, and both sides of a conflict</title>
<rect width="${width}" height="${height}" rx="8" fill="${PAPER}"/>
<g transform="translate(${MARGIN} ${MARGIN})" font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace" font-size="14" shape-rendering="crispEdges">
${cells.map((row, y) => drawRow(row, y).join("")).join("\n")}
</g>
</svg>
`;
}

const folder = mkdtempSync(join(tmpdir(), "mergeward-picture-"));
// Fixed dates give the same commit ids, and so the same picture, each time.
const date = "2025-01-01T00:00:00Z";
const env = {
  PATH: process.env.PATH,
  HOME: folder,
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_DATE: date,
  GIT_COMMITTER_DATE: date,
};
try {
  makeMerge(folder, env);
  writeFileSync(options.out, svgOf(await capture(folder, env)));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
