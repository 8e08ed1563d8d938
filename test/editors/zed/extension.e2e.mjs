// The Zed extension, as far as it can be checked without Zed: on the host, with Cargo.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import { run } from "../support/programs.mjs";
import { FOLDERS, REPOSITORY } from "../support/tools.mjs";

const cwd = join(REPOSITORY, "editors/zed");
const cargo = (...args) => run("cargo", args, { cwd, env: { ...process.env, CARGO_TARGET_DIR: FOLDERS.cargoTarget } });
const FIRST_BUILD = { timeout: 900_000 };

test("it is formatted, and passes cargo check and clippy", FIRST_BUILD, async () => {
  await expect(cargo("fmt", "--check")).resolves.toBeDefined();
  await expect(cargo("check", "--locked")).resolves.toBeDefined();
  await expect(cargo("clippy", "--locked", "--all-targets", "--", "-D", "warnings")).resolves.toBeDefined();
});

test("its unit tests pass", FIRST_BUILD, async () => {
  expect((await cargo("test", "--locked")).stdout).toMatch(/test result: ok\. [1-9]\d* passed/);
});

test("its version is the server's", () => {
  const { version } = JSON.parse(readFileSync(join(REPOSITORY, "package.json"), "utf8"));
  const read = (name) => parse(readFileSync(join(cwd, name), "utf8"));
  expect([read("extension.toml").version, read("Cargo.toml").package.version]).toEqual([version, version]);
});
