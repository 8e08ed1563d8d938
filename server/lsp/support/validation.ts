// The checks that let a malformed request get an error that names what is wrong.

import { ErrorCodes, ResponseError } from "vscode-languageserver";
import { isList, isTable } from "../../project/config/kinds.js";

function isCount(value: unknown): boolean {
  return typeof value === "number" && Number.isInteger(value) && value >= 0;
}

function isPosition(value: unknown): boolean {
  return isTable(value) && isCount(value.line) && isCount(value.character);
}

function isRange(value: unknown): boolean {
  return isTable(value) && isPosition(value.start) && isPosition(value.end);
}

function isText(value: unknown): boolean {
  return typeof value === "string";
}

const FIELDS = {
  textDocument: (value: unknown) => isTable(value) && isText(value.uri),
  position: isPosition,
  positions: (value: unknown) => isList(value) && value.every(isPosition),
  range: isRange,
  item: (value: unknown) => isTable(value) && isText(value.uri) && isRange(value.selectionRange),
  files: (value: unknown) =>
    isList(value) && value.every((each) => isTable(each) && isText(each.oldUri) && isText(each.newUri)),
  previousResultIds: (value: unknown) => isList(value) && value.every((each) => isTable(each) && isText(each.uri)),
  context: isTable,
  newName: isText,
  query: isText,
  label: isText,

  command: isText,
};

export type RequiredField = keyof typeof FIELDS;

export function requireFields(params: unknown, fields: readonly RequiredField[]): void {
  for (const field of fields) {
    if (!isTable(params) || !FIELDS[field](params[field]))
      throw new ResponseError(ErrorCodes.InvalidParams, `The request has no valid \`${field}\``);
  }
}

/** The document that a request is about, if it is about one. */
export function documentUriOf(params: unknown): string | null {
  const subject = isTable(params) ? (params.textDocument ?? params.item) : null;
  return isTable(subject) && typeof subject.uri === "string" ? subject.uri : null;
}
