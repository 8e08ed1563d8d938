// Suggestions for misspelt names.

export function quotedList(names: readonly string[]): string {
  const quoted = names.map((name) => `\`${name}\``);
  return quoted.length < 2 ? quoted.join("") : `${quoted.slice(0, -1).join(", ")} or ${quoted.at(-1)}`;
}

export function didYouMean(name: string, candidates: readonly string[]): string | null {
  const written = name
    .replace(/([a-z])([A-Z])/g, "$1-$2")
    .replaceAll("_", "-")
    .toLowerCase();
  const best =
    nearestName(written, candidates) ??
    candidates.find((candidate) => written.length > 3 && written.startsWith(candidate));
  return best === undefined ? null : `Did you mean \`${best}\`?`;
}

/** The candidate that is fewest edits away, if a slip of the hand can explain them. Case counts for nothing. */
export function nearestName(name: string, candidates: readonly string[]): string | null {
  const written = name.toLowerCase();
  const letters = lettersOf(name);
  let best: string | null = null;
  let bestDistance = Math.max(1, Math.floor(written.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - written.length) >= bestDistance) continue;
    if (countBits(letters ^ lettersOf(candidate)) >= 2 * bestDistance) continue;
    const distance = editDistance(written, candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** A bit for each ASCII letter, whatever its case. One edit changes at most two, which rules most candidates out. */
export function lettersOf(text: string): number {
  let letters = 0;
  for (let index = 0; index < text.length; index++) {
    const letter = (text.charCodeAt(index) | 32) - 97;
    if (letter >= 0 && letter < 26) letters |= 1 << letter;
  }
  return letters;
}

function countBits(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

/** Swapping two neighbours counts as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= a.length; row++) {
    const above = rows[row - 1];
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replaced = above[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      const isSwap = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const swapped = isSwap ? rows[row - 2][column - 2] + 1 : replaced;
      current.push(Math.min(above[column] + 1, current[column - 1] + 1, replaced, swapped));
    }
    rows.push(current);
  }
  return rows[a.length][b.length];
}
