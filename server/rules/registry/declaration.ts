// What is declared about a rule.

import type { RuleLevel } from "../../project/settings.js";

export interface RuleDeclaration {
  readonly level: RuleLevel;
  /** One sentence on what is reported. */
  readonly summary: string;
  /** Why that matters. */
  readonly details: string;
  /** How to mend it, in a sentence or two. */
  readonly remedy: string;
  /** Indented Python 3.14, or several files by name. Exactly the lines that end in `# error` are reported. */
  readonly example: string | Readonly<Record<string, string>>;
}

export type RuleFamily = Readonly<Record<string, RuleDeclaration>>;
