// From bytes and notebooks to text, lines and tokens.

import { describe, expect, test } from "vitest";
import { decodeSource, encodeSource } from "../../server/syntax/decode.js";
import { LineIndex } from "../../server/syntax/line-index.js";
import { cellAt, notebookFromCells, readNotebook } from "../../server/syntax/notebook.js";
import { TokenKind, tokenIndexBefore, tokenize } from "../../server/syntax/tokens.js";

const bytesOf = (text) => Buffer.from(text, "latin1");

describe("decoding", () => {
  test.each([
    ["a = '\xc3\xa9'", "a = 'é'"],
    ["\xef\xbb\xbfa", "a"],
    ["# -*- coding: Latin_1 -*-\n\xe9", "# -*- coding: Latin_1 -*-\né"],
    ["#!python\r\n# coding=koi8-r\n\xc1", "#!python\r\n# coding=koi8-r\nа"],
    ["a\n# coding: latin-1\n\xc3\xa9", "a\n# coding: latin-1\né"],
  ])("%j is read and written back unchanged", (raw, text) => {
    const decoded = decodeSource(bytesOf(raw));
    expect(decoded.text).toBe(text);
    expect(Buffer.from(encodeSource(decoded))).toEqual(bytesOf(raw));
  });

  test.each([
    ["\xff\xfea\0", "UTF-16"],
    ["a\nb\0", "line 2 has a NUL"],
    ["a\nb\n'\xe9'", "line 3 is not valid UTF-8"],
    ["# coding: martian\n", "`martian`"],
    ["# coding: base64\n", "`base64`"],
    ["# coding: ascii\n\xe9", "line 2 is not valid"],
    ["\xef\xbb\xbf# coding: latin-1\n", "byte order mark"],
  ])("%j is a problem", (raw, cause) => {
    expect(decodeSource(bytesOf(raw)).problem).toContain(cause);
  });

  test("text that an encoding cannot hold is not written", () => {
    expect(encodeSource({ text: "→", encoding: "latin1", hasBom: false }).problem).toContain("cannot hold");
  });
});

test("lines end at LF, CRLF and CR", () => {
  const text = "a\nbb\r\n\rc\n";
  const index = new LineIndex(text);
  const lines = Array.from({ length: index.lineCount }, (_, line) =>
    text.slice(index.startOf(line), index.endOf(line)),
  );
  expect(lines).toEqual(["a", "bb", "", "c", ""]);
  expect([0, 1, 2, 5, 6, 7, 9].map((offset) => index.lineOf(offset))).toEqual([0, 0, 1, 1, 2, 3, 4]);
});

describe("notebooks", () => {
  test("code cells are joined, and remember their place", () => {
    const cells = [
      { cell_type: "code", source: ["a = 1\n", "b = 2"] },
      { cell_type: "markdown", source: "# Title" },
      { cell_type: "code", source: "c" },
    ];
    const notebook = readNotebook(JSON.stringify({ cells }));
    expect(notebook.text).toBe("a = 1\nb = 2\nc\n");
    expect(cellAt(notebook, 12)).toMatchObject({ start: 12, end: 13, index: 2 });
  });

  test("a cell magic hides its cell, unless it runs Python", () => {
    expect(notebookFromCells(["%%sh\nls", "%%time\na"]).text).toBe("    \n  \n      \na\n");
  });

  test("a one-line magic needs no percent sign", () => {
    expect(notebookFromCells(["pip list", "run in a", "cd = 1"]).text).toBe("        \nrun in a\ncd = 1\n");
  });

  test("a notebook in another language has no Python", () => {
    const notebook = { cells: [{ cell_type: "code", source: "x <- 1" }], metadata: { language_info: { name: "R" } } };
    expect(readNotebook(JSON.stringify(notebook)).text).toBe("");
  });

  test.each([
    ["{", "not valid JSON"],
    ["null", "`cells`"],
    ['{"cells": [{"cell_type": "code", "source": 1}]}', "cell 1"],
  ])("%j is a problem", (json, cause) => {
    expect(readNotebook(json).problem).toContain(cause);
  });
});

test("tokens include comments and the parts of f-strings", () => {
  const text = "if f'a{b}': #c\n 1";
  const tokens = tokenize(text);
  expect(tokens.map(({ kind, start, end }) => `${TokenKind[kind]} ${text.slice(start, end)}`.trim())).toEqual([
    ...["Keyword if", "FStringStart f'", "FStringText a", "OpeningBracket {", "Name b", "ClosingBracket }"],
    ...["FStringEnd '", "Operator :", "Comment #c", "Newline", "Number 1", "Newline"],
  ]);
  expect([0, 2, 8].map((offset) => tokenIndexBefore(tokens, offset))).toEqual([-1, 0, 4]);
});
