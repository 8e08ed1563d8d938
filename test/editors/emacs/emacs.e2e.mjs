// The lines that the docs give for Emacs, run in real Emacs.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { DEADLINE_MS } from "../support/deadline.mjs";
import { run, which } from "../support/programs.mjs";
import { REPOSITORY, SERVER } from "../support/tools.mjs";
import { createProject, isolatedVariables, writeFiles } from "../support/workspace.mjs";

test("Eglot underlines an error after emoji, and clears it on edit", async () => {
  const [, setUp] = /```elisp\n(.*?)```/s.exec(readFileSync(join(REPOSITORY, "docs/editors/others.md"), "utf8"));
  const root = createProject({ "main.py": 'print("🦉📦", missing)\n' });
  const home = dirname(root);
  writeFiles(home, { "init.el": setUp, "bin/tyto": `#!/bin/sh\nexec "${process.execPath}" "${SERVER}" "$@"\n` });
  const scripts = [join(home, "init.el"), join(REPOSITORY, "test/editors/emacs/session.el")];
  const { stdout } = await run(
    which("emacs"),
    ["--batch", "-f", "package-initialize", ...scripts.flatMap((it) => ["-l", it])],
    {
      cwd: root,
      env: { ...isolatedVariables(home, `${join(home, "bin")}:/usr/bin:/bin`), DEADLINE_MS },
      timeout: 3 * DEADLINE_MS,
    },
  );
  expect(stdout).toBe('before: ("missing")\nafter: nil\n');
});
