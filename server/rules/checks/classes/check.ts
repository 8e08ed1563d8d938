// The checks on a class as a whole: bases, metaclass, overrides, finality, slots.

import type { ClassDefinition } from "../../../binder/model.js";
import { locateIdentity } from "../../../binder/units.js";
import {
  type Argument,
  ArgumentKind,
  abstractMethodsOf,
  BaseCycle,
  baseCycleOf,
  CallStatus,
  ClassMarker,
  callWithArguments,
  callWithTypes,
  checkInheritance,
  checkTotalOrdering,
  classHit,
  classKeywords,
  classOfObject,
  hasMarker,
  type Inference,
  keywordValues,
  LookupPolicy,
  locateOwnMember,
  markerOf,
  metaclassInstanceOf,
  mroEntryFor,
  readThrough,
  reportBadBase,
  searchMro,
  writtenBases,
} from "../../../infer/index.js";
import { Origin } from "../../../project/model.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { hasClassFlag, ownInstance } from "../../../types/hierarchy.js";
import { ClassFlags, classObjectOf, classWithIdentity, type PyClass } from "../../../types/kinds/classes.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { collectVariables } from "../../../types/transform/map.js";
import { checkInheritedConflicts } from "./conflicts.js";
import { checkAgainstMetaclass, checkSlotConflicts } from "./namespace.js";
import { checkOverrides } from "./overrides.js";

function checkBases(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  const bases = writtenBases(definition);
  for (const base of bases) {
    if (mroEntryFor(base.value, cls) === null) reportBadBase(cx, base, "unsupported-base");
    else if (base.value.kind === TypeKind.SpecialForm && base.value.form === SpecialForm.Generic)
      cx.report("invalid-base", base.node, "`Generic` needs type arguments to be a base");
  }
  checkInheritance(cx, cls, definition.node.header, bases);
}

function checkMetaclassKeyword(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  const keyword = definition.node.keywords.find((each) => each.name?.name === "metaclass");
  const value = classKeywords(cls).get("metaclass");
  if (keyword === undefined || value === undefined) return;
  if (value.kind === TypeKind.GenericAlias && collectVariables(value).length > 0) {
    cx.report("invalid-metaclass", keyword, "A metaclass cannot depend on type variables");
  } else if (classOfObject(value) === null) {
    const { status } = callWithTypes(value, [knownInstance(KnownClass.Str), UNKNOWN, UNKNOWN]);
    if (status === CallStatus.NotCallable || status === CallStatus.PossiblyNotCallable)
      cx.report("invalid-metaclass", keyword, () => `A metaclass has to be callable, and ${quoted(value)} may not be`);
  }
}

/** Making the class calls the nearest `__init_subclass__` above it with the header's keywords. */
function checkInitSubclass(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  const { node } = definition;
  const hit = searchMro(ownInstance(cls), 1, "__init_subclass__", LookupPolicy.NoObjectFallback);
  if (!hit?.owner || hasClassFlag(cls, ClassFlags.TypedDict)) return;
  const own = ownInstance(cls);
  const hook = readThrough(hit.lookup, null, classObjectOf(own), own).lookup.type;
  const values = keywordValues(definition);
  const args = node.keywords.flatMap(({ name, value }, index): Argument[] => {
    const kind = name === null ? ArgumentKind.DoubleStarred : ArgumentKind.Keyword;
    return name?.name === "metaclass" ? [] : [{ kind, name: name?.name ?? null, type: values[index], node: value }];
  });
  const call = callWithArguments(cx.trial(), hook, args);
  if (call.status === CallStatus.BadArguments) {
    // A metaclass with a `__new__` of its own may take keywords away, or add some.
    const metaclass = metaclassInstanceOf(cls);
    const maker = metaclass.kind === TypeKind.Instance ? classHit(metaclass, "__new__")?.owner : null;
    if (maker?.identity.file.origin === Origin.StandardLibrary) call.report(cx, node);
  } else if (call.status !== CallStatus.Ok) {
    const { owner } = hit;
    cx.report(
      "non-callable-init-subclass",
      node.header,
      () => `Making \`${cls.name}\` calls \`${owner.name}.__init_subclass__\`, and ${quoted(hook)} is not callable`,
    ).related(() => locateOwnMember(owner, "__init_subclass__"), "Defined here");
  }
}

function checkMarkers(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  for (const decorator of definition.node.decorators) {
    const marker = markerOf(definition, decorator);
    if (marker === ClassMarker.TotalOrdering) checkTotalOrdering(cx, decorator, cls);
    if (marker !== ClassMarker.DisjointBase) continue;
    if (hasClassFlag(cls, ClassFlags.TypedDict))
      cx.report("invalid-typed-dict-header", decorator, "A TypedDict is structural, so it cannot be a disjoint base");
    else if (hasClassFlag(cls, ClassFlags.Protocol))
      cx.report("invalid-protocol", decorator, "A protocol is structural, so it cannot be a disjoint base");
  }
}

const LISTED_METHODS = 3;

function checkFinalIsConcrete(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  if (!hasMarker(cls, ClassMarker.Final) || hasClassFlag(cls, ClassFlags.Protocol)) return;
  const methods = [...abstractMethodsOf(cls)];
  if (methods.length === 0) return;
  const listed = methods.slice(0, LISTED_METHODS).map(([name]) => `\`${name}\``);
  const rest = methods.length > listed.length ? ` and ${methods.length - listed.length} more` : "";
  cx.report(
    "abstract-method-in-final-class",
    definition.node.name,
    `\`${cls.name}\` is final, so nothing can ever implement its abstract ${listed.join(", ")}${rest}`,
  ).related(() => locateIdentity(methods[0][1]), "Abstract here");
}

export function checkClass(cx: Inference, definition: ClassDefinition): void {
  const cls = classWithIdentity(definition.detail);
  const cycle = baseCycleOf(cls);
  if (cycle === BaseCycle.Own)
    cx.report("cyclic-class-definition", definition.node.header, `\`${cls.name}\` derives from itself`);
  if (cycle !== BaseCycle.None) return;
  checkBases(cx, definition, cls);
  checkMetaclassKeyword(cx, definition, cls);
  checkInitSubclass(cx, definition, cls);
  checkMarkers(cx, definition, cls);
  checkFinalIsConcrete(cx, definition, cls);
  const body = definition.scope.unit.scopeOf(definition.node);
  if (body === null || hasClassFlag(cls, ClassFlags.TypedDict)) return;
  checkSlotConflicts(cx, body, cls);
  checkAgainstMetaclass(cx, body, cls);
  checkOverrides(cx, body, cls);
  checkInheritedConflicts(cx, definition, cls);
}
