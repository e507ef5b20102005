/** The one measure of how alike two things are: the share of their words that they have in common. */

/** From 0 to 1, for two sorted lists of words. */
export function shareOf(these: readonly string[], those: readonly string[]): number {
  let [here, there, shared] = [0, 0, 0];
  while (here < these.length && there < those.length) {
    const [word, other] = [these[here]!, those[there]!];
    if (word === other) shared++;
    if (word <= other) here++;
    if (word >= other) there++;
  }
  return shared === 0 ? 0 : (2 * shared) / (these.length + those.length);
}

export function splitWords(text: string): string[] {
  return text.match(/[\p{L}\d_$]+/gu) ?? [];
}
