import { existsSync, mkdirSync, readdirSync, realpathSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";

const MODULES = join(import.meta.dirname, "node_modules");
const byNode = (script) => [process.execPath, join(MODULES, script)];

/** Each package manager: what users call it, and the words that start it. */
export const MANAGERS = {
  npm: { name: "npm", command: () => [process.execPath, realpathSync(onPath("npm"))] },
  pnpm8: { name: "pnpm", command: () => byNode("pnpm8/bin/pnpm.cjs") },
  pnpm: { name: "pnpm", command: () => byNode("pnpm/bin/pnpm.cjs") },
  yarn1: { name: "yarn", command: () => byNode("yarn/bin/yarn.js") },
  yarn4: { name: "yarn", command: () => byNode("@yarnpkg/cli-dist/bin/yarn.js") },
  // Bun's install script would link the platform's binary, but no scripts are run here.
  bun: {
    name: "bun",
    command: () => [join(MODULES, "@oven", readdirSync(join(MODULES, "@oven"))[0], "bin/bun")],
  },
};

function onPath(name) {
  return process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/**
 * The variables under which a manager is on PATH by its usual name, keeps its files under `home`,
 * and knows no registry but the given one. The default is a closed port on loopback.
 */
export function managerEnvironment(id, home, registry = "http://127.0.0.1:9") {
  const { name, command } = MANAGERS[id];
  const bin = join(home, `bin-${id}`);
  const words = command().map((word) => `'${word.replaceAll("'", "'\\''")}'`);
  mkdirSync(bin, { recursive: true });
  writeFileSync(join(bin, name), `#!/bin/sh\nexec ${words.join(" ")} "$@"\n`, { mode: 0o755 });
  return {
    PATH: bin + delimiter + process.env.PATH,
    HOME: home,
    XDG_CACHE_HOME: join(home, "cache"),
    XDG_CONFIG_HOME: join(home, "config"),
    XDG_DATA_HOME: join(home, "data"),
    XDG_STATE_HOME: join(home, "state"),
    NODE_COMPILE_CACHE: join(MODULES, ".cache/compiled"),
    DO_NOT_TRACK: "1",
    npm_config_registry: registry,
    npm_config_cache: join(home, "cache/npm"),
    npm_config_globalconfig: join(home, "global-npmrc"),
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_update_notifier: "false",
    npm_config_fetch_retries: "0",
    ...(id === "yarn1" && { YARN_REGISTRY: registry, YARN_DISABLE_SELF_UPDATE_CHECK: "true" }),
    ...(id === "yarn4" && {
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_UNSAFE_HTTP_WHITELIST: "127.0.0.1",
      YARN_GLOBAL_FOLDER: join(home, "data/berry"),
      YARN_ENABLE_TELEMETRY: "0",
      YARN_ENABLE_HARDENED_MODE: "0",
      YARN_ENABLE_IMMUTABLE_INSTALLS: "0",
      YARN_HTTP_RETRY: "0",
    }),
    ...(id === "bun" && {
      BUN_CONFIG_REGISTRY: registry,
      BUN_INSTALL_CACHE_DIR: join(home, "cache/bun"),
    }),
  };
}
