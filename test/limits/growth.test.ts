// Large functions, unions and overloads keep their mistakes in sight, and gain no false ones. Each took minutes or more
// in some form, so the suite's timeout also guards their cost.

import { expect, test } from "vitest";
import { memoryProject } from "../support/project.js";

const many = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

function chain(test, otherwise) {
  const classes = many(30, (n) => `class A${n}(Node):\n    a${n} = 1\nclass B${n}(Node):\n    b${n} = 1`);
  const branches = many(30, (n) => `    ${n ? "el" : ""}if ${test(n)}:\n        print(o.a${n}, o.b${n})`);
  return `class Node:\n    size: int\n${classes}\ndef f(o: Node | None):\n    if o is None: return\n${branches}\n    else:\n        ${otherwise}`;
}

const literals = (name, stem) => `${name} = Literal[${many(3000, (n) => `"${stem}${n}",`)}]`;
const OVERLOADS = `from typing import Literal, overload
${many(200, (n) => `class C${n}: ...\n`)}
${many(200, (n) => `@overload\ndef client(name: Literal["s${n}"], retries: int = 0) -> C${n}: ...`)}
@overload
def client(name: str, retries: str) -> bytes: ...
def client(name, retries=0): ...`;

test.each([
  [
    "two class tests in each branch",
    chain((n) => `isinstance(o, A${n}) and isinstance(o, B${n})`, "o.size.upper()"),
    /`int` has no attribute `upper`/,
  ],
  [
    "a class and an attribute",
    chain((n) => `isinstance(o, A${n}) and hasattr(o, "b${n}")`, "o.size.upper()"),
    /`int` has no attribute `upper`/,
  ],
  [
    "a negated `or`",
    chain((n) => `not (not isinstance(o, A${n}) or not isinstance(o, B${n}))`, "o.a0"),
    /no attribute `a0`/,
  ],
  [
    "one test with many alternatives",
    `class Node: ...\n${many(30, (n) => `class A${n}:\n    size: int`)}\ndef f(o: Node):\n    if (${many(30, (n) => `isinstance(o, A${n}) or`)} False):\n        o.size.upper()`,
    /`int` has no attribute `upper`/,
  ],
  [
    "unions that overlap",
    `from typing import Literal\n${literals("A", "a")}\ndef f(a: A, b: A):\n    reveal_type(a == b)`,
    /`bool`/,
  ],
  [
    "unions that do not",
    `from typing import Literal\n${literals("A", "a")}\n${literals("B", "b")}\ndef f(a: A, b: B):\n    reveal_type(a != b)`,
    /`Literal\[True\]`/,
  ],
  ["an overload by name", `${OVERLOADS}\nreveal_type(client("s199"))`, /`C199`/],
  ["the overload after those", `${OVERLOADS}\nreveal_type(client("s5", "x"))`, /`bytes`/],
  ["no overload", `${OVERLOADS}\nclient("s5", 1.5)`, /overload|takes/],
  [
    "a state machine",
    `class P:\n    def __init__(self):\n        self.state = self.s0\n${many(300, (n) => `    def s${n}(self):\n        self.state = self.s${(n + 1) % 300}`)}\nP().state()\nP().state + 1`,
    /operator `\+`/,
  ],
])("%s", (_title, source, message) => {
  const found = memoryProject({ "m.py": `from typing import reveal_type\n${source}\n` }).check("m.py");
  expect(
    found
      .filter(({ code }) => code !== "non-overlapping-comparison")
      .map((each) => `${each.message} ${each.primary.label}`),
  ).toEqual([expect.stringMatching(message)]);
});
