// The findings about a list of bases, which statements and calls that make classes have in common.

import { locateIdentity } from "../../../binder/units.js";
import type { Span } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { derivesFrom, hasClassFlag } from "../../../types/hierarchy.js";
import { ClassFlags, homogeneousTuple, type PyClass } from "../../../types/kinds/classes.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { classOfObject, formOfBase, mroEntryFor } from "../../declared/classes/bases.js";
import { classDefinitionOf, type WrittenBase } from "../../declared/classes/header.js";
import { metaclassConflictOf } from "../../declared/classes/metaclass.js";
import { conflictingSpecializations, MroProblem, mroProblemOf, repeatedBases } from "../../declared/classes/mro.js";
import type { Inference } from "../../machinery/context.js";
import { callDunder, type DunderResult } from "../calls/call.js";
import { CallStatus } from "../calls/outcome.js";
import { disjointBaseOf, slotsOf } from "./layout.js";

/** For a base that gives no one class: it fails at runtime, or it is only beyond the checker. */
export function reportBadBase(
  cx: Inference,
  { value, node }: WrittenBase,
  unsupported: "unsupported-base" | "unsupported-dynamic-base",
): void {
  const type = knownInstance(KnownClass.Type);
  const entries = () => callDunder(value, "__mro_entries__", [homogeneousTuple(type)]);
  const givesClasses = (result: DunderResult | null) =>
    result?.isDefinite &&
    result.call.status === CallStatus.Ok &&
    isAssignable(result.call.returns, homogeneousTuple(type));
  if (isAssignable(value, type) || givesClasses(entries())) {
    cx.report(unsupported, node, () => `A base of type ${quoted(value)} is not one known class`).info(
      "The MRO cannot be worked out, so the class is taken to have every attribute",
    );
  } else {
    cx.report("invalid-base", node, () => `A value of type ${quoted(value)} cannot be a base class`).info(
      "A base must be a class, or have an `__mro_entries__` method that returns a tuple of classes",
    );
  }
}

function checkOrder(cx: Inference, cls: PyClass, header: Span, bases: readonly WrittenBase[]): void {
  const problem = mroProblemOf(cls);
  if (problem === MroProblem.Inconsistent) {
    cx.report(
      "inconsistent-mro",
      header,
      `The bases of \`${cls.name}\` allow no consistent method resolution order`,
    ).info("Every class has to come before its own bases, and bases have to keep the order in which they are listed");
  }
  if (problem !== MroProblem.DuplicateBase) return;
  const reported = new Set<Type>();
  for (const index of repeatedBases(bases.map((base) => mroEntryFor(base.value, cls)))) {
    const { value, node } = bases[index];
    if (reported.has(value)) continue;
    reported.add(value);
    cx.report(
      "duplicate-base",
      classDefinitionOf(cls)?.node.name ?? header,
      () => `\`${cls.name}\` lists ${quoted(value)} as a base more than once`,
    ).related(() => ({ file: cx.file, span: node }), "Repeated here");
  }
}

function checkLayout(cx: Inference, cls: PyClass, header: Span, bases: readonly WrittenBase[]): void {
  const layouts = bases.flatMap(({ value, node }) => {
    const entry = mroEntryFor(value, cls);
    // Deriving from a final class, or from `NamedTuple` beside others, is reported as such.
    const isOpen = entry?.kind === TypeKind.Instance && !hasClassFlag(entry.cls, ClassFlags.Final);
    const layout = isOpen && formOfBase(value) !== SpecialForm.NamedTuple ? disjointBaseOf(entry.cls) : null;
    return layout === null ? [] : { layout, node };
  });
  const clashing = layouts.filter(({ layout }) =>
    layouts.some((other) => !derivesFrom(layout, other.layout) && !derivesFrom(other.layout, layout)),
  );
  if (clashing.length === 0) return;
  const finding = cx.report(
    "instance-layout-conflict",
    header,
    `The bases of \`${cls.name}\` lay out their instances in ways that cannot be combined`,
  );
  for (const { layout, node } of clashing) {
    const cause = slotsOf(layout) === null ? "is a disjoint base" : "has `__slots__`";
    finding.related(() => ({ file: cx.file, span: node }), `\`${layout.name}\` ${cause}`);
  }
}

/** Final bases, the MRO, the layout of instances and the metaclass. */
export function checkInheritance(cx: Inference, cls: PyClass, header: Span, bases: readonly WrittenBase[]): void {
  for (const { value, node } of bases) {
    const parent = classOfObject(value);
    if (parent === null || !hasClassFlag(parent, ClassFlags.Final)) continue;
    cx.report(
      "subclass-of-final-class",
      node,
      `\`${cls.name}\` cannot derive from \`${parent.name}\`, which is final`,
    ).related(() => locateIdentity(parent.identity), "The final class");
  }
  const before = cx.findings.length;
  if (bases.length > 0) checkOrder(cx, cls, header, bases);
  if (bases.length > 1 && mroProblemOf(cls) === MroProblem.None) checkLayout(cx, cls, header, bases);
  const rivals = bases.length > 1 && cx.findings.length === before ? conflictingSpecializations(cls) : null;
  if (rivals !== null) {
    cx.report(
      "invalid-generic-class",
      header,
      () => `\`${cls.name}\` cannot derive from both ${quoted(rivals[0])} and ${quoted(rivals[1])}`,
    );
  }
  const [first, second] = metaclassConflictOf(cls);
  if (first === undefined) return;
  cx.report(
    "conflicting-metaclass",
    header,
    () =>
      `The metaclass of \`${cls.name}\` has to derive from both ${quoted(first, second)} and ${quoted(second, first)}, and neither derives from the other`,
  );
}
