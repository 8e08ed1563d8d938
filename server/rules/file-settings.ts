// What is reported in one file: its settings, as changed by the comments that it has for other checkers.

import type { SourceFile } from "../project/model.js";
import { readDirectives } from "../project/other-checkers/directives.js";
import type { RuleLevels } from "./levels.js";

export interface Reporting {
  readonly levels: RuleLevels;
  readonly ignoresErrors: boolean;
  readonly reportsUnannotated: boolean;
}

function commentsOnOwnLines(file: SourceFile): string[] {
  const { text, comments } = file.parsed();
  const found: string[] = [];
  for (let index = 0; index < comments.length; index += 2) {
    const start = comments[index];
    if (start === 0 || /[\r\n\ufeff]/.test(text[start - 1])) found.push(text.slice(start, comments[index + 1]));
  }
  return found;
}

export function reportingFor(file: SourceFile, levels: RuleLevels): Reporting {
  const { respectCommentsOf, ignoreErrors, reportUnannotatedFunctions } = file.settings();
  const checkers = respectCommentsOf.filter((checker) => file.text().includes(`${checker}:`));
  const own = checkers.length === 0 ? null : readDirectives(commentsOnOwnLines(file), checkers);
  return {
    levels: own === null ? levels : new Map([...levels, ...Object.entries(own.rules)]),
    ignoresErrors: Boolean(own?.analysis["ignore-errors"] ?? ignoreErrors),
    reportsUnannotated: Boolean(own?.analysis["report-unannotated-functions"] ?? reportUnannotatedFunctions),
  };
}
