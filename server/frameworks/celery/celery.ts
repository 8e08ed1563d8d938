// Celery: a task is called, delayed and signed with the parameters of its function.
//
// This folder models the decorators that make tasks. Installed stubs for Celery take its place.

import {
  type Framework,
  hasUnpackedArguments,
  keywordValue,
  lookupMember,
  signaturesOfCallable,
} from "../../infer/index.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/base.js";
import { callableOf, type Signature, signatureWith } from "../../types/kinds/callables.js";
import { knownValue, type ValueBehaviour } from "../../types/kinds/values.js";
import type { Type } from "../../types/model.js";
import { calleeIn, instanceNamed, isNearMiss, isWrittenTrue } from "../library.js";

function task(): Type {
  return instanceNamed("celery.app.task.Task");
}

/** A chain puts the result of one task before the next one's arguments, so a signature shows only which names exist. */
function asPartial(signature: Signature): Signature {
  const parameters = signature.parameters.map((each) => ({
    ...each,
    type: each.kind === ParameterKind.KeywordOnly ? each.type : UNKNOWN,
    hasDefault: each.kind !== ParameterKind.Variadic && each.kind !== ParameterKind.KeywordVariadic,
  }));
  return signatureWith(signature, { parameters, returns: UNKNOWN });
}

/** Its one type is the function, without the `self` of a bound task. */
const TASK: ValueBehaviour = {
  name: "celery-task",
  fallback: () => task(),
  display: ({ types: [run] }) => ["Task[", run, "]"],
  signatures: ({ types: [run] }) => signaturesOfCallable(run),
  member({ types: [run] }, name) {
    const signatures = signaturesOfCallable(run);
    if (name === "run" || name === "__call__") return run;
    if (name === "s") return callableOf(signatures.map(asPartial));
    if (name === "delay" || name === "si")
      return callableOf(signatures.map((each) => signatureWith(each, { returns: UNKNOWN })));
    // The decorator's options, and a custom base, add attributes.
    const isAdded =
      !name.startsWith("__") && lookupMember(task(), name) === null && !isNearMiss(name, ["delay", "apply_async"]);
    return isAdded || name === "__name__" || name === "__wrapped__" ? UNKNOWN : null;
  },
};

export const CELERY: Framework = {
  decorated(callee, decorator, fn) {
    const identity = calleeIn(callee, "celery");
    if (identity === null || identity.file.isStub || (identity.name !== "task" && identity.name !== "shared_task"))
      return null;
    const call = decorator.kind === NodeKind.Call ? decorator : null;
    // A base of the project's own may change how the task is called.
    if (call !== null && (hasUnpackedArguments(call) || keywordValue(call, "base") !== null)) return null;
    const skipped = Number(call !== null && isWrittenTrue(keywordValue(call, "bind")));
    const signatures = signaturesOfCallable(fn).map((each) =>
      signatureWith(each, {
        parameters: each.parameters.filter(({ kind }, at) => at >= skipped || kind === ParameterKind.Variadic),
      }),
    );
    return signatures.length === 0 ? null : knownValue(TASK, [callableOf(signatures)]);
  },
};
