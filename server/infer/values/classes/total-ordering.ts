// `functools.total_ordering`, which derives the missing comparisons from one that the class has.

import { type Call, NodeKind, type Span } from "../../../syntax/ast.js";
import { union2 } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { specializeFor } from "../../../types/hierarchy.js";
import { CallableKind, callableOf, signatureWith } from "../../../types/kinds/callables.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import { found, type Lookup } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { ClassMarker, hasMarker } from "../../declared/classes/markers.js";
import { mroOf } from "../../declared/classes/mro.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { positional } from "../calls/arguments.js";
import { callWithArguments } from "../calls/call.js";
import { asCallable } from "../calls/callables.js";
import { declaredClassMember, ownClassMember } from "../members/own.js";

/** In the order in which the decorator looks for the one to start from. */
export const ORDERING_METHODS: readonly string[] = ["__lt__", "__le__", "__gt__", "__ge__"];

function definedComparison(cls: PyClass, name: string): Type | null {
  for (const entry of mroOf(cls)) {
    if (entry.kind === TypeKind.Dynamic) return entry;
    if (entry.kind !== TypeKind.Instance) continue;
    const member = entry.cls === cls ? declaredClassMember(cls, name) : ownClassMember(entry.cls, name);
    if (member !== null) return specializeFor(member.type, entry);
  }
  return null;
}

function rootComparison(cls: PyClass): Type | null {
  const defined = ORDERING_METHODS.map((name) => definedComparison(cls, name)).filter((method) => method !== null);
  return defined.find((method) => method.kind !== TypeKind.Dynamic) ?? defined[0] ?? null;
}

/** The comparison that the decorator adds to a class under this name, if it does. */
export function derivedComparison(cls: PyClass, name: string): Lookup | null {
  if (!ORDERING_METHODS.includes(name) || !hasMarker(cls, ClassMarker.TotalOrdering)) return null;
  const root = definedComparison(cls, name) === null ? rootComparison(cls) : null;
  const callable = root && asCallable(root);
  if (callable?.kind !== TypeKind.Callable) return root && found(UNKNOWN);
  const signatures = callable.signatures.map((signature) =>
    signatureWith(signature, { returns: union2(signature.returns, knownInstance(KnownClass.Bool)) }),
  );
  return found(callableOf(signatures, CallableKind.FunctionLike), true, true);
}

export function checkTotalOrdering(cx: Inference, node: Span, cls: PyClass): void {
  if (rootComparison(cls) !== null) return;
  cx.report(
    "invalid-total-ordering",
    node,
    `\`total_ordering\` has nothing to start from: \`${cls.name}\` has no \`__lt__\`, \`__le__\`, \`__gt__\` or \`__ge__\``,
  );
}

/** The decorator, called as a function. */
export function inferTotalOrderingCall(cx: Inference, node: Call, callee: Type): Type | null {
  if (node.args.length !== 1 || node.keywords.length > 0 || node.args[0].kind === NodeKind.Starred) return null;
  const argument = ask.inferExpression(cx, node.args[0]);
  const cls = classOfObject(argument);
  if (cls !== null) {
    checkTotalOrdering(cx, node, cls);
    return argument;
  }
  const call = callWithArguments(cx, callee, [positional(argument, node.args[0])]);
  call.report(cx, node);
  return call.returns;
}
