import { expect } from "vitest";
import { repository } from "./sandbox";

/** Enough lines to keep two edits apart for Git. */
export const steps = Array.from({ length: 8 }, (_, index) => `step(${index});\n`).join("");

/** A new repository in which mergeward is installed. The flags go to `git init`. */
export function installed(...flags) {
  const box = repository(...flags);
  expect(box.mergeward(["install"])).toMatchObject({ status: 0 });
  return box;
}
