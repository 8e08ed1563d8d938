// The plugin in real Neovim, set up with one line and nothing else.

import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { DEADLINE_MS } from "../support/deadline.mjs";
import { run } from "../support/programs.mjs";
import { NEOVIM, REPOSITORY } from "../support/tools.mjs";
import { createProject, environmentFiles, isolatedVariables, writeFiles } from "../support/workspace.mjs";

const FILES = {
  "parcels.py": `class Parcel:
    postage: int = 0


def weigh(grams: int) -> Parcel:
    """Put it on the scales."""
    return Parcel()
`,
  "main.py": 'from parcels import weigh\n\nprint("🦉📦"); box = weigh(250)\n',
  "broken.py": 'print("🦉📦", missing)\n',
  "waiting.py": "import stamps\n",
  ...environmentFiles(".venv", "3.12"),
};

test.each([
  ["a diagnostic after emoji underlines the right text, and clears on edit", "diagnostics"],
  ["K shows the signature and the docstring", "hover"],
  ["definition goes to another file, and into a bundled stub", "definition"],
  ["inlay hints stand at the right columns", "hints"],
  ["omni completion inserts an attribute", "completion"],
  ["rename edits the open buffer and a closed file", "rename"],
  ["an edit to one buffer updates the diagnostics of another", "other_buffer"],
  ["a module created on disk resolves", "new_module"],
  [":Tyto diagnostics fills the quickfix list, and empties it", "quickfix"],
  ["quickfix columns are bytes when the protocol counts in UTF-16", "quickfix_in_utf16"],
  ["settings reach the server", "settings"],
  [":Tyto environment explains the choices", "environment"],
  [":checkhealth reports the server and its environment", "health"],
  ["a missing server gets advice", "missing_server"],
  ["a crash gets advice, and :Tyto restart recovers with the unsaved text", "crash"],
  [":Tyto restart replaces a running server quietly", "restart"],
  ["commands say what is wrong when no server runs", "commands_without_server"],
])("%s", async (_, scenario) => {
  const root = createProject(FILES);
  const home = dirname(root);
  const plugin = JSON.stringify(join(REPOSITORY, "editors/neovim"));
  writeFiles(home, { "init.lua": `vim.opt.runtimepath:prepend(${plugin})\nvim.lsp.enable("tyto")\n` });
  const script = join(REPOSITORY, "test/editors/neovim/scenarios.lua");
  const { stderr } = await run(NEOVIM, ["--headless", "-u", join(home, "init.lua"), "-l", script, scenario], {
    cwd: root,
    env: { ...isolatedVariables(home, dirname(process.execPath)), DEADLINE_MS },
    timeout: 3 * DEADLINE_MS,
  });
  expect(stderr).toContain(`finished ${scenario}`);
});
