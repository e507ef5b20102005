/** Which properties can set one value, as `margin` and `margin-top` can. */

/** Stands for what a mixin, an `@import` or `all` sets. */
export const ANY_PROPERTY = "all";

/** The first that matches names the family. Any other property is of the family of its first word. */
const FAMILIES: readonly (readonly [RegExp, string])[] = [
  [/^border.*radius/, "radius"],
  [/^(?:top|right|bottom|left)$/, "inset"],
  [/^line-height$/, "font"],
  [/gap$/, "gap"],
  [/^(?:align|justify)-/, "place"],
  [/^(?:(?:min|max)-)?(?:width|height|(?:inline|block)-size|logical-\w+)$/, "size"],
  [/^columns$/, "column"],
  [/^(?:text-wrap|text-space)/, "white"],
  [/^word-wrap$/, "overflow"],
  [/^(?:page|column)-break/, "break"],
  [/^(?:vertical-align$|alignment-baseline$)/, "baseline"],
  [/^color-adjust$/, "print"],
  [/^mask-box/, "mask"],
  [/^(?:line-clamp|max-lines|block-ellipsis|continue)$/, "line"],
];

/** None of these sets another of them. Logical ones are missing: `margin-inline-start` is a left or a right. */
const LONGHAND = new RegExp(
  `^(?:${[
    "(?:(?:margin|padding|border)-)?(?:top|right|bottom|left)",
    "(?:min-|max-)?(?:width|height)",
    "font-(?:size|weight|family|style)|line-height",
    "background-(?:color|image|size|repeat|position)",
    "text-(?:align|transform|overflow|shadow|indent|decoration)",
    "flex-(?:direction|wrap|grow|shrink|basis)",
    "(?:align|justify)-(?:items|self|content)",
    "box-(?:shadow|sizing)|overflow-[xy]|(?:row|column)-gap|color|color-scheme",
    "grid-template-(?:rows|columns|areas)|grid-(?:row|column)",
  ].join("|")})$`,
);

export function mayOverlap(one: string, other: string): boolean {
  if (one === other || one === ANY_PROPERTY || other === ANY_PROPERTY) return true;
  if ([one, other].some((name) => /^(?:--|[$@])/.test(name))) return false;
  const [a, b] = [plain(one), plain(other)];
  return a === b || (familyOf(a) === familyOf(b) && !(LONGHAND.test(a) && LONGHAND.test(b)));
}

function plain(property: string): string {
  return property.toLowerCase().replace(/^(?:-\w+-|[*_])|\+_?$/g, "");
}

function familyOf(property: string): string {
  return FAMILIES.find(([pattern]) => pattern.test(property))?.[1] ?? property.split("-")[0]!;
}
