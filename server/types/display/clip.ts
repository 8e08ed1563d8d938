// Cutting text down to a length.

const GAP = "...";

/** How much of the start says what kind of type a text is. */
const HEAD_LENGTH = 20;

export function clipped(text: string, length: number): string {
  if (text.length <= length) return text;
  const characters = [...text];
  return characters.length <= length ? text : characters.slice(0, length - GAP.length).join("") + GAP;
}

/** The start of the text, and the part where it first differs from the other. */
export function aroundDifference(text: string, other: string, length: number): string {
  const [own, theirs] = [[...text], [...other]];
  const from = own.findIndex((character, at) => character !== theirs[at]) - HEAD_LENGTH;
  if (from <= HEAD_LENGTH + GAP.length) return clipped(text, length);
  return clipped(own.slice(0, HEAD_LENGTH).join("") + GAP + own.slice(from).join(""), length);
}
