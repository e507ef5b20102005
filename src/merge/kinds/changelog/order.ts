/** The order of a changelog's releases. */
import coerce from "semver/functions/coerce";
import type { Release } from "./release";

/** Above zero if `a` is the later one, and zero if that is not known. */
type Compare = (a: Release, b: Release) => number;

const byVersion: Compare = (a, b) => {
  // `5.x` comes after each 5.0.0 that is out, and `2024.01.5` has a zero that semver refuses.
  const [first, second] = [a, b].map(({ version }) =>
    coerce(version?.replace(/(?<=\.)x/gi, "999999").replace(/(?<=\.)0+(?=\d)/g, ""), {
      includePrerelease: true,
    }),
  );
  return first && second && a.name === b.name ? first.compare(second) : 0;
};

const byDate: Compare = (a, b) =>
  Number(a.isPending) - Number(b.isPending) || timeOf(a) - timeOf(b) || 0;

function timeOf({ date = "" }: Release): number {
  // 01/02/2024 is in January or in February, depending on the country.
  return /^\d{1,2}[-/]/.test(date) ? NaN : Date.parse(date.replace(/(?<=\d)(?:st|nd|rd|th)/i, ""));
}

/**
 * Above zero if `a` belongs above `b`. That is the highest version first, unless `releases` show
 * another habit: the oldest first, or by date, where patches of old versions come between the new.
 */
export function orderLike(releases: readonly Release[]): Compare {
  const countSteps = (compare: Compare, sign: number): number =>
    releases.filter(
      (release, index) => index > 0 && sign * compare(releases[index - 1]!, release) > 0,
    ).length;
  const byEither: Compare = (a, b) => byVersion(a, b) || byDate(a, b);
  const sign = countSteps(byEither, -1) > countSteps(byEither, 1) ? -1 : 1;
  const isByDate =
    countSteps(byDate, -sign) < countSteps(byVersion, -sign) &&
    countSteps(byDate, sign) > releases.length / 2;
  return (a, b) => sign * ((isByDate && byDate(a, b)) || byEither(a, b));
}
