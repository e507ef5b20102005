// Draws docs/resolver.svg from a real run of the built command, in a merge that is made for it.
// Usage: node scripts/resolver-picture.mjs [--columns 130] [--rows 25] [--keys a] [--out FILE]
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import pty from "@lydell/node-pty";
import xterm from "@xterm/headless";

const PROJECT = join(import.meta.dirname, "..");
const { values: options } = parseArgs({
  options: {
    columns: { type: "string", default: "130" },
    rows: { type: "string", default: "25" },
    keys: { type: "string", default: "" },
    out: { type: "string", default: join(PROJECT, "docs/resolver.svg") },
  },
});
const [cols, rows] = [Number(options.columns), Number(options.rows)];

const client = ({ init, url, limit }) => `import { HttpError } from "./errors";

export class Client {
  /** Sends one request, and throws if it fails. */
  async request(path: string, init: Init = {}) {
    const url = new URL(path, this.${url});
    const response = await fetch(url, {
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
const version = (init, limit, note) => ({
  "src/client.ts": client({ init, url: "origin", limit }),
  "src/notes.md": `${note}\n`,
});

function makeMerge(cwd, env) {
  const git = (...args) => execFileSync("git", args, { cwd, env });
  const commit = (author, subject, files) => {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    git("add", "-A");
    git("-c", `user.name=${author}`, "-c", "user.email=test@example.com", "commit", "-m", subject);
  };
  mkdirSync(join(cwd, "src"));
  git("init", "-b", "main");
  commit("Maintainer", "Add the client", version([method, headers], 20, "Requests"));
  git("checkout", "-qb", "timeouts");
  const timed = [method, headers, "signal: AbortSignal.timeout(this.timeout)"];
  commit("Contributor", "Give up on slow requests", version(timed, 50, "Timeouts"));
  git("checkout", "-q", "main");
  const merged = [method, "headers: { ...this.headers, ...init.headers }"];
  commit("Maintainer", "Allow headers per request", version(merged, 100, "Headers"));
  spawnSync(
    "git",
    ["-c", "user.name=Test", "-c", "user.email=test@example.com", "merge", "timeouts"],
    { cwd, env },
  );
}

/** Runs the resolver, presses the keys, and returns the terminal as it then stands. */
async function capture(cwd, env) {
  const terminal = new xterm.Terminal({ cols, rows, allowProposedApi: true });
  const child = pty.spawn(process.execPath, [join(PROJECT, "dist/cli.js"), "resolve"], {
    cwd,
    env,
    cols,
    rows,
  });
  let onFrame;
  // The resolver ends each frame with this code.
  terminal.parser.registerCsiHandler({ prefix: "?", final: "l" }, ([mode]) => {
    if (mode === 2026) setImmediate(onFrame);
    return false;
  });
  child.onData((data) => terminal.write(data));
  for (const key of ["", ...options.keys]) {
    child.write(key);
    await new Promise((done) => (onFrame = done));
  }
  const cells = Array.from({ length: rows }, (_, y) =>
    Array.from({ length: cols }, (_cell, x) => terminal.buffer.active.getLine(y).getCell(x)),
  );
  child.write("q");
  await new Promise((done) => child.onExit(done));
  return cells;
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
const STROKES = { "─": [0, 0.5, 1, 0.05], "│": [0.45, 0, 0.1, 1], "┃": [0.3, 0, 0.35, 1] };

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
  const [width, height] = [Math.ceil(cols * WIDTH) + 2 * MARGIN, rows * HEIGHT + 2 * MARGIN];
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>mergeward resolve, with both sides of a conflict and a suggestion</title>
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
