// Library calls that have findings of their own, or a result that depends on the calling file.

import { Origin } from "../../../../project/model.js";
import type { Call } from "../../../../syntax/ast.js";
import { TypeKind } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { defaultInstance, hasClassFlag, resolveAlias } from "../../../../types/hierarchy.js";
import { ClassFlags, classLiteral, type PyClass } from "../../../../types/kinds/classes.js";
import { boolLiteral, strValueOf } from "../../../../types/kinds/literals.js";
import { moduleType } from "../../../../types/kinds/values.js";
import { isNone, KnownClass, knownInstance } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { SpecialForm } from "../../../../types/special-forms.js";
import { unionValueMembers } from "../../../declared/annotations/union-values.js";
import { bodyNames } from "../../../declared/classes/body.js";
import { mroClasses } from "../../../declared/classes/mro.js";
import type { Inference } from "../../../machinery/context.js";
import { bodyMember, MemberForm } from "../../members/own.js";
import { checkUnsafeOverlap } from "../../structural/runtime-tests.js";
import { testedClasses } from "../../structural/tested-classes.js";
import type { Passed } from "../arguments.js";
import { type CallOutcome, CallStatus } from "../outcome.js";
import { knownFunctionName } from "./directives.js";
import { inferPartial } from "./partial.js";
import { checkStaticAssertion, revealMro } from "./questions.js";
import { isCertainInstance, positionalTypes } from "./results.js";

/** `Union[...]` gives a bare generic class its default arguments, which were never written. */
function withoutDefaults(value: Type): Type {
  const isBare = value.kind === TypeKind.GenericAlias && value.instance === defaultInstance(value.instance.cls);
  return isBare ? classLiteral(value.instance.cls) : value;
}

/** The values that a second argument of `isinstance` lists, through tuples and unions. */
function classesListed(classInfo: Type, depth = 0): readonly Type[] {
  const type = resolveAlias(classInfo);
  const parts =
    type.kind === TypeKind.Union
      ? type.members
      : type.kind === TypeKind.KnownValue
        ? (unionValueMembers(type)?.map(withoutDefaults) ?? null)
        : type.kind === TypeKind.Instance && type.tuple !== null
          ? type.args
          : null;
  return parts === null || depth > 4 ? [type] : parts.flatMap((part) => classesListed(part, depth + 1));
}

function checkTestedClass(cx: Inference, node: Call, subject: Type, cls: PyClass, test: string): void {
  if (hasClassFlag(cls, ClassFlags.TypedDict)) {
    cx.report("isinstance-against-typed-dict", node, `\`${test}\` cannot test for the TypedDict \`${cls.name}\``);
  } else if (hasClassFlag(cls, ClassFlags.Protocol) && !hasClassFlag(cls, ClassFlags.RuntimeCheckable)) {
    cx.report(
      "isinstance-against-protocol",
      node,
      `\`${test}\` cannot test for the protocol \`${cls.name}\`, which is not \`@runtime_checkable\``,
    );
  } else if (test === "issubclass" && hasClassFlag(cls, ClassFlags.Protocol) && hasDataMembers(cls)) {
    cx.report(
      "isinstance-against-protocol",
      node,
      `\`issubclass\` cannot test for the protocol \`${cls.name}\`, which has members that are not methods`,
    );
  } else if (hasClassFlag(cls, ClassFlags.Protocol)) checkUnsafeOverlap(cx, node, subject, cls, test);
}

function hasDataMembers(protocol: PyClass): boolean {
  const isData = (cls: PyClass, name: string) => {
    const member = name === "__slots__" ? null : bodyMember(cls, name);
    return member !== null && (member.form === MemberForm.Variable || member.lookup.type.kind === TypeKind.Property);
  };
  return mroClasses(protocol).some(
    (cls) => hasClassFlag(cls, ClassFlags.Protocol) && [...bodyNames(cls)].some((name) => isData(cls, name)),
  );
}

/** The aliases of classes in `typing` work in these tests, though they are no classes themselves. */
function isTestableForm(value: Type, test: string): boolean {
  if (value.kind !== TypeKind.SpecialForm) return false;
  if (value.form === SpecialForm.Generic || value.form === SpecialForm.Protocol) return true;
  return value.form === SpecialForm.Any ? test === "issubclass" : testedClasses(value) !== null;
}

/** `type(value)` gives an alias of a final class, and stubs describe real classes such as `numpy.int64` as aliases. */
function mayBePlainClass(cls: PyClass): boolean {
  const { file } = cls.identity;
  return hasClassFlag(cls, ClassFlags.Final) || (file.isStub && file.origin === Origin.SitePackages);
}

/** Whether the stub's verdict on the arguments has been replaced. */
function checkClassTest(cx: Inference, node: Call, [subject, classInfo]: readonly Passed[], test: string): boolean {
  const listed = classesListed(classInfo.finalType());
  for (const value of listed)
    if (value.kind === TypeKind.ClassLiteral) checkTestedClass(cx, node, subject.finalType(), value.cls, test);
  const isParameterized = (value: Type) =>
    (value.kind === TypeKind.GenericAlias && !mayBePlainClass(value.instance.cls)) ||
    (value.kind === TypeKind.SpecialForm && !isTestableForm(value, test));
  const invalid = listed.find(isParameterized);
  if (invalid !== undefined) {
    cx.report("invalid-argument-type", classInfo.node ?? node, () => `\`${test}\` cannot test for ${quoted(invalid)}`);
    return true;
  }
  const type = knownInstance(KnownClass.Type);
  const hasValidSubject = test === "isinstance" || isAssignable(subject.finalType(), type);
  return (
    hasValidSubject &&
    listed.some((value) => isTestableForm(value, test)) &&
    listed.every((value) => isTestableForm(value, test) || isNone(value) || isAssignable(value, type))
  );
}

function importedModule(cx: Inference, args: readonly Passed[], givesSubmodule: boolean): Type | null {
  const name = args.length === 1 ? strValueOf(args[0].finalType()) : null;
  if (name === null || name.startsWith(".") || (!givesSubmodule && name.includes("."))) return null;
  const module = cx.file.program.resolveModule(name, cx.file);
  return module && moduleType(module, cx.file);
}

/** The result, where the call's own findings have been dealt with here; else null. */
export function inferKnownCall(
  cx: Inference,
  node: Call,
  callee: Type,
  args: readonly Passed[],
  outcome: CallOutcome,
): Type | null {
  const isValid = outcome.status === CallStatus.Ok;
  if (callee.kind === TypeKind.ClassLiteral)
    return callee.cls.known === KnownClass.Partial && isValid ? inferPartial(cx, node, args) : null;
  const name = knownFunctionName(callee);
  if (name === "builtins.isinstance" || name === "builtins.issubclass") {
    const isPlain = args.length === 2 && positionalTypes(args) !== null;
    if (!isPlain || !checkClassTest(cx, node, args, name.slice("builtins.".length))) return null;
    const [subject, classInfo] = args.map((argument) => argument.finalType());
    return name === "builtins.isinstance" && isCertainInstance(subject, classInfo)
      ? boolLiteral(true)
      : outcome.returns;
  }
  if (!isValid || args.length === 0) return null;
  switch (name) {
    case "builtins.__import__":
    case "importlib.import_module":
      return importedModule(cx, args, name === "importlib.import_module");
    case "typing.final":
      cx.report("ineffective-final", node, "`final` has an effect only as a decorator");
      return null;
    case "ty_extensions.static_assert":
      checkStaticAssertion(cx, node, args);
      return null;
    case "ty_extensions._internal.reveal_mro":
      revealMro(cx, args[0].node ?? node, args[0].finalType());
      return null;
    default:
      return null;
  }
}
