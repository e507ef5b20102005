/** A call of another script of the same package, up to the end of its command. */
const CALL = /\b(?:npm run|(?:pnpm|yarn|bun)(?: run)?) ([\w:.-]+)[^&|;]*/g;
const ELSEWHERE = /\s(?:-w|--workspaces?|--prefix|--filter|--if-present)\b/;

type Manifest = Readonly<Record<string, unknown>>;

/** The scripts that a merge calls but lacks, of those that the base had. */
export function lostScripts(manifest: Manifest, base: Manifest): string[] {
  const [scripts, old] = [manifest, base].map((one) => Object(one.scripts) as Manifest);
  return Object.values(scripts!)
    .filter((command) => typeof command === "string" && !/\bcd /.test(command))
    .flatMap((command) => [...String(command).matchAll(CALL)])
    .flatMap(([call, name]) => (ELSEWHERE.test(call) ? [] : name!))
    .filter((name) => Object.hasOwn(old!, name) && !Object.hasOwn(scripts!, name));
}
