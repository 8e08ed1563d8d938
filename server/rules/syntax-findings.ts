// A file's syntax errors: the parser's, those that need context, and syntax that its Python version lacks.

import type { Unit } from "../binder/model.js";
import { Finding, functionDefinitionOf } from "../infer/index.js";
import type { SourceFile } from "../project/model.js";
import type { ParsedFile, PythonVersion, VersionedSyntax } from "../syntax/parsed.js";
import { LateBody } from "../syntax/parser/late-bodies.js";
import { isCleanBody, type SemanticOptions, semanticSyntaxErrors } from "../syntax/semantic-errors.js";

function optionsFor({ program, isNotebook, isStub }: SourceFile): SemanticOptions {
  return { pythonVersion: program.pythonVersion, isNotebook, isStub };
}

function whyNotAllowed({ addedIn, removedIn }: VersionedSyntax, version: PythonVersion): string | null {
  if (addedIn !== null && version < addedIn) return `added in Python 3.${addedIn}`;
  return removedIn !== null && version >= removedIn ? `removed in Python 3.${removedIn}` : null;
}

export function syntaxFindings(file: SourceFile, parsed: ParsedFile): Finding[] {
  const { pythonVersion, pythonVersionSource } = file.program;
  const errors = [...parsed.errors, ...semanticSyntaxErrors(parsed.module, optionsFor(file))];
  const findings = errors.map((error) => new Finding("invalid-syntax", error, error.message));
  for (const syntax of parsed.versioned) {
    const why = whyNotAllowed(syntax, pythonVersion);
    if (why === null) continue;
    const message = `Python 3.${pythonVersion} does not allow ${syntax.feature} (${why})`;
    findings.push(
      new Finding("invalid-syntax", syntax, message).info(
        `Python 3.${pythonVersion} is assumed: ${pythonVersionSource}`,
      ),
    );
  }
  return findings;
}

/** Whether the unit is a body that skimming passed over, and that may have a syntax error. */
export function mayHideSyntaxError({ node, root, file }: Unit): boolean {
  if (!(node instanceof LateBody)) return false;
  const fn = functionDefinitionOf(root.identity)?.node;
  if (fn === undefined || node.versioned === null) return true;
  return (
    node.versioned.some((each) => whyNotAllowed(each, file.program.pythonVersion) !== null) ||
    !isCleanBody(file.parsed().module, fn, node, optionsFor(file))
  );
}
