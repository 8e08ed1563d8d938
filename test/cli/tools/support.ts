// What the tests of the tools share.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect } from "vitest";
import { project } from "../support.js";

export const SETTINGS = { "tyto.toml": 'environment.python-version = "3.11"\n' };

export function toolProject(files) {
  return project({ ...SETTINGS, ...files });
}

/** Parses the output, and holds it to its schema. */
export function parsedAs(schema, { stdout }) {
  const validate = new Ajv().compile(
    JSON.parse(readFileSync(join(__dirname, `../../../protocol/${schema}.schema.json`), "utf8")),
  );
  const value = JSON.parse(stdout);
  validate(value);
  expect(validate.errors).toBeNull();
  return value;
}

export const AS_JSON = "--output-format=json";
