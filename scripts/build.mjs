// Bundles src/ into dist/. Every dependency but the parser's native library is bundled, so that
// `install` can copy dist/ under a Git directory and have it run with no node_modules.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { writeCodeCaches } from "./code-cache.mjs";
import { writeTypes } from "./types.mjs";

process.chdir(join(import.meta.dirname, ".."));
rmSync("dist", { recursive: true, force: true });

// diff3 assigns to an undeclared `ed`, which throws in strict code.
const DECLARE_ED = "var ed;";

// The bundled CommonJS packages call it.
const DECLARE_REQUIRE =
  'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);';

const common = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  outdir: "dist",
  metafile: true,
  logLevel: "warning",
  legalComments: "none",
  minifySyntax: true,
  lineLimit: 200,
  mainFields: ["module", "main"],
  define: { "process.env.NODE_ENV": '"production"' },
};

/** Large packages that most runs never need. In a light bundle, even unused text costs time to read. */
const PACKAGES_APART = ["yaml", "picomatch", "enhanced-resolve"];

/** One kind of file needs each of these, and asks for it with `require`. No other bundle holds them. */
const PARSERS_APART = ["markdown-it", "postcss-scss", "postcss-less", "graphql/language/parser"];

const bundleOf = (name) => `package-${name.split("/")[0]}`;

/** Git waits for these. A cache is five times the size of its bundle, and each install has a copy. */
const CACHED = ["driver", "hook", bundleOf("yaml"), bundleOf("markdown-it")];

const apart = (names) => ({
  name: "packages-apart",
  setup: (bundler) =>
    bundler.onResolve({ filter: new RegExp(`^(?:${names.join("|")})$`) }, ({ path }) => ({
      path: `./${bundleOf(path)}.js`,
      external: true,
    })),
});
const ALL_APART = [...PACKAGES_APART, ...PARSERS_APART];

// Only a merge needs them, and they share most of their code with the driver.
const mergeChecksApart = {
  name: "merge-checks-apart",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/check-merge$/ }, ({ kind }) =>
      kind === "dynamic-import" ? { path: "./driver.js", external: true } : undefined,
    ),
};

// yargs lays out its help before every command, and measures it with a package that takes a sixth
// of the command's start to load its tables of Unicode. The help is plain ASCII.
const plainHelpWidths = {
  name: "plain-help-widths",
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/ }, ({ path, importer }) =>
      /node_modules[\\/](?:yargs|cliui|wrap-ansi)[\\/]/.test(importer)
        ? { path, namespace: "plain" }
        : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: "plain" }, () => ({
      contents: "export default (text) => String(text).length;",
    }));
  },
};

const results = await Promise.all([
  build({
    ...common,
    format: "cjs",
    entryPoints: { cli: "src/cli/bin.ts" },
    external: ["./main.mjs"],
  }),
  // CommonJS starts faster than ES modules. Without Git, main.mjs does their work.
  build({
    ...common,
    format: "cjs",
    entryPoints: {
      driver: "src/cli/driver-entry.ts",
      "by-hand": "src/driver/by-hand.ts",
      hook: "src/cli/hook-entry.ts",
      scan: "src/cli/scan-entry.ts",
      resolve: "src/cli/resolve-entry.ts",
      "resolve-worker": "src/resolver/study/worker.ts",
    },
    minify: true,
    external: ["isomorphic-git", "./hook.js"],
    plugins: [apart(ALL_APART), mergeChecksApart],
    supported: { "dynamic-import": false },
    banner: { js: DECLARE_ED },
  }),
  build({
    ...common,
    format: "cjs",
    entryPoints: Object.fromEntries(ALL_APART.map((name) => [bundleOf(name), name])),
    minify: true,
  }),
  // One CommonJS file serves `require` and `import` alike.
  build({
    ...common,
    format: "cjs",
    entryPoints: { index: "src/index.ts" },
    plugins: [apart(PARSERS_APART)],
    banner: { js: DECLARE_ED },
  }),
  // Each command's heavy part is a chunk of its own, loaded when that command runs.
  build({
    ...common,
    format: "esm",
    splitting: true,
    entryPoints: { main: "src/cli/main.ts", action: "src/cli/action-entry.ts" },
    outExtension: { ".js": ".mjs" },
    plugins: [plainHelpWidths, apart(PARSERS_APART)],
    minifyWhitespace: true,
    define: {
      ...common.define,
      __dirname: "import.meta.dirname",
      __filename: "import.meta.filename",
    },
    banner: { js: DECLARE_REQUIRE + DECLARE_ED },
  }),
]);
writeTypes();
const cached = CACHED.map((name) => `dist/${name}.js`);
cached.forEach(escapeWideCharacters);
await writeCodeCaches(cached);
chmodSync("dist/cli.js", 0o755);
writeFileSync("dist/LICENSES.txt", bundledLicences(results));

/** esbuild leaves those in regular expressions, and one is enough to double a source's size in memory. */
function escapeWideCharacters(file) {
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(file, readFileSync(file, "utf8").replace(/[^\0-\x7f]/g, escape));
}

function bundledLicences(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(
    inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(
      readFileSync(join(folder, "package.json"), "utf8"),
    );
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
  });
  return `The bundles in this folder hold code from these packages.\n\n${notices.join("\n\n")}`;
}
