// Rules about ignore comments.

import type { RuleFamily } from "../declaration.js";

export const COMMENT_RULES = {
  "unused-ignore-comment": {
    level: "warn",
    summary: "A `tyto: ignore` or `ty: ignore` comment suppresses nothing.",
    details: "It would hide the next real mistake on its line. Comments in code that cannot run are never reported.",
    remedy: "Remove the comment, or let `--fix` do so.",
    example: `
      count = 1  # tyto: ignore[invalid-assignment]  # error
    `,
  },
  "unused-type-ignore-comment": {
    level: "warn",
    summary: "A `type: ignore` comment suppresses nothing.",
    details:
      "It would hide the next real mistake on its line. Comments that list only another checker's codes are never reported, nor are those in code that cannot run.",
    remedy:
      "Remove the comment, or let `--fix` do so. If another checker needs it, add that checker's code in brackets or turn this rule off.",
    example: `
      count = 1  # type: ignore  # error
    `,
  },
  "blanket-ignore-comment": {
    level: "ignore",
    summary: "A `tyto: ignore` or `ty: ignore` comment names no rule.",
    details: "It hides every mistake on its line, not just the one that it was written for.",
    remedy: "Name the rules in brackets, as in `# tyto: ignore[invalid-assignment]`.",
    example: `
      count: int = "many"  # tyto: ignore  # error
    `,
  },
  "invalid-ignore-comment": {
    level: "warn",
    summary: "An ignore comment cannot be understood.",
    details: "It suppresses nothing.",
    remedy: "Put the rules in square brackets, with commas between them.",
    example: `
      count = 1  # tyto: ignore[deprecated not-callable]  # error
    `,
  },
  "unknown-rule-in-ignore-comment": {
    level: "warn",
    summary: "An ignore comment names a rule that does not exist.",
    details: "That name suppresses nothing, and is probably misspelt.",
    remedy: "Copy the name from the diagnostic. Another checker's codes belong in `# type: ignore[...]`.",
    example: `
      count = 1  # tyto: ignore[invalid-asignment]  # error
    `,
  },
  "renamed-rule-in-ignore-comment": {
    level: "warn",
    summary: "An ignore comment uses an earlier name of a rule.",
    details: "The name still works, but may now stand for several rules.",
    remedy: "Write the present names, or let `--fix` write the ones that are needed.",
    example: `
      import yamll  # tyto: ignore[unresolved-import]  # error
    `,
  },
} satisfies RuleFamily;
