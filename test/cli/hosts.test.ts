// What the command line owes to the machine around it: links, the files' attributes, and the logs of CI services.

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, cpSync, linkSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { CONCISE, project, TYTO } from "./support.js";

const WRONG = "len(1)\n";
const isRoot = process.getuid?.() === 0;

test("a path that leads into the project through a link names the project's own file", () => {
  const { check, root, home } = project({
    "app/__init__.py": "",
    "app/a.py": "from app.b import K\ndef take(k: K): ...\n",
    "app/b.py": "from app.a import take\nclass K: ...\ntake(K())\ntake(1)\n",
  });
  symlinkSync(root, join(home, "link"));
  expect(check(join(home, "link/app/b.py"), "app/b.py").found).toEqual(["app/b.py:4 invalid-argument-type"]);
});

test("`--watch` follows a link out of the project", async () => {
  const { start, at, home, write } = project({ "main.py": "import lib\nsize: int = lib.size\n" });
  const outside = (text) => write({ [join("..", home.split("/").at(-1), "real.py")]: text });
  outside("size = 1\n");
  symlinkSync(join(home, "real.py"), at("lib.py"));
  let output = "";
  start("check", "--watch", CONCISE).stdout.on("data", (chunk) => {
    output += chunk;
  });
  await vi.waitFor(() => expect(output).toContain("All checks passed"), { timeout: 20_000 });
  await vi.waitFor(
    () => {
      outside("size = ''\n");
      expect(output).toContain("invalid-assignment");
    },
    { timeout: 20_000, interval: 300 },
  );
});

describe("rewriting", () => {
  test("refuses a file with hard links", () => {
    const { check, at, read } = project({ "a.py": WRONG });
    linkSync(at("a.py"), at("copy.txt"));
    expect(check("--add-ignore").stdout).toContain("hard links");
    expect(read("a.py")).toBe(WRONG);
  });

  test.runIf(process.platform === "linux")("keeps extended attributes", ({ skip }) => {
    const { check, at, read } = project({ "a.py": WRONG });
    const python = (call) =>
      spawnSync("python3", ["-c", `import os; print(os.${call})`], { cwd: dirname(at("a.py")), encoding: "utf8" });
    if (python("setxattr('a.py', 'user.origin', b'here')").status !== 0) skip();
    check("--add-ignore");
    expect([read("a.py") === WRONG, python("getxattr('a.py', 'user.origin')").stdout]).toEqual([false, "b'here'\n"]);
  });

  test.runIf(isRoot)("keeps the owner and the group, and a member of the group cannot take the file over", () => {
    const { check, at, read, root, home } = project({ "a.py": WRONG });
    chownSync(at("a.py"), 4001, 4000);
    chmodSync(at("a.py"), 0o660);
    cpSync(dirname(TYTO), join(home, "dist"), { recursive: true });
    cpSync(process.execPath, join(home, "node"));
    for (const folder of [root, home]) chmodSync(folder, 0o777);
    const member = { cwd: root, uid: 4002, gid: 4000, env: { HOME: home }, encoding: "utf8" };
    const { stdout } = spawnSync(join(home, "node"), [join(home, "dist/tyto.js"), "check", "--add-ignore"], member);
    expect([stdout.includes("belongs to another user"), read("a.py"), readdirSync(root)]).toEqual([
      true,
      WRONG,
      ["a.py"],
    ]);
    check("--add-ignore");
    expect(read("a.py")).toContain("ignore");
    expect(statSync(at("a.py"))).toMatchObject({ uid: 4001, gid: 4000, mode: 0o100660 });
  });

  test("leaves no draft when it is interrupted", async () => {
    const { start, root, read } = project(
      Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`m${index}.py`, WRONG])),
    );
    const child = start("check", "--add-ignore", "-qq");
    await vi.waitFor(() => expect(read("m0.py")).not.toBe(WRONG), { timeout: 30_000, interval: 2 });
    child.kill("SIGINT");
    expect((await once(child, "exit"))[1]).toBe("SIGINT");
    expect(readdirSync(root)).toHaveLength(300);
  });

  test("removes the draft of a process that was killed", () => {
    const ended = spawnSync(process.execPath, ["-e", ""]).pid;
    const { check, root } = project({ "a.py": WRONG, [`.tyto-${ended}-x1`]: "", [`.tyto-${process.pid}-x1`]: "" });
    check("--add-ignore");
    expect(readdirSync(root).sort()).toEqual([`.tyto-${process.pid}-x1`, "a.py"]);
  });
});

describe("CI services", () => {
  test("each JUnit case has a name of its own", () => {
    const { stdout } = project({ "a.py": WRONG + WRONG, "a.pyi": "x: int = ''\nlen(1)\n" }).run([
      "check",
      "--output-format=junit",
    ]);
    const cases = stdout.match(/<testcase name="[^"]*" classname="[^"]*"/g);
    expect(new Set(cases).size).toBe(4);
  });

  test("a SARIF result that is about no file has a location", () => {
    const { stdout } = project({ "a.py": "" }).run([
      "check",
      "--output-format=sarif",
      "--warn",
      "no-such-rule",
      "absent.py",
    ]);
    expect(JSON.parse(stdout).runs[0].results.map(({ locations }) => locations.length)).toEqual([1, 1]);
  });

  test.each(["full", "concise", "github", "json"])("no file's name becomes a command in the `%s` format", (format) => {
    const names = ["::add-mask::a.py", "  ::stop-commands::b.py", "c\n::debug::d.py", "e##[error]f.py"];
    const { stdout } = project(Object.fromEntries(names.map((name) => [name, WRONG]))).run([
      "check",
      `--output-format=${format}`,
    ]);
    const commands = stdout.split("\n").filter((line) => /^\s*::|##\[/.test(line));
    expect(commands.map((line) => line.slice(0, 18))).toEqual(
      format === "github" ? names.map(() => "::error title=tyto") : [],
    );
  });
});
