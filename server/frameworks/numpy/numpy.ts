// numpy: the docstrings of its compiled functions, which one of its modules attaches when it is imported.
//
// This folder reads that module. numpy's own stubs give all the types.

import { ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import { Query } from "../../db/query.js";
import type { Framework } from "../../infer/index.js";
import type { Program } from "../../project/model.js";
import { type Call, NodeKind } from "../../syntax/ast.js";
import { isDefinedIn, lastName, writtenString } from "../library.js";

/** The name, as in `zeros` or `ndarray.sum`, and the text. */
function entryOf({ callee, args }: Call): readonly [string, string | null] | null {
  const [first, second, third] = args;
  if (lastName(callee) === "_array_method_doc") return [`ndarray.${writtenString(first)}`, writtenString(third)];
  if (lastName(callee) !== "add_newdoc") return null;
  if (third?.kind !== NodeKind.Tuple) return [writtenString(second) ?? "", writtenString(third)];
  return [`${writtenString(second)}.${writtenString(third.elements[0])}`, writtenString(third.elements[1])];
}

const docstrings = new Query("numpyDocstrings", (program: Program): ReadonlyMap<string, string> => {
  const files = ["_core._add_newdocs", "core._add_newdocs"].flatMap(
    (name) => program.resolveSourceModule(`numpy.${name}`, null)?.file ?? [],
  );
  const found = new Map<string, string>();
  for (const statement of files.flatMap((file) => file.parsed().module.statements)) {
    const call = statement.kind === NodeKind.ExpressionStatement ? statement.value : null;
    const [name, text] = (call?.kind === NodeKind.Call && entryOf(call)) || [];
    // What comes before a line of two dashes is the signature, for `inspect`.
    if (name && text) found.set(name, text.replace(/^[\s\S]*?\n\s*--\n/, ""));
  }
  return found;
});

export const NUMPY: Framework = {
  docstringOf(definition) {
    const { identity, kind } = definition.scope;
    if (!identity.file.isStub || !isDefinedIn(identity, "numpy")) return null;
    const name = nameOfDefinition(definition);
    const all = docstrings.get(identity.file.program);
    if (kind !== ScopeKind.Class) return all.get(name) ?? null;
    // The stubs put what arrays share with scalars in a base of their own.
    return all.get(`${identity.name === "_ArrayOrScalarCommon" ? "ndarray" : identity.name}.${name}`) ?? null;
  },
};
