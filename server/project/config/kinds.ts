// The kinds of value that a setting can have.

import { didYouMean, quotedList } from "./suggest.js";

export type Table = Readonly<Record<string, unknown>>;

export interface Kind<T> {
  /** For messages and the reference, as in "a list of strings". */
  readonly expected: string;
  readonly schema: Table;
  accepts(value: unknown): value is T;
  /** A hint for a value that was not accepted. */
  advise(value: unknown): string | null;
}

export function isTable(value: unknown): value is Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

export const FLAG: Kind<boolean> = {
  expected: "`true` or `false`",
  schema: { type: "boolean" },
  accepts: (value) => typeof value === "boolean",
  advise: (value) => (value === "true" || value === "false" ? "Remove the quotes" : null),
};

export const TEXT: Kind<string> = {
  expected: "a string",
  schema: { type: "string" },
  accepts: (value) => typeof value === "string",
  advise: () => null,
};

export const TEXT_LIST: Kind<readonly string[]> = {
  expected: "a list of strings",
  schema: { type: "array", items: { type: "string" } },
  accepts: (value): value is readonly string[] => isList(value) && value.every((item) => typeof item === "string"),
  advise: (value) => (typeof value === "string" ? `Write \`[${JSON.stringify(value)}]\`` : null),
};

export function oneOf<const T extends string>(choices: readonly T[]): Kind<T> {
  return {
    expected: quotedList(choices),
    schema: { type: "string", enum: choices },
    accepts: (value): value is T => choices.some((choice) => choice === value),
    advise(value) {
      if (typeof value === "number") return "Put the value in quotes";
      return typeof value === "string" && !/^\d/.test(value) ? didYouMean(value, choices) : null;
    },
  };
}

export function listOf<const T extends string>(choices: readonly T[]): Kind<readonly T[]> {
  const item = oneOf(choices);
  return {
    expected: `a list of ${item.expected}`,
    schema: { type: "array", items: item.schema },
    accepts: (value): value is readonly T[] => isList(value) && value.every(item.accepts),
    advise: TEXT_LIST.advise,
  };
}

export function describeValue(value: unknown): string {
  if (isList(value)) return value.every((item) => typeof item === "string") ? "a list" : "a list with other values";
  if (isTable(value)) return "a table";
  return value instanceof Date ? "a date" : `\`${typeof value === "string" ? JSON.stringify(value) : String(value)}\``;
}
