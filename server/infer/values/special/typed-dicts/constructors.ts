// Calls that make a TypedDict: of its class, and of `dict` where one is expected.

import { type Call, type Keyword, NodeKind, ParameterKind } from "../../../../syntax/ast.js";
import { isIdentifier } from "../../../../syntax/identifier.js";
import { KEYWORDS } from "../../../../syntax/scanner/token.js";
import { NEVER, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { instancesOf, ownInstance, unknownInstance } from "../../../../types/hierarchy.js";
import {
  callableOf,
  makeParameter,
  makeSignature,
  type SignatureParameter,
} from "../../../../types/kinds/callables.js";
import type { PyClass } from "../../../../types/kinds/classes.js";
import type { Item, TypedDictShape } from "../../../../types/kinds/structures.js";
import { noneType } from "../../../../types/known-classes.js";
import type { Lookup } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { classTypeParameters } from "../../../declared/classes/hierarchy.js";
import type { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { argumentsOf } from "../../calls/arguments.js";
import { callWithArguments } from "../../calls/call.js";
import { expectedMembers, withoutUnspecified } from "../../expected/alternatives.js";
import { firstFitting } from "../../expected/attempts.js";
import { inferAllArguments } from "../factories.js";
import { positionalOnly, synthesizedMethod, unannotated } from "../synthesis.js";
import { Construction } from "./construction.js";
import { EMPTY_SHAPE, typedDictShape } from "./shape.js";

/** A parameter for each key that is an identifier, and `**kwargs` if there may be others. */
export function keywordsFor(
  { items, extra }: TypedDictShape,
  isOptional: (item: Item) => boolean,
): readonly SignatureParameter[] {
  const named = [...items.values()].filter(({ name }) => isIdentifier(name) && !KEYWORDS.has(name));
  const parameters = named.map((item) =>
    makeParameter(ParameterKind.KeywordOnly, item.name, item.type, {
      hasDefault: isOptional(item),
      origin: item.origin,
    }),
  );
  if (named.length < items.size) parameters.push(unannotated(ParameterKind.KeywordVariadic, "kwargs"));
  else if (extra !== null && extra.type !== NEVER)
    parameters.push(makeParameter(ParameterKind.KeywordVariadic, "kwargs", extra.type));
  return parameters;
}

export function typedDictInitializer(cls: PyClass): Lookup {
  const own = ownInstance(cls);
  const shape = typedDictShape(own) ?? EMPTY_SHAPE;
  const self = positionalOnly("self", own);
  return synthesizedMethod([
    makeSignature([self, positionalOnly("map", own), ...keywordsFor(shape, () => true)], noneType()),
    makeSignature([self, ...keywordsFor(shape, (item) => !item.isRequired)], noneType()),
  ]);
}

/** Solves a generic TypedDict's parameters from the keyword arguments and the expected type. */
function solveConstruction(cx: Inference, node: Call, cls: PyClass, expected: Type | null): Type {
  const trial = cx.trial();
  const isSolvable = ({ name, value }: Keyword) =>
    name !== null || typedDictShape(ask.inferExpression(trial, value)) !== null;
  if (node.args.length > 0 || !node.keywords.every(isSolvable)) {
    const candidates = [expected, node.args.length > 0 ? ask.inferExpression(trial, node.args[0]) : null];
    const given = candidates
      .flatMap((type) => (type === null ? [] : expectedMembers(type)))
      .find((type) => type.kind === TypeKind.Instance && type.cls === cls);
    return given === undefined ? unknownInstance(cls) : withoutUnspecified(given);
  }
  const own = ownInstance(cls);
  const parameters = [...keywordsFor(typedDictShape(own) ?? EMPTY_SHAPE, () => true)];
  if (parameters.at(-1)?.kind !== ParameterKind.KeywordVariadic)
    parameters.push(unannotated(ParameterKind.KeywordVariadic, "kwargs"));
  const signature = makeSignature(parameters, own, { typeParameters: classTypeParameters(cls) });
  const { returns } = callWithArguments(trial, callableOf([signature]), argumentsOf(node), expected);
  return typedDictShape(returns) === null ? unknownInstance(cls) : returns;
}

function construct(cx: Inference, node: Call, typedDict: Type): boolean {
  const construction = new Construction(cx, typedDict);
  construction.addArguments(node);
  return construction.finish(node);
}

export function inferTypedDictConstruction(
  cx: Inference,
  node: Call,
  callee: Type,
  cls: PyClass,
  expected: Type | null,
): Type {
  const isUnsolved = callee.kind === TypeKind.ClassLiteral && classTypeParameters(cls).length > 0;
  const typedDict = isUnsolved ? solveConstruction(cx, node, cls, expected) : (instancesOf(callee) ?? UNKNOWN);
  const isUnpacked = node.args.some((each) => each.kind === NodeKind.Starred);
  if (node.args.length <= 1 && !isUnpacked) {
    construct(cx, node, typedDict);
    return typedDict;
  }
  inferAllArguments(cx, node);
  if (!isUnpacked) {
    const message = `\`${cls.name}\` takes at most 1 positional argument, and gets ${node.args.length}`;
    cx.report("too-many-positional-arguments", node.args[1], message);
  }
  return typedDict;
}

/** `dict(key=value)` is read like a display. Null leaves it to be an ordinary call. */
export function inferDictAsTypedDict(cx: Inference, node: Call, callee: Type, expected: Type): Type | null {
  if (callee.kind !== TypeKind.ClassLiteral || node.args.length > 1 || node.args[0]?.kind === NodeKind.Starred)
    return null;
  const members = expectedMembers(expected);
  const typedDicts = members.filter((member) => typedDictShape(member) !== null);
  if (typedDicts.length === 0) return null;
  const anyDict = unknownInstance(callee.cls);
  const hasRivals = members.some(
    (member) => member !== typedDicts[0] && (typedDicts.includes(member) || isAssignable(anyDict, member)),
  );
  if (hasRivals || node.args.length > 0)
    return firstFitting(cx, typedDicts, (trial, each) =>
      construct(trial, node, each) ? withoutUnspecified(each) : null,
    );
  construct(cx, node, typedDicts[0]);
  return withoutUnspecified(typedDicts[0]);
}
