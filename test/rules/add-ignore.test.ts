// The comments that are written for a file's diagnostics silence all of them, whatever stands next to what.

import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits, compatibleFixes } from "../../server/rules/fixes/edits.js";
import { ignoreFixes } from "../../server/rules/suppressions/add.js";
import { memoryProject } from "../support/project.js";

const MISTAKES = [
  "missing",
  "missing; (1).size  # a remark",
  "missing; (1).size  # tyto: ignore[missing-attribute]",
  "missing; (1).size  # type: ignore[tyto:missing-attribute]",
  "print(missing, \\\n  1)",
  'print(missing, """\n# text\n""")',
  'print(f"""{missing}\n""")',
  "len(\n  1,\n)",
];

test.each(["3.11", "3.13"])("in Python %s nothing is left to report, and only comments have changed", (version) => {
  const { project, write, file, check } = memoryProject({}, `environment.python-version = "${version}"`);
  const withoutComments = (text) => text.replace(/ {2}#.*/g, "");
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...MISTAKES), { minLength: 1 }), (statements) => {
      const before = `${statements.join("\n")}\n`;
      write("a.py", before);
      const fixes = compatibleFixes(ignoreFixes(file("a.py"), project.settings, check("a.py")));
      expect(fixes).toHaveLength(statements.length);
      const after = applyEdits(
        before,
        fixes.flatMap(({ edits }) => edits),
      );
      write("a.py", after);
      expect(check("a.py")).toEqual([]);
      expect(withoutComments(after)).toBe(withoutComments(before));
    }),
  );
});
