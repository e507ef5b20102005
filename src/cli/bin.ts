#!/usr/bin/env node
/** The command. It loads one bundle, and a light one where it can: those run on every commit and merge. */

interface LightEntry {
  /** For the sh files in hooks/. */
  wrapped(args: readonly string[]): void;
  /** Returns false if it leaves the arguments to yargs. */
  direct(args: readonly string[]): boolean;
}

const LIGHT = new Map([
  ["scan", "scan"],
  ["merge", "driver"],
  ["hook", "hook"],
  ["resolve", "resolve"],
]);

const [command = "scan", ...args] = process.argv.slice(2);
const load = (name: string): LightEntry => require(`${__dirname}/${name}.js`) as LightEntry;
const light = LIGHT.get(command);

if (command === "--wrapped-merge") load("driver").wrapped(args);
else if (command === "--wrapped-hook") load("hook").wrapped(args);
else if (!light || !load(light).direct(args)) void import("./main.mjs" as string);

export {};
