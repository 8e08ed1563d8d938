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
  const width = b.length + 1;
  const table = new Array<number>((a.length + 1) * width);
  for (let column = 0; column < width; column++) table[column] = column;
  for (let row = 1; row <= a.length; row++) {
    const char = a.charCodeAt(row - 1);
    const previous = row > 1 ? a.charCodeAt(row - 2) : -1;
    table[row * width] = row;
    for (let column = 1, at = row * width + 1; column < width; column++, at++) {
      const other = b.charCodeAt(column - 1);
      const replaced = table[at - width - 1] + (char === other ? 0 : 1);
      const isSwap = previous === other && column > 1 && char === b.charCodeAt(column - 2);
      const swapped = isSwap ? table[at - 2 * width - 2] + 1 : replaced;
      table[at] = Math.min(table[at - width] + 1, table[at - 1] + 1, replaced, swapped);
    }
  }
  return table[table.length - 1];
}
