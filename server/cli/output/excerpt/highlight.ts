// Syntax colours for excerpts. Loaded only when there is colour to show.

import { highlightTree, tagHighlighter, tags } from "@lezer/highlight";
import { parser } from "@lezer/python";
import type { Paint, Palette } from "../palette.js";

const COLORS = ["magenta", "green", "yellow", "gray", "cyan"] as const;

const highlighter = tagHighlighter([
  { tag: tags.keyword, class: "magenta" },
  { tag: tags.string, class: "green" },
  { tag: [tags.number, tags.bool, tags.null, tags.escape], class: "yellow" },
  { tag: tags.comment, class: "gray" },
  { tag: [tags.function(tags.definition(tags.variableName)), tags.definition(tags.className)], class: "cyan" },
]);

/** The paint of each character that has one. Lezer recovers from the errors that cutting out a few lines makes. */
export function highlight(code: string, palette: Palette): (Paint | undefined)[] {
  const paints = new Array<Paint | undefined>(code.length);
  highlightTree(parser.parse(code), highlighter, (from, to, classes) => {
    const color = COLORS.findLast((each) => classes.includes(each));
    if (color !== undefined) paints.fill(palette[color], from, to);
  });
  return paints;
}
