// The questions that `ty_extensions` lets a program put to the checker.

import type { Call, Span } from "../../../../syntax/ast.js";
import { mapUnion } from "../../../../types/algebra/union.js";
import { NO_TYPES, Truthiness, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { quoted, showType } from "../../../../types/display/display.js";
import { defaultInstance, instancesOf, specializedMro } from "../../../../types/hierarchy.js";
import { callableOf } from "../../../../types/kinds/callables.js";
import { classObjectOf, tupleOf } from "../../../../types/kinds/classes.js";
import { boolLiteral, strLiteral, strValueOf } from "../../../../types/kinds/literals.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { knownValue, type ValueBehaviour } from "../../../../types/kinds/values.js";
import type { TypeVarType } from "../../../../types/kinds/variables.js";
import { noneType, objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { signaturesOf } from "../../../../types/transform/map.js";
import { aliasTypeParameters } from "../../../declared/annotations/aliases.js";
import { denotedType } from "../../../declared/annotations/denotation.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { classTypeParameters } from "../../../declared/classes/hierarchy.js";
import { mroOf } from "../../../declared/classes/mro.js";
import type { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { memberNames } from "../../members/listing.js";
import { checkTruthiness } from "../../protocols/truthiness.js";
import { enumMembers } from "../../special/enums/members.js";
import type { Passed } from "../arguments.js";
import { asCallable } from "../callables.js";
import { reveal } from "./directives.js";

const GENERIC_CONTEXT: ValueBehaviour = {
  name: "generic context",
  fallback: () => objectType(),
  display: ({ types }) => [
    "ty_extensions._internal.GenericContext[",
    ...types.flatMap((type, index) => (index === 0 ? [type] : [", ", type])),
    "]",
  ],
};

function typeParametersOf(value: Type): readonly TypeVarType[] {
  if (value.kind === TypeKind.ClassLiteral) return classTypeParameters(value.cls);
  const fn = value.kind === TypeKind.BoundMethod ? value.method : value;
  if (fn.kind === TypeKind.Function) return signaturesOf(fn)[0].typeParameters;
  if (fn.kind === TypeKind.Callable) return fn.signatures[0].typeParameters;
  const denoted = fn.kind === TypeKind.KnownValue ? denotedType(fn) : null;
  return denoted?.kind === TypeKind.Alias ? aliasTypeParameters(denoted.identity) : NO_TYPES;
}

function namesAsTuple(names: Iterable<string>): Type {
  return tupleOf([...names].map((name) => strLiteral(name)));
}

export function answerQuestion(name: string, [value, second]: readonly Type[]): Type | null {
  switch (name.slice(name.lastIndexOf(".") + 1)) {
    case "generic_context":
      return mapUnion(value, (member) => {
        const variables = typeParametersOf(member);
        return variables.length === 0 ? noneType() : knownValue(GENERIC_CONTEXT, variables);
      });
    case "into_callable":
      return asCallable(value);
    case "into_regular_callable":
      return mapUnion(asCallable(value) ?? UNKNOWN, (each) =>
        each.kind === TypeKind.Callable ? callableOf(each.signatures) : each,
      );
    case "dunder_all_names": {
      const names =
        value.kind === TypeKind.Module && value.module.file !== null ? ask.dunderAll(value.module.file) : null;
      return names === null ? noneType() : namesAsTuple([...names].sort());
    }
    case "enum_members": {
      const cls = classOfObject(value);
      const members = cls && enumMembers(cls);
      return members === null ? UNKNOWN : namesAsTuple(members.values.keys());
    }
    case "all_members":
      return namesAsTuple([...memberNames(value)].sort());
    case "has_member":
      return boolLiteral(memberNames(value).includes(strValueOf(second) ?? ""));
    default:
      return null;
  }
}

/** Shown as one value, so that classes of the same name are told apart. */
const MRO: ValueBehaviour = {
  name: "mro",
  fallback: () => objectType(),
  display: ({ types }) => [
    ...types.flatMap((type, index) => [
      index === 0 ? "(" : ", ",
      type.kind === TypeKind.SpecialForm ? type.form : type,
    ]),
    types.length === 1 ? ",)" : ")",
  ],
};

function showMro(value: Type): string {
  const instance = value.kind === TypeKind.ClassLiteral ? defaultInstance(value.cls) : instancesOf(value);
  if (instance?.kind !== TypeKind.Instance) return showType(value);
  // A bare generic class shows its bases as it wrote them.
  const entries =
    value.kind === TypeKind.ClassLiteral ? [instance, ...mroOf(value.cls).slice(1)] : specializedMro(instance);
  const classes = entries.map((entry) => (entry.kind === TypeKind.Instance ? classObjectOf(entry) : entry));
  return showType(knownValue(MRO, classes), { isComplete: true });
}

export function revealMro(cx: Inference, node: Span, value: Type): void {
  reveal(cx, node, () => membersOf(value).map(showMro).join(" | "));
}

export function checkStaticAssertion(cx: Inference, node: Call, args: readonly Passed[]): void {
  const [condition, message] = args;
  const type = condition.finalType();
  const before = cx.findings.length;
  const truthiness = checkTruthiness(cx, condition.node ?? node, type);
  if (truthiness === Truthiness.AlwaysTrue || cx.findings.length > before) return;
  const reason = truthiness === Truthiness.AlwaysFalse ? "is false" : "is not known to be true";
  const given = message === undefined ? null : strValueOf(message.finalType());
  cx.report(
    "static-assert-error",
    node,
    () => `The static assertion fails: ${given ?? `a value of type ${quoted(type)} ${reason}`}`,
  );
}
