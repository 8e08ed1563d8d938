// `dataclasses.replace` and `copy.replace`, whose keywords go on to a method of the object.

import { ParameterKind } from "../../../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { type Signature, signatureWith } from "../../../../types/kinds/callables.js";
import { classLiteral, type Instance } from "../../../../types/kinds/classes.js";
import type { Type } from "../../../../types/model.js";
import { FieldKind } from "../../../machinery/dataclass-model.js";
import { LookupPolicy } from "../../../machinery/lookup-policy.js";
import { lookupMember, valueBoundOf } from "../../members/lookup.js";
import { alternativesOf } from "../../members/missing.js";
import { dataclassFields } from "../../special/dataclasses/fields.js";
import { ArgumentKind, type Passed, passedAs } from "../arguments.js";
import { asCallable } from "../callables.js";
import { invokeCandidates, plainCandidates } from "../invoke.js";
import { CallOutcome, CallStatus } from "../outcome.js";

function instanceBehind(type: Type): Instance | null {
  if (type.kind === TypeKind.TypeVar) return instanceBehind(valueBoundOf(type));
  if (type.kind === TypeKind.Intersection && type.positive.length === 1) return instanceBehind(type.positive[0]);
  return type.kind === TypeKind.Instance ? type : null;
}

function methodSignatures(instance: Instance, name: string): readonly Signature[] {
  const method = lookupMember(instance, name, LookupPolicy.NoInstance);
  const callable = method && asCallable(method.type);
  return callable?.kind === TypeKind.Callable ? callable.signatures : NO_TYPES;
}

/** `__init__`, which is given the old value of each field that is not changed. An `InitVar` has no old value. */
function initializerSignatures(instance: Instance): readonly Signature[] {
  const fields = dataclassFields(instance.cls);
  // A library that renames parameters has its own rules for which name it takes.
  if (fields.length === 0 || fields.some(({ name, alias }) => name !== alias)) return NO_TYPES;
  const isNeeded = (name: string | null) =>
    fields.some((each) => each.name === name && each.kind === FieldKind.InitVar && !each.hasDefault);
  return methodSignatures(instance, "__init__").map((signature) =>
    signatureWith(signature, {
      parameters: signature.parameters.map((parameter) =>
        parameter.kind === ParameterKind.Variadic || parameter.kind === ParameterKind.KeywordVariadic
          ? parameter
          : { ...parameter, hasDefault: !isNeeded(parameter.name) },
      ),
    }),
  );
}

/** `outcome` is that of the stub, which takes any keywords. `copy.replace` is the one that `usesHook`. */
export function checkReplacement(args: readonly Passed[], outcome: CallOutcome, usesHook: boolean): CallOutcome {
  if (args.at(0)?.kind !== ArgumentKind.Positional) return outcome;
  const changes = args.filter(({ kind }) => kind === ArgumentKind.Keyword);
  // A mapping's keys pick the fields that its values are for, so those cannot be compared with every field.
  if (args.some(({ kind }) => kind === ArgumentKind.DoubleStarred))
    changes.push(passedAs(ArgumentKind.DoubleStarred, null, UNKNOWN));
  // Displays and lambdas are inferred under their fields' types, and not as the stub saw them.
  for (const change of changes) change.settled = null;
  for (const instance of alternativesOf(args[0].finalType()).flatMap((each) => instanceBehind(each) ?? [])) {
    const signatures = usesHook ? methodSignatures(instance, "__replace__") : initializerSignatures(instance);
    if (signatures.length === 0) continue;
    const { status, complaints } = invokeCandidates(
      classLiteral(instance.cls),
      plainCandidates(signatures),
      changes,
      null,
    );
    if (status !== CallStatus.Ok) return new CallOutcome(status, outcome.returns, outcome.chosen, complaints);
  }
  return outcome;
}
