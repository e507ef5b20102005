/** Chooses how each hook gets to our check, by who is in charge of the hooks. */
import { HOOK_NAMES, type HookName } from "../hook/hooks";
import { planShim } from "./hook-files";
import { combine, type Plan } from "./plan";
import type { Site } from "./site";

export function hooksFor({ bare }: Site): HookName[] {
  return HOOK_NAMES.filter((name) => (name === "pre-receive") === bare);
}

export function planHooks(site: Site): Plan {
  return combine(...hooksFor(site).map((name) => planShim(site, name)));
}
