// What a function's own body is seen to give back, whatever overrides may do.

import type { Identity } from "../../binder/identity.js";
import type { FunctionDefinition } from "../../binder/model.js";
import { scopeWithIdentity } from "../../binder/units.js";
import { forEachOwnStatement, functionFlags, isEndReachable, returnedTypes } from "../../infer/index.js";
import { NodeKind } from "../../syntax/ast.js";
import { unionOf } from "../../types/algebra/union.js";
import { ANY, NEVER, UNKNOWN } from "../../types/base.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { membersOf } from "../../types/kinds/sets.js";
import { isInstanceOf, KnownClass, knownInstance, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { someNode } from "../cursor/site.js";

/** For a coroutine function, what awaiting it gives. `Never` if it only raises. */
export function seenResult(fn: Identity): Type {
  const scope = scopeWithIdentity(fn);
  if (scope === null) return UNKNOWN;
  const { returns, yields } = returnedTypes(scope);
  const isValue = (each: Type) => !isInstanceOf(each, KnownClass.NotImplementedType);
  const result = unionOf([
    ...returns.flatMap(membersOf).filter(isValue),
    ...(isEndReachable(scope) ? [noneType()] : []),
  ]);
  const flags = functionFlags(fn);
  if ((flags & FunctionFlags.Generator) === 0) return result;
  return flags & FunctionFlags.Async
    ? knownInstance(KnownClass.AsyncGeneratorType, [unionOf(yields), ANY])
    : knownInstance(KnownClass.GeneratorType, [unionOf(yields), ANY, result === NEVER ? noneType() : result]);
}

/** Whether a result of `None` is written out, and not that of a placeholder such as `self.value = None`. */
export function returnsNothingElse({ node }: FunctionDefinition): boolean {
  let isPlain = true;
  forEachOwnStatement(node.body.statements, (each) => {
    const value = each.kind === NodeKind.Return ? each.value : null;
    isPlain &&=
      value === null || value.kind === NodeKind.None || value.kind === NodeKind.Call || value.kind === NodeKind.Await;
  });
  return isPlain;
}

/** Whether anything can be sent into a generator, so that it is more than an iterator. */
export function takesSentValues({ node }: FunctionDefinition): boolean {
  let balance = 0;
  someNode(node.body, (each) => {
    if (each.kind === NodeKind.Yield) balance++;
    else if (each.kind === NodeKind.ExpressionStatement && each.value.kind === NodeKind.Yield) balance--;
    return false;
  });
  return balance > 0;
}
