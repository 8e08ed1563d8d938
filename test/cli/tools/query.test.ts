// `tyto query`, `tyto rename` and `tyto check --stdin-filename`.

import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { TYTO } from "../support.js";
import { AS_JSON, parsedAs, toolProject } from "./support.js";

const FILES = {
  "shop/__init__.py": "from .cart import Cart\n",
  "shop/cart.py": "class Cart:\n    def add(self, count: int) -> int:\n        return count\n",
  "main.py": 'from shop import Cart\ndef go():\n    print("😀", Cart().add(1))\ndef blind(x):\n    x.add(2)\n',
};

test.each([
  ["type", "shop/cart.py:3:16", "int\n"],
  ["type", "shop.Cart.add.count", "int\n"],
  ["definition", "main.py:3:23", "shop/cart.py:2:9: def add(self, count: int) -> int:\n"],
  ["definition", "shop.Cart", "shop/cart.py:1:7: class Cart:\n"],
  ["definition", "shop.cart", "shop/cart.py:1:1: class Cart:\n"],
  [
    "references",
    "shop.cart.Cart.add",
    'main.py:3:23: print("😀", Cart().add(1))\nshop/cart.py:2:9: def add(self, count: int) -> int:\n',
  ],
  ["callers", "shop.Cart.add", "main.py:3:23: function main.go\n"],
  ["symbols", "shop/cart.py", "shop/cart.py:1:7: class shop.cart.Cart\nshop/cart.py:2:9: method shop.cart.Cart.add\n"],
  ["symbols", "blind", "main.py:4:5: function main.blind\n"],
])("%s of %s", (question, target, stdout) => {
  const { run } = toolProject(FILES);
  expect(run(["query", question, target])).toMatchObject({ status: 0, stdout });
  expect(parsedAs("query", run(["query", question, target, AS_JSON])).results).toHaveLength(
    stdout.split("\n").length - 1,
  );
});

test.each([
  ["definition", "shop.Cart.remove", "`shop.Cart` has nothing named `remove`"],
  ["definition", "nowhere.x", "No module is named `nowhere`"],
  ["type", "main.py:99:1", "has no line 99"],
  ["type", "absent.py:1:1", "cannot be read"],
  ["definition", "main.py:2:1", "There is no name here"],
  ["callers", "shop/cart.py:3:16", "no function or class"],
  ["type", "a b", "no dotted name"],
])("%s of %s matches nothing", (question, target, message) => {
  expect(toolProject(FILES).run(["query", question, target])).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("rename changes what is proved, and the rest only when asked", () => {
  const { run, read, write } = toolProject(FILES);
  expect(run(["rename", "shop.Cart.add", "put", "--diff"]).stdout).toContain("+    def put(");
  expect(read("shop/cart.py")).toBe(FILES["shop/cart.py"]);
  expect(run(["rename", "shop.Cart.add", "put"])).toMatchObject({
    stdout: "Renamed 2 occurrences in 2 files\n",
    stderr: expect.stringContaining("main.py:5:7"),
  });
  expect(read("main.py")).toMatch(/\.put\(1\).*\.add\(2\)/s);
  write(FILES);
  run(["rename", "main.py:3:23", "put", "--include-unsure"]);
  expect(read("main.py")).toMatch(/\.put\(1\).*\.put\(2\)/s);
});

test.each([
  ["shop.Cart", "class", "keyword"],
  ["len", "size", "library"],
  ["shop.cart", "basket", "module"],
])("rename refuses %s to %s", (target, name, reason) => {
  expect(toolProject(FILES).run(["rename", target, name])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(reason),
  });
});

test.each(["shop/cart.py", "shop/new.py"])("checks standard input as %s, and quotes it", (name) => {
  const { root, environment, check } = toolProject({ ...FILES, "shop/prices.py": "def price(item: str): ...\n" });
  const options = {
    cwd: root,
    env: environment({}),
    encoding: "utf8",
    input: "from .prices import price\nprice(123)\n",
  };
  const { status, stdout } = spawnSync(process.execPath, [TYTO, "check", "--stdin-filename", name, "-"], options);
  expect(status).toBe(1);
  expect(stdout).toContain(`${name}:2:7`);
  expect(stdout).toContain("price(123)");
  expect(check().found).toEqual([]);
});

test("rename reaches the files that are not checked", () => {
  const { run, read } = toolProject({
    ...FILES,
    "tyto.toml": 'src.exclude = ["gen"]\n',
    "gen/x.py": "from shop import Cart\n",
  });
  expect(run(["rename", "shop.Cart", "Basket", "--include-unsure"]).status).toBe(0);
  expect(read("gen/x.py")).toBe("from shop import Basket\n");
});

test("standard input needs a name, and is never rewritten", () => {
  const { check } = toolProject(FILES);
  expect(check("-")).toMatchObject({ status: 2, stderr: expect.stringContaining("--stdin-filename") });
  expect(check("--stdin-filename", "a.py", "--fix", "-").status).toBe(2);
});
