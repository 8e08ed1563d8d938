// The checks on a function as a whole: overloads, type guards, misplaced decorators.

import { type FunctionDefinition, ScopeKind } from "../../../binder/model.js";
import {
  decoratorsOf,
  functionFlags,
  hasPrivateName,
  hasReceiver,
  headers,
  type Inference,
  markedBy,
  privatePrefixLength,
  typedDictShape,
} from "../../../infer/index.js";
import { ParameterKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { FunctionFlags, type Signature } from "../../../types/kinds/callables.js";
import { isAssignable, isDisjoint } from "../../../types/relations/relate.js";
import { collectVariables } from "../../../types/transform/map.js";
import { checkGenericFunction } from "../generics/check.js";
import { checkOverloads } from "./overloads.js";

function checkMarkers(cx: Inference, { scope, node, detail }: FunctionDefinition): void {
  const flags = functionFlags(detail);
  if ((flags & FunctionFlags.Final) === 0) return;
  const decorator =
    node.decorators[decoratorsOf(detail).findIndex((each) => markedBy(each) === FunctionFlags.Final)] ?? node.name;
  if (scope.kind !== ScopeKind.Class)
    cx.report(
      "final-on-non-method",
      decorator,
      `\`@final\` means nothing on \`${detail.name}\`, which is not a method`,
    );
  else if (flags & FunctionFlags.Abstract)
    cx.report(
      "abstract-and-final-method",
      node.name,
      `\`${detail.name}\` has to be overridden because it is abstract, and cannot be because it is final`,
    );
}

function checkTypeGuard(cx: Inference, definition: FunctionDefinition, { parameters, returns }: Signature): void {
  const guard = resolveAlias(returns);
  const annotation = definition.node.returns;
  if (guard.kind !== TypeKind.Guard || annotation === null) return;
  const narrowed = parameters[hasReceiver(definition) ? 1 : 0];
  if (narrowed === undefined || narrowed.kind > ParameterKind.PositionalOrKeyword) {
    cx.report("invalid-type-guard-definition", annotation, "A type guard needs a positional parameter to narrow");
    return;
  }
  if (!guard.isTypeIs || isAssignable(guard.guarded, narrowed.type)) return;
  const isUseless = isDisjoint(guard.guarded, narrowed.type);
  const relation = isUseless ? "has no value in common with" : "is not assignable to";
  cx.report(
    isUseless ? "disjoint-type-is-narrowing" : "suspicious-type-is-narrowing",
    annotation,
    () =>
      `${quoted(guard.guarded, narrowed.type)} ${relation} ${quoted(narrowed.type, guard.guarded)}, the type of \`${narrowed.name}\``,
  );
}

function checkPrivateNames(cx: Inference, definition: FunctionDefinition): void {
  const { parameters } = definition.node;
  if (parameters[0]?.parameterKind === ParameterKind.PositionalOnly || !parameters.some(hasPrivateName)) return;
  for (const parameter of parameters.slice(
    Math.max(privatePrefixLength(definition), hasReceiver(definition) ? 1 : 0),
  )) {
    if (parameter.parameterKind !== ParameterKind.PositionalOrKeyword || !hasPrivateName(parameter)) continue;
    cx.report(
      "invalid-legacy-positional-parameter",
      parameter.name,
      `\`${parameter.name.name}\` is not positional-only, because a parameter before it can be passed by keyword`,
    );
  }
}

function checkUnpackedKeywords(cx: Inference, { node }: FunctionDefinition, { parameters }: Signature): void {
  const last = parameters.at(-1);
  const items =
    last?.kind === ParameterKind.KeywordVariadic && last.isUnpacked ? typedDictShape(last.type)?.items : undefined;
  const clash =
    items &&
    parameters
      .slice(0, -1)
      .find(
        ({ kind, name }) =>
          kind !== ParameterKind.PositionalOnly && kind !== ParameterKind.Variadic && items.has(name ?? ""),
      );
  if (clash)
    cx.report(
      "invalid-type-form",
      node.parameters[parameters.length - 1],
      `\`${clash.name}\` is both a parameter and a key of the unpacked TypedDict`,
    );
}

function checkInitReceiver(cx: Inference, definition: FunctionDefinition, { parameters }: Signature): void {
  const { detail, node } = definition;
  const annotation = node.parameters[0]?.annotation;
  if (detail.name !== "__init__" || !annotation || !hasReceiver(definition)) return;
  const outer = collectVariables(parameters[0].type).find((each) => each.owner !== detail);
  if (outer !== undefined)
    cx.report(
      "invalid-init-type-variable",
      annotation,
      `The annotation of \`self\` in \`__init__\` cannot use \`${outer.name}\`, which belongs to \`${outer.owner?.name}\``,
    ).help("Use a type variable of `__init__`'s own");
}

export function checkFunction(cx: Inference, definition: FunctionDefinition): void {
  const { signature } = headers.get(definition);
  if (definition.node.decorators.length > 0) checkMarkers(cx, definition);
  checkTypeGuard(cx, definition, signature);
  checkPrivateNames(cx, definition);
  checkUnpackedKeywords(cx, definition, signature);
  checkInitReceiver(cx, definition, signature);
  checkGenericFunction(cx, definition, signature);
  checkOverloads(cx, definition);
}
