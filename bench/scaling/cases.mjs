// Programs that grow along one dimension. Each is correct but for one last line, which needs the big thing's type.

const each = (count, make) => Array.from({ length: count }, (_unused, index) => make(index));
const lines = (count, make) => each(count, make).join("\n");
const list = (count, make) => each(count, make).join(", ");
const nest = (depth, open, core, close) => open.repeat(depth) + core + close.repeat(depth);
const classes = (count) => lines(count, (n) => `class C${n}:\n    tag: Literal[${n}]\n    value: int`);
const union = (count) => each(count, (n) => `C${n}`).join(" | ");
const members = (count) => `class E(Enum):\n${lines(count, (n) => `    M${n} = ${n}`)}`;

const HEADER = `from dataclasses import dataclass
from enum import Enum
from typing import Callable, Literal, Protocol, TypedDict, assert_never, overload
class Unrelated: ...`;

/** `make` gives the code, an expression that is no `Unrelated`, and any other modules. */
const CASES = {
  "elif chain": [
    300,
    (size) => [
      `def f(x: str, y: int):\n    if y == -1: z = 0\n${lines(size, (n) => `    elif x == "k${n}": z = ${n}`)}\n    else: z = y`,
      "    (x, z)",
    ],
  ],
  "isinstance chain": [
    50,
    (size) => [
      `${classes(size)}\ndef f(x: object):\n    if x is None: z = 0\n${lines(size, (n) => `    elif isinstance(x, C${n}): z = x.value`)}\n    else: z = 1`,
      "    z",
    ],
  ],
  "early returns": [200, (size) => [`def f(x: int):\n${lines(size, (n) => `    if x == ${n}: return ${n}`)}`, "    x"]],
  "ifs in a row": [
    300,
    (size) => [`def f(x: int | None):\n${lines(size, () => "    if x is None: print(x)")}`, "    x"],
  ],
  "conditional assignments": [
    200,
    (size) => [`def f(c: list[bool]):\n    x = 0\n${lines(size, (n) => `    if c[${n}]: x = x + ${n}`)}`, "    x"],
  ],
  "calls in a row": [1000, (size) => [`def f(x: int):\n${lines(size, () => "    print(x)")}`, "    x"]],
  "try statements": [
    100,
    (size) => [`def f(x: int):\n${lines(size, () => "    try: x = abs(x)\n    except OSError: print(x)")}`, "    x"],
  ],
  "assignment chain": [1000, (size) => [`v0 = 1\n${lines(size, (n) => `v${n + 1} = v${n}\nprint(v0)`)}`, `v${size}`]],
  "reassignments in a loop": [
    100,
    (size) => [
      `def f(items: list[int]):\n    x = 0\n    for item in items:\n${lines(size, () => "        if item: x = x + item")}`,
      "    x",
    ],
  ],
  "nested loops": [
    2,
    (size) => [
      `def f(items: list[int]):\n    x = 0\n${lines(size, (n) => `${"    ".repeat(n + 1)}for i${n} in items:\n${"    ".repeat(n + 2)}x = x + i${n}`)}`,
      "    x",
    ],
  ],
  "operator chain": [250, (size) => ["def f(x: int):", `    x${" + x".repeat(size)}`]],
  "boolean chain": [100, (size) => ["def f(x: str):", `    ${each(size, (n) => `x == "k${n}"`).join(" or ")}`]],
  "method chain": [100, (size) => ["def f(x: str):", `    x${".strip()".repeat(size)}`]],
  "list literal": [10_000, (size) => [`data = [${list(size, (n) => (n % 2 ? n : `"s${n}"`))}]`, "data[0]"]],
  "table literal": [
    2000,
    (size) => [
      `data = {${list(size, (n) => `"k${n}": {"id": ${n}, "at": (${n}, 0.5), "tags": ["a"]}`)}}`,
      'data["k0"]',
    ],
  ],
  "nested literal": [15, (size) => [`data = ${nest(size, '{"k": [', "1", "]}")}`, "data"]],
  "union of literals": [
    300,
    (size) => [
      `type A = Literal[${list(size, (n) => `"k${n}"`)}]\ntype B = Literal[${list(size, (n) => `"k${size - n - 1}"`)}]\ndef f(a: A):\n    b: B = a`,
      "    b.upper()",
    ],
  ],
  "union of classes": [
    100,
    (size) => [`${classes(size)}\ndef f(a: ${union(size)}):\n    b: None | ${union(size)} = a`, "    b.value"],
  ],
  "match over a union": [
    50,
    (size) => [
      `${classes(size)}\ndef f(a: ${union(size)}):\n    match a:\n${lines(size, (n) => `        case C${n}(): z = a.value`)}\n        case _: assert_never(a)`,
      "    z",
    ],
  ],
  "isinstance over a union": [
    50,
    (size) => [
      `${classes(size)}\ndef f(a: ${union(size)}):\n    if input(): z = 0\n${lines(size, (n) => `    elif isinstance(a, C${(n * 7) % size}): z = a.value`)}\n    else: assert_never(a)`,
      "    z",
    ],
  ],
  "match over an enum": [
    100,
    (size) => [
      `${members(size)}\ndef f(e: E):\n    match e:\n${lines(size, (n) => `        case E.M${n}: z = e.value`)}\n        case _: assert_never(e)`,
      "    z",
    ],
  ],
  "match over a wide tuple": [
    4,
    (size) => [
      `def f(t: tuple[${list(size, () => "int | str | None")}]):\n    match t:\n${lines(size, (n) => `        case (${list(size, (m) => (m === n ? "int()" : m === (n + 1) % size ? "None" : "_"))}): print(t)`)}`,
      "    t",
    ],
  ],
  "class chain": [
    50,
    (size) => [
      `class C0:\n    def first(self) -> int: return 0\n${lines(size, (n) => `class C${n + 1}(C${n}):\n    def m${n}(self) -> int: return self.first()`)}`,
      `C${size}().first()`,
    ],
  ],
  "generic class chain": [
    20,
    (size) => [
      `class C0[T]:\n    item: T\n${lines(size, (n) => `class C${n + 1}[T](C${n}[T]): ...`)}\nbase: C0[int] = C${size}[int]()`,
      `C${size}[int]().item`,
    ],
  ],
  "import chain": [
    100,
    (size) => [
      `from m${size} import value`,
      "value",
      Object.fromEntries(
        each(size + 1, (n) => [`m${n}.py`, n === 0 ? "value = 1\n" : `from m${n - 1} import value\n`]),
      ),
    ],
  ],
  "star import chain": [
    30,
    (size) => [
      `from m${size} import *`,
      "v0",
      Object.fromEntries(
        each(size + 1, (n) => [`m${n}.py`, `${n === 0 ? "" : `from m${n - 1} import *\n`}v${n} = 1\n`]),
      ),
    ],
  ],
  "nested generic calls": [
    10,
    (size) => ["def wrap[T](item: T) -> list[T]: return [item]", nest(size, "wrap(", "1", ")")],
  ],
  "nested overloaded calls": [10, (size) => ["def f(x: list[int]):", `    ${nest(size, "sorted(list(", "x", "))")}`]],
  "nested lambdas": [
    4,
    (size) => ["def call[T](f: Callable[[int], T]) -> T: return f(0)", nest(size, "call(lambda x: ", "x", ")")],
  ],
  overloads: [
    50,
    (size) => [
      `${lines(size, (n) => `@overload\ndef f(x: Literal[${n}]) -> Literal["r${n}"]: ...`)}\ndef f(x: int) -> str: return ""`,
      `f(${size - 1})`,
    ],
  ],
  "wide dataclass": [
    200,
    (size) => [
      `@dataclass\nclass D:\n${lines(size, (n) => `    f${n}: int`)}`,
      `D(${list(size, (n) => `f${n}=${n}`)}).f0`,
    ],
  ],
  "wide TypedDict": [
    200,
    (size) => [
      `class D(TypedDict):\n${lines(size, (n) => `    f${n}: int`)}\nd: D = {${list(size, (n) => `"f${n}": ${n}`)}}`,
      'd.get("f0")',
    ],
  ],
  "growing types in a loop": [
    10,
    (size) => [
      `def f(items: list[int]):\n${lines(size, (n) => `    x${n} = 0`)}\n    for _ in items:\n${lines(size, (n) => `        x${n} = (x${(n + 1) % size}, [x${n}])`)}`,
      "    x0",
    ],
  ],
  "growing attributes": [
    10,
    (size) => [
      `class A:\n    def __init__(self):\n${lines(size, (n) => `        self.x${n} = 0`)}\n${lines(size, (n) => `    def grow${n}(self): self.x${n} = [self.x${(n + 1) % size}]`)}`,
      "[A().x0, 1][0], 1",
    ],
  ],
  "growing protocols": [
    5,
    (size) => [
      `${["P[T](Protocol)", "C[T]"].map((head) => `class ${head}:\n    item: T\n${lines(size, (n) => `    def m${n}(self) -> "${head[0]}[tuple[T, Literal[${n}]]]": raise NotImplementedError`)}`).join("\n")}\np: P[int] = C[int]()`,
      "p.m0().item",
    ],
  ],
  "two JSON aliases": [
    10,
    (size) => [
      `${["A", "B"].map((name) => lines(size, (n) => `type ${name}${n} = int | str | None | list[${name}${(n + 1) % size}] | dict[str, ${name}${(n + 1) % size}]`)).join("\n")}\ndef f(a: A0, b: B0):\n    c: B0 = a\n    d: A0 = b`,
      "    c",
    ],
  ],
};

/** `usual` is a size that real code reaches. `filesAt` puts the one error on the last line of `main.py`. */
export const SCALING_CASES = Object.entries(CASES).map(([name, [usual, make]]) => ({
  name,
  usual,
  filesAt(size) {
    const [code, result, modules] = make(size);
    return { ...modules, "main.py": `${HEADER}\n${code}\n${result.replace(/^ */, "$&wrong: Unrelated = ")}\n` };
  },
}));
