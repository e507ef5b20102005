import { baseName } from "../syntax/language";
import { directiveLines, type NixForm } from "./nix";

const JS_HOSTS = /^(?:node|nodejs|deno|bun|tsx|ts-node(?:-[a-z-]+)?|zx)(?:@.*|\d+|\.exe)?$/;
const LAUNCHERS = new Set(["env", "npx", "bunx", "pnpx", "pnpm", "yarn", "npm", "exec", "dlx"]);
const LAUNCHER_FLAGS_WITH_VALUE = new Set([
  "-u",
  "--unset",
  "-C",
  "--chdir",
  "-P",
  "-p",
  "--package",
]);
const NIX_COMMAND_FLAGS = new Set(["-i", "-c", "--command", "--run"]);

function words(line: string): string[] {
  return line.replace(/["'`]/g, " ").match(/\S+/g) ?? [];
}

/** The program that a hashbang runs, and its arguments, once `env`, `npx` and the like are passed. */
function commandOf(hashbang: string): {
  readonly program: string;
  readonly args: readonly string[];
} {
  const all = words(hashbang.slice(2).replace(/ (?:-S|--split-string=)/, " "));
  let index = 0;
  for (; index < all.length; index++) {
    const word = all[index]!;
    if (LAUNCHER_FLAGS_WITH_VALUE.has(word)) index++;
    else if (!LAUNCHERS.has(baseName(word)) && !/^-|^\w+=/.test(word)) break;
  }
  return { program: baseName(all[index] ?? ""), args: all.slice(index + 1) };
}

/** Which directive lines the hashbang needs. One that carries its own options needs none. */
export function nixFormOf(hashbang: string): NixForm | undefined {
  const { program, args } = commandOf(hashbang);
  if (program === "nix-runner") return program;
  if (program !== "nix" && program !== "nix-shell") return undefined;
  if (args.some((word) => word.includes("nix-runner"))) return "nix-runner";
  return args.length === 0 ? program : undefined;
}

/** The JS host that a script's hashbang runs, directly or through the script's Nix directives. */
export function jsHostOf(hashbang: string, script: string): string | undefined {
  const { program, args } = commandOf(hashbang);
  const host = /^nix(?:-shell|-runner)?$/.test(program)
    ? nixProgram(hashbang, args, script)
    : program;
  return JS_HOSTS.test(host) ? host : undefined;
}

function nixProgram(hashbang: string, args: readonly string[], script: string): string {
  const form = nixFormOf(hashbang);
  const name = form === "nix-runner" ? "command" : form;
  const values = directiveLines(script).flatMap((line) => (line.name === name ? [line.value] : []));
  if (form === "nix-runner") return commandOf(`#!${values[0] ?? ""}`).program;
  const options = [...args, ...values.flatMap(words)];
  const flag = options.findLastIndex((word) => NIX_COMMAND_FLAGS.has(word));
  if (flag >= 0) return commandOf(`#!${options.slice(flag + 1).join(" ")}`).program;
  return options[0] === "run" ? (options[1]?.split("#")[1]?.replace(/_\d+$/, "") ?? "") : "";
}
