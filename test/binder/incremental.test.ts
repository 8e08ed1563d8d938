// An edit costs one function: counted in the queries that run again.

import { describe, expect, it } from "vitest";
import { observeQueries } from "../../server/db/runtime.js";
import { memoryProject } from "../support/project.js";

const library = (greeting = '"hello"', extra = "") => `${extra}
from typing import Generic, TypeVar

T = TypeVar("T")
calls = 0

class Store(Generic[T]):
    def __init__(self, first: T):
        self.items = [first]

    def last(self) -> T:
        return self.items[-1]

    def describe(self) -> str:
        text = ${greeting}
        return text

def count(store: Store[int]) -> int:
    global calls
    calls += 1
    table = {"last": store.last()}
    return table["last"] + calls + len(store.describe())
`;

const USER = `
from library import Store, count

def run() -> str:
    store = Store(1)
    return store.describe() * (count(store) + store.items[0])
`;

/** The units that are bound and the units that are checked after an edit, by name. */
function workAfter(edited) {
  const { write, check } = memoryProject({ "library.py": library(), "user.py": USER });
  const checkAll = () => [...check("library.py"), ...check("user.py")];
  expect(checkAll()).toEqual([]);
  write("library.py", edited);
  const work = { bound: [], checked: [], inOtherFile: [] };
  const note = (query, key) => {
    if (query === "bodyUnit") work.bound.push(key.name);
    if (query === "moduleUnit") work.bound.push("<module>");
    if (query === "unitFindings") work.checked.push(key.root.identity.name || "<module>");
    if ((key.scope?.unit.file ?? key.file)?.path.endsWith("user.py")) work.inOtherFile.push(query);
  };
  const diagnostics = observeQueries(note, checkAll);
  return { ...work, rules: diagnostics.map((each) => each.code) };
}

describe("an edit", () => {
  it("inside one body binds and checks that body alone", () => {
    expect(workAfter(library('"good morning"'))).toEqual({
      bound: ["describe"],
      checked: ["describe"],
      inOtherFile: [],
      rules: [],
    });
  });

  it("that brings in a mistake is noticed", () => {
    expect(workAfter(library("1")).rules).toEqual(["invalid-explicit-return"]);
  });

  it("at the top of a module keeps all the bodies, and the files that import it", () => {
    const work = workAfter(library(undefined, "import os"));
    expect(work.bound).toEqual(["<module>"]);
    expect(work.checked).toEqual(["<module>"]);
    expect(work.inOtherFile).toEqual([]);
  });
});
