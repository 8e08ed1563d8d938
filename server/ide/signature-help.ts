// The signatures of the call that is being written, and the parameter at the cursor.

import { classDefinitionOf, classOfObject } from "../infer/index.js";
import type { SourceFile } from "../project/model.js";
import { ParameterKind, type Span } from "../syntax/ast.js";
import { displaySignature } from "../types/display/display.js";
import { acceptsKeyword, type Signature } from "../types/kinds/callables.js";
import type { Type } from "../types/model.js";
import { aliasesOf } from "./cursor/aliases.js";
import { callAround, misfitsOf, type OpenCall, parameterIndexFor, signaturesOfCall } from "./cursor/calls.js";
import { definitionOfParameter } from "./cursor/keywords.js";
import { finalName } from "./cursor/site.js";
import { docstringOf, documentationOf } from "./docstrings/find.js";
import type { SignatureHelp, SignatureInfo } from "./model.js";
import { definitionsOfSignatures } from "./navigation/definition.js";

/** After a keyword argument, what comes next is the first parameter that has no argument yet. */
function activeParameterOf(signature: Signature, { site, argument }: OpenCall): number {
  const { args, keywords } = site.node;
  if (typeof argument === "string" || argument < args.length) return parameterIndexFor(signature, argument);
  const positional = keywords.length === 0 ? parameterIndexFor(signature, argument) : -1;
  if (positional >= 0) return positional;
  return signature.parameters.findIndex(
    (each, index) =>
      each.kind === ParameterKind.KeywordVariadic ||
      (acceptsKeyword(each) &&
        (index >= args.length || each.kind === ParameterKind.KeywordOnly) &&
        !keywords.some(({ name }) => name?.name === each.name)),
  );
}

function describeSignature(signature: Signature, callee: Type, call: OpenCall): SignatureInfo {
  let label = finalName(call.site.node.callee) ?? "";
  const spans = new Map<number, Span>();
  for (const { text, parameter } of displaySignature(signature, { written: aliasesOf(signature) }).spans) {
    if (parameter >= 0)
      spans.set(parameter, { start: spans.get(parameter)?.start ?? label.length, end: label.length + text.length });
    label += text;
  }
  const parameters = [...spans].map(([index, span]) => {
    const definition = definitionOfParameter(signature.parameters[index]);
    return { span, documentation: definition && docstringOf(definition) };
  });
  const cls = classOfObject(callee);
  const classDefinition = cls && classDefinitionOf(cls);
  const own = definitionsOfSignatures([signature]).filter(
    ({ scope }) => cls === null || scope.identity === cls.identity,
  );
  const documentation = documentationOf({
    definitions: classDefinition ? [...own, classDefinition] : own,
    modules: [],
  });
  const active = activeParameterOf(signature, call);
  return { label, documentation, parameters, activeParameter: spans.has(active) ? active : null };
}

/** `chosen` is the label of the overload that is shown, which stays for as long as the arguments have a place in it. */
export function signatureHelpAt(file: SourceFile, offset: number, chosen: string | null = null): SignatureHelp | null {
  const call = callAround(file, offset);
  if (call === null) return null;
  const { node } = call.site;
  const isPending = node.keywords.length === 0 && node.args.length > 0 && call.argument === node.args.length;
  const { callee, signatures, active } = signaturesOfCall(call.site, node, isPending ? call.argument : null);
  if (signatures.length === 0) return null;
  const described = signatures.map((each) => describeSignature(each, callee, call));
  const kept = described.findIndex(({ label }) => label === chosen);
  const fits = kept >= 0 && misfitsOf(call.site, node, signatures[kept], isPending ? call.argument : null) === 0;
  return { signatures: described, activeSignature: fits ? kept : active };
}
