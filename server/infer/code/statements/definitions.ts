// The type that each definition gives to its place.

import { type Definition, DefinitionKind, isSoleTarget } from "../../../binder/model.js";
import { Origin } from "../../../project/model.js";
import { NodeKind } from "../../../syntax/ast.js";
import { UNKNOWN, UNSPECIFIED } from "../../../types/base.js";
import type { Type } from "../../../types/model.js";
import { GROWING_TYPE, widenInCycle } from "../../../types/transform/widen.js";
import { inferAliasStatement } from "../../declared/annotations/aliases.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { specialFormDefinedBy } from "../../declared/annotations/type-values.js";
import { inferTypeParameter } from "../../declared/annotations/variables/objects.js";
import { inferParameter } from "../../declared/functions/signature.js";
import type { Inference } from "../../machinery/context.js";
import { Region } from "../../machinery/region.js";
import { standaloneType } from "../../machinery/standalone.js";
import { inferFunctionDefinition } from "../../values/calls/decorators.js";
import { inferClassDefinition } from "../../values/classes/definition.js";
import { inferExpression } from "../expressions/expression.js";
import { inferLambdaParameter } from "../expressions/lambda.js";
import { inferImport } from "../names/imports.js";
import { inferCapture } from "../narrowing/match.js";
import {
  augmentedValueOf,
  bindName,
  inferAnnotatedAssignment,
  inferAssignment,
  inferAugmentedAssignment,
  store,
} from "./assignments.js";
import { inferCaught } from "./exceptions.js";
import { shareOf } from "./targets.js";

/** Stands for "reads are not narrowed" as the value of a store's region. It is the type of no value. */
const NOT_NARROWED = UNSPECIFIED;

function inferDefinition(cx: Inference, definition: Definition): Type {
  cx.definition = definition;
  const form = cx.file.origin === Origin.StandardLibrary ? specialFormDefinedBy(definition) : null;
  const type = form ?? inferByKind(cx, definition);
  if (
    type !== NOT_NARROWED &&
    definition.target.kind !== NodeKind.Attribute &&
    definition.target.kind !== NodeKind.Subscript
  )
    cx.record(definition.target, type);
  return type;
}

function inferByKind(cx: Inference, definition: Definition): Type {
  switch (definition.kind) {
    case DefinitionKind.Import:
    case DefinitionKind.ImportFrom:
    case DefinitionKind.StarImport:
    case DefinitionKind.Submodule:
      return inferImport(cx, definition);
    case DefinitionKind.Function:
      return inferFunctionDefinition(cx, definition);
    case DefinitionKind.Class:
      return inferClassDefinition(cx, definition);
    case DefinitionKind.TypeAlias:
      return inferAliasStatement(cx, definition);
    case DefinitionKind.TypeParameter:
      return inferTypeParameter(cx, definition);
    case DefinitionKind.Parameter:
      return inferParameter(cx, definition);
    case DefinitionKind.LambdaParameter:
      return inferLambdaParameter(definition);
    case DefinitionKind.Assignment:
      return inferAssignment(cx, definition) ?? NOT_NARROWED;
    case DefinitionKind.Annotated:
      return inferAnnotatedAssignment(cx, definition) ?? NOT_NARROWED;
    case DefinitionKind.Augmented:
      return inferAugmentedAssignment(cx, definition) ?? NOT_NARROWED;
    case DefinitionKind.Named: {
      const inner = cx.with({ scope: definition.detail });
      return bindName(cx, definition, definition.node.value, (_cx, expected) =>
        inferExpression(inner, definition.node.value, expected),
      );
    }
    case DefinitionKind.For:
    case DefinitionKind.With:
    case DefinitionKind.Comprehension: {
      const type = assignedValueType(definition);
      return store(cx, definition, definition.target, () => type) ?? NOT_NARROWED;
    }
    case DefinitionKind.ExceptHandler:
      return bindName(cx, definition, definition.target, () =>
        inferCaught(cx, definition.node, definition.detail.isStar),
      );
    case DefinitionKind.Capture:
      return bindName(cx, definition, definition.target, () => inferCapture(cx, definition));
  }
}

const definitions = new Region<Definition, Type>("definitionType", inferDefinition, {
  initial: GROWING_TYPE.initial,
  widen: (before, after, round) =>
    before === NOT_NARROWED || after === NOT_NARROWED ? after : widenInCycle(before, after, round),
});

/** A region. For a bare annotation, the declared type. */
export function definitionType(definition: Definition): Type {
  const type = definitions.get(definition);
  return type === NOT_NARROWED ? assignedValueType(definition) : type;
}

/** The same, with the definition's findings added to `cx`. */
export function checkDefinition(cx: Inference, definition: Definition): Type {
  const type = definitions.check(cx, definition);
  return type === NOT_NARROWED ? UNKNOWN : type;
}

/** For an assignment to an attribute or a subscript: what reads narrow to afterwards, or null if they do not. */
export function narrowedByStore(definition: Definition): Type | null {
  const type = definitions.get(definition);
  return type === NOT_NARROWED ? null : type;
}

/** The value assigned to an attribute, without regard to the attribute. Implicit attributes are made of these. */
export function assignedValueType(definition: Definition): Type {
  const { scope } = definition;
  switch (definition.kind) {
    case DefinitionKind.Assignment:
      return isSoleTarget(definition)
        ? standaloneType(scope, definition.node.value)
        : shareOf(scope, definition.node, false, definition.target);
    case DefinitionKind.Annotated:
      return definition.node.value === null
        ? (declaredBy(definition).type ?? UNKNOWN)
        : standaloneType(scope, definition.node.value);
    case DefinitionKind.Augmented:
      return augmentedValueOf(definition);
    case DefinitionKind.For:
    case DefinitionKind.Comprehension:
      return shareOf(scope, definition.node, definition.node.isAsync, definition.target);
    case DefinitionKind.With:
      return shareOf(scope, definition.detail, definition.node.isAsync, definition.target);
    default:
      return definitions.get(definition);
  }
}
