// What a baseline accepts once the file has been edited, for any mix of look-alike diagnostics.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Baselines } from "../../server/rules/baseline/baselines.js";
import { printBaseline } from "../../server/rules/baseline/format.js";
import { entriesFor, matchBaseline } from "../../server/rules/baseline/match.js";
import { checkProjectFile } from "../../server/rules/check-file.js";
import { open, write } from "../project/support.js";
import { memoryProject } from "../support/project.js";

test("as many diagnostics are accepted as were kept, whether lines are added or removed", () => {
  const project = memoryProject({});
  const checked = (lines) => {
    const text = lines.map(({ name }) => `${name}\n`).join("");
    project.write("a.py", text);
    const diagnostics = project.check("a.py");
    expect(diagnostics).toHaveLength(lines.length);
    return [diagnostics, text];
  };
  const line = fc.record({ name: fc.constantFrom("a", "bb", "ccc"), isKept: fc.boolean() });
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      const kept = lines.filter(({ isKept }) => isKept);
      const [long, short] = [checked(lines), checked(kept)];
      expect(matchBaseline(entriesFor(...long), ...short)).toEqual(short[0]);
      expect(matchBaseline(entriesFor(...short), ...long)).toHaveLength(kept.length);
    }),
  );
});

test("entries count only for their own file, and a damaged baseline accepts nothing", () => {
  const text = "missing\n";
  const { root, tree, project, at } = open({ "tyto.toml": 'baseline = "known.json"', "a.py": text, "b.py": text });
  const found = (name) => checkProjectFile(project, at(name));
  const accepted = (baselines) =>
    ["a.py", "b.py"].map((name) => baselines.accepted(at(name), found(name), () => text).size);
  const printed = printBaseline(new Map([["a.py", entriesFor(found("a.py"), text)]]));

  write(root, { "known.json": printed });
  const whole = new Baselines(tree);
  expect(accepted(whole)).toEqual([1, 0]);
  expect(whole.problems()).toEqual([]);

  write(root, { "known.json": printed.slice(0, -5) });
  const damaged = new Baselines(tree);
  expect(accepted(damaged)).toEqual([0, 0]);
  expect(damaged.problems()).toMatchObject([{ code: "invalid-baseline" }]);
});
