import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { SITE } from "../../playground/scripts/site.mjs";
import { EXAMPLES } from "../../playground/src/state/examples.js";
import { fragmentOf } from "./browser.mjs";
import { newVisitor, visit } from "./visitor.mjs";

test("the first load is at most 2.5 MB compressed, and needs no shared memory", async () => {
  const user = await newVisitor();
  const names = new Set();
  user.page.context().on("request", (request) => names.add(request.url().slice(user.url.length) || "index.html"));
  await user.go();
  expect([...names].join()).toMatch(/engine-.*typeshed-|typeshed-.*engine-/);
  const sizes = [...names].map((name) => gzipSync(readFileSync(join(SITE, name))).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(2_500_000);
  expect(await user.page.evaluate(() => typeof SharedArrayBuffer)).toBe("undefined");
});

test("each example has a problem on just the lines that its comments point out", async () => {
  const user = await visit();
  for (const { title, project } of EXAMPLES) {
    await user.click("Examples and drafts");
    await user.click(title);
    const marked = project.files.flatMap(({ name, text }) =>
      text.split("\n").flatMap((line, index) => (/\S {2}# |^reveal_type/.test(line) ? `${name}:${index + 1}` : [])),
    );
    await user.checked();
    expect(
      (await user.problems()).map((each) => each.replace(/:\d+ .*/, "")),
      title,
    ).toEqual(marked);
  }
});

test("Tab reaches every control, and gets out of the editor after Escape", async () => {
  const user = await visit({ "main.py": "len()", "other.py": "" });
  const reached = [];
  while (reached.length < 18) {
    await user.press("Escape", "Tab");
    reached.push(await user.page.locator(":focus").evaluate((each) => each.id || each.ariaLabel || each.textContent));
  }
  expect(reached).toEqual([
    ..."open python preset share report theme main.py new-file rename-file delete-file main.py".split(" "),
    ..."Type Definition References Rename Fix".split(" "),
    expect.stringContaining("missing-argument"),
    expect.any(String),
  ]);
  await user.page.getByRole("tab", { selected: true }).focus();
  await user.press("ArrowRight", "Enter");
  await user.type("1");
  expect([await user.activeTab(), await user.code()]).toEqual(["other.py", "1"]);
});

test("the theme follows the system until one is chosen, which is kept", async () => {
  const user = await visit("", {}, { colorScheme: "dark" });
  const redness = () => user.page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
  expect(await redness()).toBeLessThan(50);
  await user.click("Switch between light and dark");
  await user.reload();
  expect(await redness()).toBeGreaterThan(200);
});

test("on a phone every control is on the screen, and the buttons stand in for keys", async () => {
  const viewport = { width: 360, height: 700 };
  const user = await visit("sqrt(2)", {}, { viewport, isMobile: true, hasTouch: true });
  for (const control of await user.page.locator("button, select").all()) {
    const { x, y, width, height } = await control.boundingBox();
    expect([x >= 0, x + width <= viewport.width, y + height <= viewport.height]).toEqual([true, true, true]);
  }
  await user.page.getByRole("button", { name: /unresolved-reference/ }).tap();
  await user.page.getByRole("button", { name: "Fix", exact: true }).tap();
  await user.page.getByRole("button", { name: /from math import sqrt/ }).tap();
  await expect.poll(() => user.problems()).toEqual([]);
});

test("a check that runs away is ended, and a new worker takes over with the files and the settings", async () => {
  const user = await visit({ "main.py": "n: int = 1\n", "tyto.toml": 'rules.invalid-assignment = "warn"' });
  const [worker] = user.page.workers();
  await worker.evaluate(() => {
    self.postMessage = () => {
      for (;;);
    };
  });
  await user.toEnd();
  await user.type("n = 1.5");
  await expect.poll(() => user.textOf("#notice")).toContain("still running after");
  await expect.poll(() => user.textOf(".severity")).toBe("warning");
  expect(await user.problems()).toEqual(["main.py:2:5 invalid-assignment"]);
  await expect.poll(() => user.page.workers().includes(worker)).toBe(false);
});

test.each(["typeshed", "engine"])(
  "a host that lacks the %s file gets a message, and the editor works",
  async (name) => {
    const user = await newVisitor();
    await user.page.context().route(`**/${name}-*`, (route) => route.fulfill({ status: 404 }));
    await user.go(fragmentOf({ "main.py": "x = 1" }));
    expect(await user.textOf("#summary")).toBe("The check failed");
    expect(await user.textOf("#notice")).toMatch(/load/);
    expect(await user.code()).toBe("x = 1");
  },
);

test("code too deep for a worker's stack is a problem in its own file, and the others are checked", async () => {
  const chain = Array.from({ length: 5000 }, (_, index) => `def f${index}(): return f${index + 1}()\n`).join("");
  const user = await visit({ "main.py": "len()", "deep.py": `${chain}def f5000(): return 1\n` });
  expect(await user.problems()).toEqual([
    "main.py:1:1 missing-argument",
    expect.stringMatching(/^deep.py.* internal-error$/),
  ]);
});

test("the stubs of other packages are fetched when a project has an environment", async () => {
  const user = await visit({
    "main.py": "import yaml\nyaml.safe_load()",
    "tyto.toml": 'environment.python = "venv"',
    "venv/pyvenv.cfg": "home = /usr/bin\nversion = 3.13.0\n",
    "venv/lib/python3.13/site-packages/yaml/__init__.py": "",
  });
  expect(await user.problems()).toEqual(["main.py:2:1 missing-argument"]);
});
