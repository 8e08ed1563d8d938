// `with` and `async with`.

import type { Span } from "../../../syntax/ast.js";
import { unionAlong, usable } from "../../../types/algebra/provenance.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { noneType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { callDunder } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { awaitedType } from "./awaiting.js";
import { dunderProblem } from "./iteration.js";

interface Entering {
  /** Null if nothing is known, because the method is missing. */
  readonly entered: Type | null;
  readonly problems: readonly string[];
}

function enter(value: Type, isAsync: boolean): Entering {
  const type = resolveAlias(value);
  if (type.kind === TypeKind.Dynamic || type.kind === TypeKind.Never) return { entered: type, problems: [] };
  if (type.kind === TypeKind.Union) {
    const managers = usable(type, (member) => enter(member, isAsync).problems.length === 0);
    const all = membersOf(managers).map((member) => enter(member, isAsync));
    const entered = unionAlong(
      managers,
      all.map((each) => each.entered ?? NEVER),
    );
    return {
      entered: all.every((each) => each.entered === null) ? null : entered,
      problems: [...new Set(all.flatMap((each) => each.problems))],
    };
  }
  const problems: string[] = [];
  const run = (name: string, args: readonly Type[]): Type | null => {
    const result = callDunder(type, name, args);
    const problem = result === null ? `It has no \`${name}\` method` : dunderProblem(result, name);
    if (problem !== null) problems.push(problem);
    if (result === null || result.call.status === CallStatus.NotCallable) return null;
    if (!isAsync || result.call.status === CallStatus.BadArguments) return result.call.returns;
    const awaited = awaitedType(result.call.returns);
    if (awaited === null) problems.push(`What \`${name}\` returns cannot be awaited`);
    return awaited;
  };
  const entered = run(isAsync ? "__aenter__" : "__enter__", NO_TYPES);
  run(isAsync ? "__aexit__" : "__exit__", [noneType(), noneType(), noneType()]);
  return { entered, problems };
}

/** The value that `as` binds. */
export function checkContextManager(cx: Inference, node: Span, type: Type, isAsync: boolean): Type {
  const { entered, problems } = enter(type, isAsync);
  if (problems.length > 0) {
    const finding = cx.report(
      "invalid-context-manager",
      node,
      () => `A value of type ${quoted(type)} cannot be used in \`${isAsync ? "async with" : "with"}\``,
    );
    finding.info(() => problems);
    if (enter(type, !isAsync).problems.length === 0) finding.help(isAsync ? "Leave out `async`" : "Use `async with`");
  }
  return entered ?? UNKNOWN;
}
