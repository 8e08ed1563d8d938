import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { notebook, project } from "./support.js";

/** Each case is a file of its own, with its text before and after. */
function expectRewrites(cases, ...flags) {
  const { check, read } = project(Object.fromEntries(cases.map(([before], n) => [`m${n}.py`, before])));
  const result = check(...flags);
  expect(cases.map((_, n) => read(`m${n}.py`))).toEqual(cases.map(([before, after = before]) => after));
  return { ...result, check };
}

describe("--fix", () => {
  test("removes unused comments and codes, and nothing around them", () => {
    const { stdout, status } = expectRewrites(
      [
        ["a = 1  # tyto: ignore[deprecated] no longer so\n", "a = 1\n"],
        ["a = 1  # noqa # type: ignore # pragma: no cover", "a = 1  # noqa # pragma: no cover"],
        ["if 1:\r\n    # ty: ignore\r\n    a = 1\r\n", "if 1:\r\n    a = 1\r\n"],
        [
          "b  # ty: ignore[deprecated, not-callable, unresolved-reference, not-iterable]\n",
          "b  # ty: ignore[unresolved-reference]\n",
        ],
        ["a = 1  # type: ignore[misc, ty:deprecated]\n", "a = 1  # type: ignore[misc]\n"],
        ["a = 1  # type: ignore[misc]\n"],
        ["(1).b  # type: ignore[tyto:unresolved-attribute]\n", "(1).b  # type: ignore[tyto:missing-attribute]\n"],
      ],
      "--fix",
    );
    expect(stdout).toBe("Found 7 diagnostics (7 fixed, 0 remaining).\n");
    expect(status).toBe(0);
  });

  test("removes redundant casts without changing what the code means", () => {
    const inFunction = (code) => `from typing import cast\ndef f(a: int):\n    return ${code}\n`;
    const cases = [
      ["cast(int, cast(int, a))", "a"],
      ["cast(int, a + a) * 2", "(a + a) * 2"],
      ["abs(cast(int, val=a + a))", "abs(a + a)"],
      ["cast(int, a\n  + a)", "(a\n  + a)"],
      ["cast(int, b := a)", "(b := a)"],
      ["cast(int,  # why\n a)", "cast(int,  # why\n a)"],
    ];
    expectRewrites(
      cases.map((pair) => pair.map(inFunction)),
      "--fix",
    );
  });

  test("leaves unsafe fixes and files with syntax errors alone", () => {
    const { stderr, stdout } = expectRewrites(
      [["async def f():\n    f()\n"], ["a = 1  # ty: ignore\nb = (\n"]],
      "--fix",
    );
    expect(stderr).toBe("WARN `m1.py` was left as it is: it has syntax errors\n");
    expect(stdout).toContain("(0 fixed, 3 remaining)");
  });

  test("changes nothing while the settings are broken", () => {
    const { status } = expectRewrites([["a = 1  # ty: ignore\n"]], "--fix", "--python", "nowhere");
    expect(status).toBe(2);
  });
});

describe("--add-ignore", () => {
  const IGNORE = "  # tyto: ignore[unresolved-reference]";

  test("puts each comment where Python allows one and it takes effect", () => {
    const { stdout, check } = expectRewrites(
      [
        ["a = b", `a = b${IGNORE}`],
        ["a = b + (1).c  # why  \n", "a = b + (1).c  # why  # tyto: ignore[missing-attribute, unresolved-reference]\n"],
        ["a = b \\\n  + 1\n", `a = b \\\n  + 1${IGNORE}\n`],
        ['a = b + """\n\n"""\n', `a = b + """\n\n"""${IGNORE}\n`],
        ['a = f"""\n{b}\n"""\n', `a = f"""\n{b}\n"""${IGNORE}\n`],
        ["a: int = (\n  ''\n)\n", "a: int = (\n  ''\n)  # tyto: ignore[invalid-assignment]\n"],
        [
          "b + (1).c  # ty: ignore[missing-attribute]\n",
          "b + (1).c  # ty: ignore[missing-attribute, unresolved-reference]\n",
        ],
        [
          "b + (1).c  # type: ignore[ty:missing-attribute]\n",
          "b + (1).c  # type: ignore[ty:missing-attribute, ty:unresolved-reference]\n",
        ],
        [
          "b + (1).c  # ty: ignore[missing-attribute] why\n",
          "b + (1).c  # ty: ignore[missing-attribute] why  # ty: ignore[unresolved-reference]\n",
        ],
      ],
      "--add-ignore",
    );
    expect(stdout).toBe("All checks passed!\nAdded 9 ignore comments\n");
    expect(check().status).toBe(0);
  });

  test("writes comments that ty reads where the project is configured for ty", () => {
    const { check, read } = project({ "a.py": "b\n", "pyproject.toml": "[tool.ty]\n" });
    check("--add-ignore");
    expect(read("a.py")).toBe("b  # ty: ignore[unresolved-reference]\n");
  });

  test("keeps the encoding, the line ends, the mode and links, and leaves no draft behind", () => {
    const japanese = (rest) => iconv.encode(`# coding: shift_jis\r\n"表示"; b${rest}\r\n`, "shift_jis");
    const { check, read, at, root } = project({
      "jis.py": japanese(""),
      "bom.py": "\ufeffa = 1\rb\r",
      "real.txt": "b\n",
    });
    chmodSync(at("jis.py"), 0o750);
    symlinkSync(at("real.txt"), at("link.py"));
    expect(check("--add-ignore").status).toBe(0);
    expect(read("jis.py", null)).toEqual(japanese(IGNORE));
    expect(statSync(at("jis.py")).mode & 0o777).toBe(0o750);
    expect(read("bom.py")).toBe(`\ufeffa = 1\rb${IGNORE}\r`);
    expect(lstatSync(at("link.py")).isSymbolicLink()).toBe(true);
    expect(read("real.txt")).toBe(`b${IGNORE}\n`);
    expect(readdirSync(root).sort()).toEqual(["bom.py", "jis.py", "link.py", "real.txt"]);
  });

  test("refuses a file whose other bytes its encoding would change", () => {
    // Code page 932 has two spellings of this character.
    const bytes = Buffer.concat([Buffer.from("# coding: cp932\n# "), Buffer.from([0x87, 0x90]), Buffer.from("\nb\n")]);
    const { check, read } = project({ "a.py": bytes });
    expect(check("--add-ignore")).toMatchObject({ status: 2, found: ["a.py io", "a.py:3 unresolved-reference"] });
    expect(read("a.py", null)).toEqual(bytes);
  });
});

test("in a notebook only the edited cells' sources change", () => {
  const saved = (...cells) =>
    notebook(...cells)
      .replace('"metadata": {}', '"metadata": {"2": 1.0, "1": "\\u00e9", "source": ["x"]}')
      .replaceAll("\n", "\r\n");
  const { check, read } = project({ "n.ipynb": saved(null, "%%time\na = 1\n# ty: ignore[deprecated]\nb\nc = 2", "d") });
  check("--fix");
  expect(read("n.ipynb")).toBe(saved(null, "%%time\na = 1\nb\nc = 2", "d"));
  expect(check("--add-ignore").status).toBe(0);
  const ignore = "  # tyto: ignore[unresolved-reference]";
  expect(read("n.ipynb")).toBe(saved(null, `%%time\na = 1\nb${ignore}\nc = 2`, `d${ignore}`));
});
