// The signatures of a call, and which parameter each argument goes to. The call may be half written.

import { argumentsOf, asCallable, CallStatus, callWithArguments, isContextSensitive } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { type Call, NodeKind, ParameterKind } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { isExpression } from "../../syntax/visit.js";
import { Contains, TypeKind } from "../../types/base.js";
import { resolveAlias } from "../../types/hierarchy.js";
import { acceptsKeyword, type Signature } from "../../types/kinds/callables.js";
import { membersOf } from "../../types/kinds/sets.js";
import type { Type } from "../../types/model.js";
import { isAssignable } from "../../types/relations/relate.js";
import { type Site, siteAround } from "./site.js";
import { startOfCodeAfter, withParentheses } from "./text.js";
import { bestTypeAt, inferenceAt, typeAt } from "./types.js";

export interface CallSignatures {
  readonly callee: Type;
  readonly signatures: readonly Signature[];
  /** The index of the one that the arguments select, or else come closest to. */
  readonly active: number;
  /** Whether the arguments fit that one. */
  readonly isMatched: boolean;
}

export function signaturesOfValue(type: Type): readonly Signature[] {
  const all = membersOf(resolveAlias(type)).flatMap((member) => {
    const callable = member.kind === TypeKind.Dynamic ? null : asCallable(member);
    return callable === null ? [] : membersOf(callable);
  });
  return [...new Set(all.flatMap((each) => (each.kind === TypeKind.Callable ? each.signatures : [])))];
}

/** The index of the parameter that takes the positional argument with this index, or the keyword; else -1. */
export function parameterIndexFor({ parameters }: Signature, argument: number | string): number {
  if (typeof argument === "number") {
    if (argument < parameters.length && parameters[argument].kind <= ParameterKind.PositionalOrKeyword) return argument;
    return parameters.findIndex(({ kind }) => kind === ParameterKind.Variadic);
  }
  const named = parameters.findIndex((each) => each.name === argument && acceptsKeyword(each));
  return named >= 0 ? named : parameters.findIndex(({ kind }) => kind === ParameterKind.KeywordVariadic);
}

/** Counts the arguments that a signature cannot take; those that it has no place for count most. */
export function misfitsOf(site: Site, node: Call, signature: Signature, pending: number | string | null): number {
  const misfit = (argument: number | string, value: Site | null) => {
    const parameter = signature.parameters[parameterIndexFor(signature, argument)];
    if (parameter === undefined) return 100;
    const isJudged = value !== null && !isContextSensitiveSite(value) && !(parameter.type.contains & Contains.TypeVar);
    return isJudged && !isAssignable(typeAt(value), parameter.type) ? 1 : 0;
  };
  let count = pending === null ? 0 : misfit(pending, null);
  for (const [index, value] of node.args.entries())
    if (value.kind !== NodeKind.Starred) count += misfit(index, site.child(value));
  for (const keyword of node.keywords)
    if (keyword.name !== null) count += misfit(keyword.name.name, site.child(keyword).child(keyword.value));
  return count;
}

function isContextSensitiveSite({ node }: Site): boolean {
  return isExpression(node) && isContextSensitive(node);
}

/** `pending` is an argument that is about to be written. */
export function signaturesOfCall(site: Site, node: Call, pending: number | string | null = null): CallSignatures {
  const callee = bestTypeAt(site.child(node.callee));
  const signatures = signaturesOfValue(callee);
  if (signatures.length <= 1) return { callee, signatures, active: 0, isMatched: true };
  const result = callWithArguments(inferenceAt(site), callee, argumentsOf(node));
  const origin = result.status === CallStatus.Ok ? result.chosen.at(-1)?.origin : null;
  const chosen = origin ? signatures.findIndex((each) => each.origin === origin) : -1;
  if (chosen >= 0 && (pending === null || parameterIndexFor(signatures[chosen], pending) >= 0))
    return { callee, signatures, active: chosen, isMatched: true };
  const misfits = signatures.map((each) => misfitsOf(site, node, each, pending));
  return { callee, signatures, active: misfits.indexOf(Math.min(...misfits)), isMatched: false };
}

/** The call whose callee is the name or attribute at a site. */
export function callOfCallee(site: Site): Site<Call> | null {
  const callee = site.node.kind === NodeKind.Identifier ? site.parent : site;
  const call = callee?.parent;
  if (call?.node.kind !== NodeKind.Call || call.node.callee !== callee?.node) return null;
  return call.parent?.child(call.node) ?? null;
}

export interface OpenCall {
  readonly site: Site<Call>;
  /** The position or the keyword of the argument at the cursor. */
  readonly argument: number | string;
}

/** The innermost call between whose parentheses the cursor stands. */
export function callAround(file: SourceFile, offset: number): OpenCall | null {
  const parsed = file.parsed();
  for (let site: Site | null = siteAround(file, offset).site; site !== null; site = site.parent) {
    const { node, parent } = site;
    if (node.kind !== NodeKind.Call || parent === null) continue;
    const open = startOfCodeAfter(parsed, withParentheses(parsed, node.callee, node.start).end);
    if (offset <= open || (offset >= node.end && isClosed(parsed, node, open))) continue;
    const written = [...node.args, ...node.keywords].map((each) => ({
      each,
      comma: startOfCodeAfter(parsed, withParentheses(parsed, each, open + 1).end),
    }));
    const isPassed = (comma: number) => comma < offset && parsed.text[comma] === ",";
    const current = written.sort((a, b) => a.comma - b.comma).find(({ comma }) => !isPassed(comma))?.each;
    const keyword = current?.kind === NodeKind.Keyword && current.start <= offset ? current.name?.name : undefined;
    return { site: parent.child(node), argument: keyword ?? written.filter(({ comma }) => isPassed(comma)).length };
  }
  return null;
}

function isClosed({ text, errors }: ParsedFile, node: Call, open: number): boolean {
  const inner = Math.max(open + 1, node.args.at(-1)?.end ?? 0, node.keywords.at(-1)?.end ?? 0);
  const isGenerator = node.args[0]?.start === open;
  return text[node.end - 1] === ")" && (isGenerator || inner < node.end) && !errors.some(({ start }) => start === open);
}
