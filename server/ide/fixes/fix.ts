// The shape of a quick fix.

import type { CodeAction, Problem, TextEdit } from "../model.js";

/** A fix is preferred only where it is known to make its diagnostic go away. */
export function fix(title: string, edits: readonly TextEdit[], fixes: Problem | null, isPreferred = false): CodeAction {
  return { title, kind: "quickfix", edits, fixes, isPreferred };
}
