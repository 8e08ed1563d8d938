// The file system under an editor or a watcher.

import { renameSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { Query } from "../../server/db/query.js";
import { observeQueries, runtime } from "../../server/db/runtime.js";
import { empty, open, SITE, venv, write } from "./support.js";

const live = (files) => open(files, {}, "live");

function queriesRun(work) {
  const names = [];
  observeQueries((name) => names.push(name), work);
  return names;
}

test("an overlay hides the disk until it is closed", () => {
  const { fs, file, at, root } = live({ "a.py": "x = 1\n" });
  expect(file("a.py").parsed().text).toBe("x = 1\n");
  fs.setOverlay(at("a.py"), "x = 2\n");
  write(root, { "a.py": "x = 3\n" });
  fs.applyChanges([at("a.py")]);
  expect(file("a.py").parsed().text).toBe("x = 2\n");
  fs.setOverlay(at("a.py"), null);
  expect(file("a.py").parsed().text).toBe("x = 3\n");
});

test("an edit keeps the nodes of other functions and resolves nothing again", () => {
  const source = (value) => `def f():\n    return 1\ndef g():\n    return ${value}\n`;
  const { fs, file, at, find } = live({ "a.py": source(2), "b.py": "" });
  const [before] = file("a.py").parsed().module.statements;
  find("b", "a.py");
  fs.setOverlay(at("a.py"), source(22));
  expect(queriesRun(() => [find("b", "a.py"), file("a.py").parsed()])).toEqual(["parsed"]);
  expect(file("a.py").parsed().module.statements[0].body).toBe(before.body);
});

test("opening or saving an unchanged file starts no revision", () => {
  const { fs, file, at, find } = live({ "a.py": "x = 1\n" });
  find("a");
  file("a.py").text();
  const { revision } = runtime;
  fs.setOverlay(at("a.py"), "x = 1\n");
  fs.applyChanges([at("a.py")]);
  fs.refreshAll();
  expect(runtime.revision).toBe(revision);
});

test("an unsaved file in a new folder can be imported", () => {
  const { fs, find, at } = live({});
  expect(find("p.m")).toBeNull();
  fs.setOverlay(at("p/m.py"), "");
  expect(find("p.m")).toBe("p/m.py");
  fs.setOverlay(at("p/m.py"), null);
  expect(find("p.m")).toBeNull();
});

test("files and folders appear, move and vanish", () => {
  const { fs, find, at, root, file } = live({});
  expect(find("p.q.m")).toBeNull();
  write(root, { "p/q/m.py": "x = 1" });
  fs.applyChanges([at("p/q/m.py")]);
  expect([find("p.q.m"), file("p/q/m.py").text()]).toEqual(["p/q/m.py", "x = 1"]);
  renameSync(at("p"), at("r"));
  fs.applyChanges([at("p"), at("r")]);
  expect([find("p.q.m"), find("r.q.m"), file("p/q/m.py").readProblem()]).toEqual([
    null,
    "r/q/m.py",
    "it does not exist",
  ]);
  rmSync(at("r/q/m.py"));
  fs.refreshAll();
  expect(find("r.q.m")).toBeNull();
});

test("untitled documents import from the project", () => {
  const { fs, project, show } = live(empty("m.py"));
  fs.setOverlay("untitled:Untitled-1", "import m");
  const file = project.file("untitled:Untitled-1");
  expect([file.text(), file.module(), show(file.program.resolveModule("m", file))]).toEqual(["import m", null, "m.py"]);
  expect(file.program.resolveModule("absent", file)).toBeNull();
});

test("notebooks come from the disk or from an editor's cells", () => {
  const json = JSON.stringify({ cells: [{ cell_type: "code", source: ["%time x = 1"] }] });
  const { fs, file, at } = live({ "n.ipynb": json, "broken.ipynb": "{" });
  expect([file("n.ipynb").notebook().cells.length, file("n.ipynb").parsed().errors]).toEqual([1, []]);
  fs.setOverlay(at("n.ipynb"), [null, "a = 1", "b = 2"]);
  expect(
    file("n.ipynb")
      .notebook()
      .cells.map(({ index }) => index),
  ).toEqual([1, 2]);
  expect(file("broken.ipynb").readProblem()).toMatch(/JSON/);
});

test("what libraries import records no dependency, and hiding a library outdates the project", () => {
  const { fs, project, program, file, at } = live({ ...venv(), ...empty(`${SITE}/a.py`, `${SITE}/b.py`, "own.py") });
  const readsOf = (name) =>
    new Query("probe", (importer) => {
      program.resolveModule(name, importer).file.parsed();
      return runtime.frame.count;
    }).get(file(`${SITE}/a.py`));
  expect(["b", "os.path", "own"].map((name) => readsOf(name) > 0)).toEqual([false, false, true]);
  fs.setOverlay(at("unrelated.py"), "");
  expect(project.isOutdated()).toBe(false);
  fs.setOverlay(at("b.py"), "");
  expect(project.isOutdated()).toBe(true);
});

test("editing a library's file, or dropping the edit, outdates the project", () => {
  const name = `${SITE}/a.py`;
  const { fs, project, file, at } = live({ ...venv(), [name]: "saved" });
  fs.setOverlay(at(name), "edited");
  expect([file(name).text(), project.isOutdated()]).toEqual(["edited", false]);
  fs.setOverlay(at(name), null);
  expect(project.isOutdated()).toBe(true);
});

test("a script keeps its program until its metadata changes", () => {
  const script = (minor, body) => `# /// script\n# requires-python = ">=3.${minor}"\n# ///\n${body}`;
  const { fs, file, at, program } = live({ "s.py": script(9, "") });
  const first = file("s.py");
  fs.setOverlay(at("s.py"), script(9, "x = 1"));
  expect(file("s.py")).toBe(first);
  fs.setOverlay(at("s.py"), script(12, ""));
  expect(file("s.py").program.pythonVersion).toBe(12);
  fs.setOverlay(at("s.py"), "");
  expect(file("s.py").program).toBe(program);
});
