// Of a closed file's functions, the engine keeps the diagnostics and what they rest on, but not the inference.

import { join } from "node:path";
import { expect, test } from "vitest";
import { observeQueries } from "../../server/db/runtime.js";
import { clientTraits } from "../../server/lsp/client.js";
import { HANDLERS } from "../../server/lsp/worker/handlers/table.js";
import { Workspace } from "../../server/lsp/worker/workspace.js";
import { folderWith } from "../project/support.js";

const library = (result, value) => `def size() -> ${result}:\n    return ${value}\n`;

test("a closed file is checked again, from its bodies' trees, only when what it read changes", () => {
  const root = folderWith({
    "library.py": library("int", "1"),
    "user.py": "import library\ndef uses() -> None:\n    library.size().upper()\ndef idles() -> None:\n    pass\n",
  });
  const workspace = new Workspace(false);
  workspace.apply({
    kind: "setup",
    setup: { client: clientTraits(), general: {}, folders: [{ path: root, settings: {} }] },
  });
  const checkAfter = (text) => {
    const parts = [{ uri: "file:///library.py", version: 1, text }];
    workspace.apply({
      kind: "document",
      path: join(root, "library.py"),
      document: { uri: parts[0].uri, isNotebook: false, parts },
    });
    workspace.settle();
    const bound = [];
    const { reports } = observeQueries(
      (query, key) => query === "bodyUnit" && bound.push(key.name),
      () => HANDLERS.fileDiagnostics(workspace, [join(root, "user.py")]),
    );
    return { bound, codes: reports.flatMap(({ items }) => items.map(({ code }) => code)) };
  };
  expect(checkAfter(library("int", "1"))).toEqual({ bound: ["uses", "idles"], codes: ["missing-attribute"] });
  expect(checkAfter(library("int", "2"))).toEqual({ bound: [], codes: ["missing-attribute"] });
  expect(checkAfter(library("str", "''"))).toEqual({ bound: ["uses", "idles"], codes: [] });
});
