#!/usr/bin/env node
/** The command. It loads one bundle, and the light ones where it can: they run on every commit and merge. */

interface LightEntry {
  wrapped(args: readonly string[]): void;
  direct(args: readonly string[]): boolean;
}

const [command = "", ...args] = process.argv.slice(2);
const load = (name: string): LightEntry => require(`${__dirname}/${name}.js`) as LightEntry;

if (command === "--wrapped-merge") load("driver").wrapped(args);
else if (command === "--wrapped-hook") load("hook").wrapped(args);
else if (
  !(command === "merge" && load("driver").direct(args)) &&
  !(command === "hook" && load("hook").direct(args))
) {
  void import("./main.mjs" as string);
}

export {};
