import { findMarkers } from "../../../conflict/markers";
import type { Sides } from "../../../conflict/sides";
import type { Manager } from "./managers";

export function draftForManager(_manager: Manager, texts: Sides<string>): string {
  return texts.ours || texts.theirs;
}

export function faultInRegenerated(
  _manager: Manager,
  text: string,
  _texts: Sides<string>,
): string | undefined {
  return findMarkers(text).length > 0 ? "conflict markers are left" : undefined;
}
