/** Shares the screen between the versions of a conflict and the lines around it. */
import { splitLines } from "../../../text/lines";
import { paneOf, type Pane, type Surroundings, type Version } from "./pane";
import { piece, toHeight, type Band, type Body, type Row, type Size } from "./rows";

const SIDE_BY_SIDE_COLUMNS = 100;

/** Context that a long conflict still leaves room for, above and below together. */
const LEAST_CONTEXT = 4;
/** With more context than this between them, a suggestion is too far from the sides to compare. */
const MOST_CONTEXT_BELOW = 4;

export interface Versions {
  readonly ours: Version;
  readonly theirs: Version;
  /** The base, and the suggestion or the decision. */
  readonly extras: readonly Version[];
}

export function layOut(versions: Versions, around: Surroundings, size: Size, scroll: number): Body {
  const roomy = arrange(versions, around, size, false);
  if (!roomy.isCramped || size.columns >= SIDE_BY_SIDE_COLUMNS) return roomy.draw(scroll);
  const brief = (side: Version): Version => ({
    ...side,
    title: side.briefTitle ?? side.title,
    detail: undefined,
  });
  const tight = { ...versions, ours: brief(versions.ours), theirs: brief(versions.theirs) };
  return arrange(tight, around, size, true).draw(scroll);
}

/** `isTight` leaves the rows of the rule and of most context to the versions. */
function arrange(
  { ours, theirs, extras }: Versions,
  around: Surroundings,
  size: Size,
  isTight: boolean,
): { readonly isCramped: boolean; draw(scroll: number): Body } {
  const isWide = size.columns >= SIDE_BY_SIDE_COLUMNS;
  const lastLine =
    around.line +
    size.rows +
    Math.max(...[ours, theirs].map(({ text }) => splitLines(text).length));
  const digits = Math.max(3, String(lastLine).length);
  const groups = isWide
    ? [[ours, theirs], extras]
    : [[ours], [theirs], ...extras.map((one) => [one])];
  const tiers = groups
    .filter((group) => group.length > 0)
    .map((group) => {
      const width = Math.floor((size.columns - group.length + 1) / group.length);
      const panes = group.map((version) => paneOf(version, around, { digits, width }));
      const tallest = (height: (pane: Pane) => number): number => Math.max(...panes.map(height));
      return { width, panes, head: tallest((p) => p.headHeight), wanted: tallest((p) => p.height) };
    });

  // A rule parts stacked versions from the context below them, and a gap parts two tiers.
  const room =
    size.rows -
    tiers.reduce((sum, { head }) => sum + head, isWide ? tiers.length - 1 : isTight ? 0 : 1);
  const reference = tiers[0]!.panes[0]!;
  const context = reference.context(size.rows);
  const mostBelow = isWide && extras.length > 0 ? MOST_CONTEXT_BELOW : Infinity;
  const available = { ...context, below: Math.min(context.below, mostBelow) };
  const reserved =
    room >= 12 ? Math.min(isTight ? 1 : LEAST_CONTEXT, available.above + available.below) : 0;
  const heights = share(
    room - reserved,
    tiers.map(({ wanted }) => wanted),
  );
  const spare = room - heights.reduce((sum, height) => sum + height, 0);
  // With a single row to spare, the line above says more than a rule below.
  const [above = 0, below = 0] =
    isTight && spare <= 2 && available.above >= spare
      ? [spare]
      : share(spare, [available.above, available.below]);

  const hidden = tiers.map(({ wanted }, at) => wanted - heights[at]!);

  const draw = (scroll: number): Body => {
    const band = (at: number, rowsOf: (pane: Pane, head: Row[]) => Row[]): Band => {
      const { panes, width, head } = tiers[at]!;
      const columns = panes.map((pane) => {
        return { width, rows: rowsOf(pane, toHeight(pane.head(heights[at]!, scroll), head)) };
      });
      const divider = { width: 1, rows: columns[0]!.rows.map(() => [piece("│", "faint")]) };
      return columns.flatMap((column, index) => (index > 0 ? [divider, column] : [column]));
    };
    const alone = (at: number): Band =>
      band(at, (pane, head) => [...head, ...pane.lines(heights[at]!, scroll)]);
    const across = (rows: Row[]): Band => [{ width: size.columns, rows }];
    const rule = [piece(` ${"─".repeat(Math.max(0, size.columns - 2))}`, "faint")];
    const bands = isWide
      ? [
          band(0, (pane, head) => [
            ...head,
            ...pane.above(above),
            ...pane.lines(heights[0]!, scroll),
            ...toHeight(pane.below(below), below),
          ]),
          ...(tiers[1] ? [across([[]]), alone(1)] : []),
        ]
      : [
          across(reference.above(above)),
          ...tiers.map((_, at) => alone(at)),
          across(
            isTight && below === 0 ? [] : [rule, ...reference.below(below - (isTight ? 1 : 0))],
          ),
        ];
    const longestScroll = Math.max(0, ...hidden);
    // No line of any version may be paged past unseen.
    const page = Math.max(
      1,
      Math.min(size.rows, ...heights.filter((_, at) => hidden[at]! > 0)) - 1,
    );
    return { bands, longestScroll, page };
  };
  return { isCramped: hidden.some((rows) => rows > 0), draw };
}

/** Each gets what it wants, or else an equal part of what the more modest ones leave. */
function share(room: number, wants: readonly number[]): number[] {
  const given = wants.map(() => 0);
  let left = Math.max(0, room);
  const order = wants.map((_, at) => at).sort((a, b) => wants[a]! - wants[b]!);
  order.forEach((at, rank) => {
    given[at] = Math.min(wants[at]!, Math.ceil(left / (order.length - rank)));
    left -= given[at];
  });
  return given;
}
