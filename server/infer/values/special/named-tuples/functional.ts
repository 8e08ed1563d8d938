// `NamedTuple(...)` and `collections.namedtuple(...)`.

import { type CallSite, identityOfCall } from "../../../../binder/call-sites.js";
import type { Identity } from "../../../../binder/identity.js";
import { DefinitionKind } from "../../../../binder/model.js";
import type { Call, Expression, Span } from "../../../../syntax/ast.js";
import { NodeKind } from "../../../../syntax/ast.js";
import { isIdentifier } from "../../../../syntax/identifier.js";
import { KEYWORDS } from "../../../../syntax/scanner/token.js";
import { intersectionOf } from "../../../../types/algebra/intersection.js";
import { union2 } from "../../../../types/algebra/union.js";
import { ANY, UNKNOWN } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { subclassOf } from "../../../../types/hierarchy.js";
import { classLiteral, homogeneousTuple, instanceOf } from "../../../../types/kinds/classes.js";
import { boolValueOf, strValueOf } from "../../../../types/kinds/literals.js";
import { isNone, KnownClass, knownInstance, noneType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { inferTypeExpression } from "../../../declared/annotations/type-expression.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { librarySymbol } from "../../../declared/standard-library.js";
import type { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { NodeRegion } from "../../../machinery/region.js";
import {
  calleeAt,
  checkClassName,
  checkFactoryArgument,
  checkStrayArguments,
  classMadeAt,
  displayElements,
  elementTypesOf,
  Factory,
  type FactoryParameters,
  factoryOf,
  givenName,
  hasUnpackedArguments,
  inferAllArguments,
  isWellFormed,
  keywordValue,
  namesListedBy,
  reportMissingArguments,
  reportUnpackedArguments,
  requiredArgument,
  UNKNOWN_CLASS_NAME,
} from "../factories.js";
import { isSameTupleFields, type TupleField, type TupleFields } from "./fields.js";

const TYPED: FactoryParameters = {
  label: "NamedTuple",
  required: ["typename", "fields"],
  takesRequiredByKeyword: false,
  optional: [],
};

const UNTYPED: FactoryParameters = {
  label: "namedtuple",
  required: ["typename", "field_names"],
  takesRequiredByKeyword: true,
  optional: ["rename", "defaults", "module"],
};

function problemWithName(name: string, earlier: readonly string[]): string | null {
  if (earlier.includes(name)) return "is used twice";
  if (name.startsWith("_")) return "cannot start with an underscore";
  if (KEYWORDS.has(name)) return "is a keyword";
  return isIdentifier(name) ? null : "is not an identifier";
}

/** Reports the names that cannot be used, or with `renames`, replaces them as the library does. */
function checkNames(cx: Inference, node: Span, names: readonly string[], renames: boolean): readonly string[] {
  return names.map((name, index) => {
    const problem = problemWithName(name, names.slice(0, index));
    if (problem === null) return name;
    if (renames) return `_${index}`;
    cx.report("invalid-named-tuple", node, `The field name \`${name}\` ${problem}`);
    return name;
  });
}

function readTypedFields(cx: Inference, node: Expression, origin: Identity): TupleFields {
  const pairs = displayElements(node)?.map(displayElements);
  if (!pairs?.every((pair): pair is readonly Expression[] => pair?.length === 2)) {
    ask.inferExpression(cx, node);
    cx.report(
      "invalid-named-tuple",
      node,
      "The fields have to be written out, as a list or tuple of `(name, type)` pairs",
    );
    return null;
  }
  const fields: TupleField[] = [];
  for (const [nameNode, annotation] of pairs) {
    const nameType = ask.inferExpression(cx, nameNode);
    const name = strValueOf(nameType);
    const type = inferTypeExpression(cx, annotation);
    if (name !== null) fields.push({ name, type, hasDefault: false, defaultType: null, origin });
    else
      cx.report(
        "invalid-named-tuple",
        nameNode,
        () => `A field's name has to be a string literal, not ${quoted(nameType)}`,
      );
  }
  if (fields.length < pairs.length) return null;
  checkNames(
    cx,
    node,
    fields.map((field) => field.name),
    false,
  );
  return fields;
}

/** Before `defaults=` existed, they were given afterwards, as in `Point.__new__.__defaults__ = (0, 0)`. */
function laterDefaults({ scope }: Inference, call: Call): readonly Type[] | null {
  const made = scope.definitions.find((each) => each.kind === DefinitionKind.Assignment && each.node.value === call);
  const given = made?.place?.members?.get("__new__")?.members?.get("__defaults__")?.definitions.at(-1);
  if (given === undefined) return [];
  const value = given.kind === DefinitionKind.Assignment ? given.node.value : null;
  const isWrittenOut = value?.kind === NodeKind.Tuple && value.elements.every(({ kind }) => kind !== NodeKind.Starred);
  return isWrittenOut ? value.elements.map(() => UNKNOWN) : null;
}

/** The types of the last fields' defaults; null if it is not known how many there are. */
function readDefaults(cx: Inference, call: Call): readonly Type[] | null {
  const node = keywordValue(call, "defaults");
  if (node === null) return laterDefaults(cx, call);
  const type = checkFactoryArgument(
    cx,
    node,
    "defaults",
    union2(knownInstance(KnownClass.Iterable, [ANY]), noneType()),
  );
  return type === null || isNone(type) ? [] : elementTypesOf(cx, node, type);
}

function readUntypedFields(cx: Inference, call: Call, node: Expression, origin: Identity): TupleFields {
  const str = knownInstance(KnownClass.Str);
  const listed = checkFactoryArgument(cx, node, "field_names", union2(str, knownInstance(KnownClass.Iterable, [str])));
  const rename = keywordValue(call, "rename");
  const renameType = rename && checkFactoryArgument(cx, rename, "rename", knownInstance(KnownClass.Bool));
  const moduleName = keywordValue(call, "module");
  if (moduleName !== null) checkFactoryArgument(cx, moduleName, "module", union2(str, noneType()));
  const defaults = readDefaults(cx, call);
  const written = listed && namesListedBy(cx, node, listed);
  if (written === null) return null;
  const names = checkNames(cx, node, written, renameType !== null && boolValueOf(renameType) !== false);
  if (defaults !== null && defaults.length > names.length) {
    const message = `There are ${defaults.length} defaults, but only ${names.length} fields`;
    cx.report("invalid-named-tuple", keywordValue(call, "defaults") ?? call, message);
  }
  return names.map((name, index) => {
    const defaultType = defaults?.[defaults.length - names.length + index] ?? null;
    return { name, type: ANY, hasDefault: defaults === null || defaultType !== null, defaultType, origin };
  });
}

const calls = new NodeRegion<Call, TupleFields>(
  "namedTupleCall",
  (cx, node) => {
    const isTyped = factoryOf(calleeAt({ scope: cx.scope, node })) === Factory.TypedNamedTuple;
    const parameters = isTyped ? TYPED : UNTYPED;
    checkStrayArguments(cx, node, parameters);
    checkClassName(cx, node, parameters, "mismatched-namedtuple-name");
    const fields = requiredArgument(node, parameters, 1);
    if (fields === null) return null;
    const origin = identityOfCall(cx.scope, node);
    return isTyped ? readTypedFields(cx, fields, origin) : readUntypedFields(cx, node, fields, origin);
  },
  { initial: () => null, equals: (a, b) => isSameTupleFields(a, b) },
);

export function fieldsOfNamedTupleCall({ scope, node }: CallSite): TupleFields {
  return calls.get(scope, node);
}

export function checkNamedTupleCall(cx: Inference, { scope, node }: CallSite): void {
  calls.check(cx, node, scope);
}

function someNamedTupleClass(): Type {
  const like = classOfObject(librarySymbol("_tyto", "NamedTupleLike") ?? UNKNOWN);
  const known = like === null ? [] : [subclassOf(instanceOf(like))];
  return intersectionOf([subclassOf(homogeneousTuple(UNKNOWN)), ...known, UNKNOWN]);
}

export function inferNamedTupleFactory(cx: Inference, node: Call, factory: Factory): Type {
  const parameters = factory === Factory.TypedNamedTuple ? TYPED : UNTYPED;
  if (isWellFormed(node, parameters))
    return classLiteral(classMadeAt(cx.scope, node, givenName(cx, node, parameters) ?? UNKNOWN_CLASS_NAME));
  inferAllArguments(cx, node);
  if (!hasUnpackedArguments(node)) reportMissingArguments(cx, node, parameters);
  else if (parameters === TYPED) reportUnpackedArguments(cx, node, parameters);
  return someNamedTupleClass();
}
