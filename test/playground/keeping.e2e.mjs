import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { fragmentOf } from "./browser.mjs";
import { newVisitor, visit } from "./visitor.mjs";

const DEFAULT_EXAMPLE = "def find_user(";

test("a shared link brings the whole state to a fresh browser", async () => {
  const author = await visit({ "main.py": "import owl\n", "owl.py": "" });
  await author.click("owl.py", "tab");
  await author.page.keyboard.insertText('name: int = "Schleiereule 🦉"');
  await author.page.getByLabel("Python").selectOption("3.9");
  await author.page.getByLabel("Preset").selectOption("ty");
  const link = await author.copied("Share");
  expect(author.page.url()).toBe(link);

  const reader = await newVisitor();
  await reader.go(new URL(link).hash);
  expect([await reader.tabs(), await reader.activeTab()]).toEqual([["main.py", "owl.py"], "owl.py"]);
  expect(await reader.code()).toBe('name: int = "Schleiereule 🦉"');
  expect(await reader.page.getByLabel("Python").inputValue()).toBe("3.9");
  expect(await reader.page.getByLabel("Preset").inputValue()).toBe("ty");
  expect(await reader.problems()).toEqual(["owl.py:1:13 invalid-assignment"]);
});

test("a bug report has the code, the command, the problems and a link, and no text can end its fence", async () => {
  const code = 'text: int = """\n```\n"""';
  const user = await visit(code, { python: "3.12" });
  const report = await user.copied("Copy as a bug report");
  expect(report).toContain(`\`main.py\`:\n\n\`\`\`\`python\n${code}\n\`\`\`\`\n`);
  expect(report).toContain("$ tyto check --python-version 3.12\nmain.py:1:13: error[invalid-assignment] ");
  expect(report).toContain(`[playground](<${user.url}#v1.`);
});

test("work survives a reload at once, and a link that is opened and edited", async () => {
  const user = await visit();
  await user.toEnd();
  await user.press("Control+a");
  await user.page.keyboard.insertText("mine = 1");
  await user.reload();
  expect(await user.code()).toBe("mine = 1");

  await user.go(fragmentOf({ "main.py": "theirs = 2" }));
  await expect.poll(() => user.code()).toBe("theirs = 2");
  const other = await user.anotherTab();
  await other.go();
  expect(await other.code()).toBe("mine = 1");
  await other.page.close();

  await user.toEnd();
  await user.type("3");
  await user.reload();
  expect([await user.code(), user.page.url()]).toEqual(["theirs = 23", user.url]);
  await user.click("Examples and drafts");
  await user.click(/mine = 1/);
  await expect.poll(() => user.code()).toBe("mine = 1");
});

test("an edit of an example survives a reload at once", async () => {
  const user = await visit();
  await user.click("Examples and drafts");
  await user.click("Empty");
  await user.toEnd();
  await user.type("1");
  await user.reload();
  expect(await user.code()).toBe("1");
});

test("two tabs that edit one draft keep both versions", async () => {
  const first = await visit("n = 1");
  await first.toEnd();
  await first.type("2");
  await first.reload();
  const second = await first.anotherTab();
  await second.go();
  for (const [user, digit] of [
    [first, "3"],
    [second, "4"],
  ]) {
    await user.toEnd();
    await user.type(digit);
    await user.click("Examples and drafts");
    await user.press("Escape");
  }
  await Promise.all([first.reload(), second.reload()]);
  expect([await first.code(), await second.code()]).toEqual(["n = 123", "n = 124"]);
});

test("a broken link gives its cause and the default example", async () => {
  const whole = fragmentOf({ "main.py": "print('a project of some length')" });
  const links = [
    [whole.slice(0, -12), "cut short"],
    [whole.slice(0, -2), "cut short"],
    ["#v1.", "cut short"],
    ["#v1.%%%", "cut short"],
    ["#heading", "cut short"],
    [whole.replace("v1", "v2"), "newer version"],
    [fragmentOf({ "main.py": "#".repeat(2_000_000) }), "too large"],
    [fragmentOf({ "main.py": randomBytes(200_000).toString("hex") }), "too large"],
    [fragmentOf({}), "no files"],
    [fragmentOf({ "main.py": 3 }), "no text"],
    [fragmentOf({ "../main.py": "" }), "A name is made of"],
    [fragmentOf({ "a.py": "", "a.py/b.py": "" }), "both a file and a folder"],
    [fragmentOf({ "main.py": "" }, { python: "2.7" }), "Python version"],
  ];
  const user = await newVisitor();
  for (const [fragment, cause] of links) {
    await user.go(fragment);
    await expect.poll(() => user.textOf("#notice")).toContain(cause);
    expect(await user.code()).toContain(DEFAULT_EXAMPLE);
    await user.go(whole);
    await expect.poll(() => user.code()).toContain("some length");
    expect(await user.textOf("#notice")).toBe("");
  }
});

test("a project too large for a link says so", async () => {
  const user = await visit("");
  await user.toEnd();
  await user.page.keyboard.insertText(`# ${randomBytes(200_000).toString("hex")}`);
  await user.click("Share");
  await expect.poll(() => user.textOf("#notice")).toContain("too large");
});

test("text from a link stays text in the list, in a hover and among the drafts", async () => {
  const markup = "<img src=probe.png><b>bold</b>";
  const user = await visit(
    `# ${markup}\nx: int = "${markup}"\ndef f():\n    """${markup} [a](probe) ![b](probe.png)"""\nf`,
  );
  expect(await user.textOf(".message")).toContain(markup);
  await user.toEnd();
  await user.press("Home", "Enter", "Control+i");
  await expect.poll(() => user.textOf(".cm-lsp-hover-tooltip")).toContain(markup);
  expect(await user.page.locator("main :is(img[src], b), #editor a[href]").count()).toBe(0);
  await user.click("Examples and drafts");
  expect(await user.textOf("dialog")).toContain(markup);
});

test("without storage the playground works, and says that it cannot save", async () => {
  const user = await newVisitor();
  await user.page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Denied", "SecurityError");
      },
    });
  });
  await user.go();
  await user.toEnd();
  await user.type("1");
  await expect.poll(() => user.textOf("#notice")).toContain("storage is full or turned off");
});
