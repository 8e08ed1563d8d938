// What a function's own body is seen to give back, whatever overrides may do.

import type { Identity } from "../../binder/identity.js";
import type { FunctionDefinition, Scope } from "../../binder/model.js";
import { DefinitionKind, isSoleTarget } from "../../binder/model.js";
import { scopeWithIdentity } from "../../binder/units.js";
import {
  forEachOwnStatement,
  functionFlags,
  Inference,
  inferExpression,
  isEndReachable,
  isStatementReachable,
  recordedType,
  returnedTypes,
  statementsOf,
} from "../../infer/index.js";
import { unitFindings } from "../../rules/checks/findings.js";
import type { Expression } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { unionOf } from "../../types/algebra/union.js";
import { ANY, Contains, NEVER, TypeKind, UNKNOWN } from "../../types/base.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import { membersOf } from "../../types/kinds/sets.js";
import { isInstanceOf, isNone, KnownClass, knownInstance, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { mapInstance } from "../../types/transform/map.js";
import { signaturesOfValue } from "../cursor/calls.js";
import { finalName, someNode } from "../cursor/site.js";
import { mapEvery } from "./portable.js";
import { alternativesOf, readableType } from "./readable.js";

/** With arguments of unknown type no overload is chosen, but all may agree, as those of `str.join` do. */
function resultOfOverloads(callee: Type): Type | null {
  const results = mapEvery(signaturesOfValue(callee), ({ returns }) =>
    returns.contains & Contains.TypeVar ? null : readableType(returns),
  );
  return results !== null && new Set(results).size === 1 ? results[0] : null;
}

function valueType(scope: Scope, node: Expression, hops = 0): Type {
  const typeOf = (part: Expression) => recordedType(scope.unit, part) ?? inferExpression(Inference.silent(scope), part);
  const type = typeOf(node);
  if (type !== UNKNOWN) return type;
  if (node.kind === NodeKind.Call) return resultOfOverloads(typeOf(node.callee)) ?? type;
  const [definition, ...others] = node.kind === NodeKind.Name ? (scope.symbols.get(node.name)?.definitions ?? []) : [];
  const isPlain = definition?.kind === DefinitionKind.Assignment && isSoleTarget(definition) && others.length === 0;
  return isPlain && hops === 0 ? valueType(scope, definition.node.value, 1) : type;
}

/** For a coroutine function, what awaiting it gives. `Never` if it only raises. */
export function seenResult(fn: Identity): Type {
  const scope = scopeWithIdentity(fn);
  if (scope === null) return UNKNOWN;
  unitFindings(scope.unit);
  const returns: Type[] = isEndReachable(scope) ? [noneType()] : [];
  forEachOwnStatement(statementsOf(scope), (each) => {
    if (each.kind === NodeKind.Return && isStatementReachable(scope, each))
      returns.push(...membersOf(each.value === null ? noneType() : valueType(scope, each.value)));
  });
  const result = unionOf(returns.filter((each) => !isInstanceOf(each, KnownClass.NotImplementedType)));
  const flags = functionFlags(fn);
  if ((flags & FunctionFlags.Generator) === 0) return result;
  const yielded = unionOf(returnedTypes(scope).yields);
  return flags & FunctionFlags.Async
    ? knownInstance(KnownClass.AsyncGeneratorType, [yielded, ANY])
    : knownInstance(KnownClass.GeneratorType, [yielded, ANY, result === NEVER ? noneType() : result]);
}

/** Where one class comes back on some paths and nothing is known of the others, those nearly always give it too. */
function withoutUnknown(type: Type): Type {
  if (type.kind === TypeKind.Instance) return mapInstance(type, { map: withoutUnknown, signature: (each) => each });
  if (type.kind !== TypeKind.Union || !type.members.includes(UNKNOWN)) return type;
  const known = readableType(unionOf(type.members.filter((each) => each !== UNKNOWN).map(withoutUnknown)));
  return known !== null && alternativesOf(known).length === 1 && !membersOf(known).some((each) => isNone(each))
    ? known
    : type;
}

/** Whether what a caller passes may come straight back. */
function returnsArgument({ node }: FunctionDefinition): boolean {
  const isArgument = (value: Expression | null): boolean => {
    if (value?.kind === NodeKind.Conditional) return isArgument(value.whenTrue) || isArgument(value.whenFalse);
    if (value?.kind === NodeKind.BoolOperation) return value.operands.some(isArgument);
    return (
      value?.kind === NodeKind.Name &&
      node.parameters.some(
        ({ name, annotation }) => annotation === null && name.name === value.name && name.name !== "self",
      )
    );
  };
  return someNode(
    node.body,
    (each) => (each.kind === NodeKind.Return || each.kind === NodeKind.Yield) && isArgument(each.value),
  );
}

/** The annotation for what has been seen, or null. */
export function readableResult(definition: FunctionDefinition, seen: Type): Type | null {
  const type = readableType(seen) ?? (returnsArgument(definition) ? null : readableType(withoutUnknown(seen)));
  const isManager = definition.node.decorators.some(({ value }) => finalName(value)?.endsWith("contextmanager"));
  if (!isManager || type?.kind !== TypeKind.Instance || !definition.node.body.hasYield) return type;
  // `contextmanager` throws exceptions into it, which an iterator does not allow.
  return definition.node.isAsync
    ? knownInstance(KnownClass.AsyncGenerator, [type.args[0], noneType()])
    : knownInstance(KnownClass.Generator, [type.args[0], noneType(), noneType()]);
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
