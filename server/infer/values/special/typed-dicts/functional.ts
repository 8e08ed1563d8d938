// `TypedDict("Name", {...})`.

import { type CallSite, identityOfCall } from "../../../../binder/call-sites.js";
import type { Identity } from "../../../../binder/identity.js";
import { type Definition, DefinitionKind } from "../../../../binder/model.js";
import { type Call, type ClassDef, type Expression, NodeKind } from "../../../../syntax/ast.js";
import { intersect } from "../../../../types/algebra/intersection.js";
import { TypeKind, UNKNOWN } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { subclassOf } from "../../../../types/hierarchy.js";
import { classLiteral } from "../../../../types/kinds/classes.js";
import { strValueOf } from "../../../../types/kinds/literals.js";
import type { Item, TypedDictShape } from "../../../../types/kinds/structures.js";
import { KnownClass, knownInstance, objectType } from "../../../../types/known-classes.js";
import { Qualifiers } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { isInTypeCheckingBlock } from "../../../declared/type-checking-blocks.js";
import type { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { NodeRegion } from "../../../machinery/region.js";
import {
  checkClassName,
  checkStrayArguments,
  classMadeAt,
  type FactoryParameters,
  givenName,
  hasUnpackedArguments,
  inferAllArguments,
  isWellFormed,
  keywordValue,
  reportMissingArguments,
  reportUnknownKeywords,
  reportUnpackedArguments,
  UNKNOWN_CLASS_NAME,
} from "../factories.js";
import {
  declaredItem,
  EMPTY_SHAPE,
  inferExtraItems,
  inferItemAnnotation,
  isSameShape,
  literalOption,
} from "./shape.js";

const PARAMETERS: FactoryParameters = {
  label: "TypedDict",
  required: ["typename", "fields"],
  takesRequiredByKeyword: false,
  optional: ["total", "closed", "extra_items"],
};

/** Reports `total` and `closed` where they are anything but `True` or `False`. */
export function checkLiteralOptions(cx: Inference, node: Call | ClassDef): void {
  for (const name of ["total", "closed"]) {
    const value = keywordValue(node, name);
    if (value !== null && value.kind !== NodeKind.Bool)
      cx.report("invalid-argument-type", value, `\`${name}\` has to be written as \`True\` or \`False\``);
  }
}

/** Whether a name or an attribute is written as one of `typing`, where `typing_extensions` has the same object. */
function isTakenFromTyping(cx: Inference, node: Expression): boolean {
  if (node.kind === NodeKind.Attribute) {
    const owner = ask.inferExpression(cx.trial(), node.value);
    return owner.kind === TypeKind.Module && owner.module.name === "typing";
  }
  const definitions = node.kind === NodeKind.Name ? ask.definitionsReaching(cx, node) : [];
  const isImported = (each: Definition) =>
    each.kind === DefinitionKind.ImportFrom &&
    each.node.level === 0 &&
    each.node.module?.name === "typing" &&
    !isInTypeCheckingBlock(each);
  return definitions.length > 0 && definitions.every(isImported);
}

/** Reports the options that `typing.TypedDict`, which `form` names, does not have in this version of Python. */
export function checkOptionsExist(cx: Inference, node: Call | ClassDef, form: Expression): void {
  if (cx.file.program.pythonVersion >= 15 || cx.file.isStub) return;
  for (const keyword of node.keywords) {
    const name = keyword.name?.name;
    if ((name === "closed" || name === "extra_items") && isTakenFromTyping(cx, form))
      cx.report("unknown-argument", keyword, `\`typing.TypedDict\` has no \`${name}\` before Python 3.15`).help(
        "Import `TypedDict` from `typing_extensions`",
      );
  }
}

function readItems(cx: Inference, fields: Expression, isTotal: boolean, origin: Identity): ReadonlyMap<string, Item> {
  const items = new Map<string, Item>();
  if (fields.kind !== NodeKind.Dict) {
    ask.inferExpression(cx, fields);
    cx.report("invalid-argument-type", fields, "The items of a TypedDict have to be written out as a dict display");
    return items;
  }
  for (const { key, value } of fields.items) {
    if (key === null) {
      ask.inferExpression(cx, value);
      cx.report("invalid-argument-type", value, "The items of a TypedDict cannot be unpacked from a mapping");
      continue;
    }
    const keyType = ask.inferExpression(cx, key);
    const name = strValueOf(keyType);
    const allowed = Qualifiers.Required | Qualifiers.NotRequired;
    const declared = inferItemAnnotation(cx, value, allowed, "on an item of a TypedDict");
    if (name !== null) items.set(name, declaredItem(name, declared, isTotal, origin));
    else
      cx.report("invalid-argument-type", key, () => `An item's key has to be a string literal, not ${quoted(keyType)}`);
  }
  return items;
}

const calls = new NodeRegion<Call, TypedDictShape>(
  "typedDictCall",
  (cx, node) => {
    checkStrayArguments(cx, node, PARAMETERS);
    checkClassName(cx, node, PARAMETERS, "mismatched-typeddict-name");
    checkLiteralOptions(cx, node);
    checkOptionsExist(cx, node, node.callee);
    for (const { name, value } of node.keywords)
      if (name?.name === "total" || name?.name === "closed") ask.inferExpression(cx, value);
    if (keywordValue(node, "closed") !== null && keywordValue(node, "extra_items") !== null)
      cx.report("invalid-argument-type", node, "A TypedDict cannot have both `closed` and `extra_items`");
    const origin = identityOfCall(cx.scope, node);
    const items = readItems(cx, node.args[1], literalOption(node, "total") !== false, origin);
    return { items, extra: inferExtraItems(cx, node, origin) };
  },
  { initial: () => EMPTY_SHAPE, equals: (a, b) => isSameShape(a, b) },
);

export function shapeOfTypedDictCall({ scope, node }: CallSite): TypedDictShape {
  // An edit may have left the class's identity to a call that makes no class.
  return isWellFormed(node, PARAMETERS) ? calls.get(scope, node) : EMPTY_SHAPE;
}

export function checkTypedDictCall(cx: Inference, { scope, node }: CallSite): void {
  calls.check(cx, node, scope);
}

export function inferTypedDictFactory(cx: Inference, node: Call): Type {
  if (isWellFormed(node, PARAMETERS))
    return classLiteral(classMadeAt(cx.scope, node, givenName(cx, node, PARAMETERS) ?? UNKNOWN_CLASS_NAME));
  inferAllArguments(cx, node);
  reportUnknownKeywords(cx, node, PARAMETERS);
  if (hasUnpackedArguments(node)) reportUnpackedArguments(cx, node, PARAMETERS);
  else reportMissingArguments(cx, node, PARAMETERS);
  const mapping = knownInstance(KnownClass.Mapping, [knownInstance(KnownClass.Str), objectType()]);
  return intersect(subclassOf(mapping), UNKNOWN);
}
