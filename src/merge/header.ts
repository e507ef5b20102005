import { listSides, mapSides, winner, type Sides } from "../conflict/sides";
import { liftHashbang, splitScript } from "../hashbang/header";
import { endsLine, type LineEnd } from "../text/lines";

/**
 * Step 2. Merges the hashbang and the Nix directives as fields of their own, and gives every side
 * the merged header, so that what either side put at the top of the file comes below it.
 * `undefined` if there is nothing to merge, or both sides changed the hashbang.
 */
export function mergeHeader(texts: Sides<string>, lineEnd: LineEnd): Sides<string> | undefined {
  const closed = (text: string): string => (text === "" || endsLine(text) ? text : text + lineEnd);
  const scripts = mapSides(texts, (text) => splitScript(liftHashbang(text)));
  const hashbangs = mapSides(scripts, ({ hashbang }) => closed(hashbang));
  const directives = mapSides(scripts, (script) => closed(script.directives));
  const [hashbangSide, directivesSide] = [winner(hashbangs), winner(directives)];
  if (!hashbangSide || listSides(hashbangs).every((hashbang) => hashbang === "")) return undefined;
  const merged = mapSides(
    scripts,
    ({ body }, side) => hashbangs[hashbangSide] + directives[directivesSide ?? side] + body,
  );
  const same =
    merged.base === texts.base && merged.ours === texts.ours && merged.theirs === texts.theirs;
  return same ? undefined : merged;
}
