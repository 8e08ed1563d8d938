// Rules about ignore comments.

import type { RuleFamily } from "../declaration.js";

export const COMMENT_RULES = {
  "unused-ignore-comment": {
    level: "warn",
    summary: "A `tyto: ignore` or `ty: ignore` comment suppresses nothing.",
    details: "It would hide the next real mistake on its line. `--fix` removes it.",
    example: `
      count = 1  # tyto: ignore[invalid-assignment]  # error
    `,
  },
  "unused-type-ignore-comment": {
    level: "warn",
    summary: "A `type: ignore` comment suppresses nothing.",
    details:
      "Comments that list only another checker's codes are never reported. Turn this off if another checker needs the bare ones.",
    example: `
      count = 1  # type: ignore  # error
    `,
  },
  "blanket-ignore-comment": {
    level: "ignore",
    summary: "A `tyto: ignore` or `ty: ignore` comment names no rule.",
    details: "It hides every mistake on its line, not just the one that it was written for.",
    example: `
      count: int = "many"  # tyto: ignore  # error
    `,
  },
  "invalid-ignore-comment": {
    level: "warn",
    summary: "An ignore comment cannot be understood.",
    details: "It suppresses nothing. Rules go in square brackets, with commas between them.",
    example: `
      count = 1  # tyto: ignore[deprecated not-callable]  # error
    `,
  },
  "unknown-rule-in-ignore-comment": {
    level: "warn",
    summary: "An ignore comment names a rule that does not exist.",
    details: "That name suppresses nothing, and is probably misspelt.",
    example: `
      count = 1  # tyto: ignore[invalid-asignment]  # error
    `,
  },
  "renamed-rule-in-ignore-comment": {
    level: "warn",
    summary: "An ignore comment uses an earlier name of a rule.",
    details: "The name still works, but may now stand for several rules. `--fix` writes the ones that are needed.",
    example: `
      import yamll  # tyto: ignore[unresolved-import]  # error
    `,
  },
} satisfies RuleFamily;
