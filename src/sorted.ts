/** The index of the first item whose position is `position` or more, in a list sorted by position. */
export function firstIndexFrom<T>(
  items: readonly T[],
  position: number,
  positionOf: (item: T) => number,
): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positionOf(items[middle]!) < position) low = middle + 1;
    else high = middle;
  }
  return low;
}
