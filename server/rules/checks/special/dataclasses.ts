// The checks on dataclasses and their subclasses.

import type { ClassDefinition, Scope } from "../../../binder/model.js";
import { definitionWithIdentity, locateIdentity } from "../../../binder/units.js";
import {
  annotationsByName,
  assignedExpression,
  bindsInBody,
  CallStatus,
  callWithTypes,
  checkDataclassTarget,
  classOfObject,
  type DataclassField,
  DataclassFlags,
  dataclassFields,
  dataclassFlags,
  dataclassOptions,
  declaredBy,
  derivesFromOneOf,
  explicitBases,
  FieldKind,
  Inference,
  inferExpression,
  isCertainly,
  isDescriptor,
  isKeywordOnlyMarker,
  isUnhashableClass,
  lineageOf,
  lookupMember,
  ORDERING_METHODS,
  specificationOf,
  valuesOfName,
} from "../../../infer/index.js";
import { quoted, showType } from "../../../types/display/display.js";
import { ownInstance } from "../../../types/hierarchy.js";
import type { Instance, PyClass } from "../../../types/kinds/classes.js";
import { KnownClass } from "../../../types/known-classes.js";

function positionalFields(cls: PyClass): readonly DataclassField[] {
  return dataclassFields(cls).filter((field) => field.isInInit && !field.isKeywordOnly);
}

/** Each required field that follows one with a default, and the first such field before it. */
function misplacedFields(cls: PyClass): readonly (readonly [DataclassField, DataclassField])[] {
  const fields = positionalFields(cls);
  const first = fields.findIndex((field) => field.hasDefault);
  if (first < 0) return [];
  return fields
    .slice(first)
    .filter((field) => !field.hasDefault)
    .map((field) => [field, fields[first]]);
}

function checkFieldOrder(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  for (const [required, optional] of misplacedFields(cls)) {
    const own = [required, optional].find((field) => field.owner === cls);
    const isInherited = ({ cls: base }: Instance) =>
      base !== cls &&
      dataclassFlags(base) & DataclassFlags.Init &&
      misplacedFields(base).some(([a, b]) => a.origin === required.origin && b.origin === optional.origin);
    if (own === undefined && lineageOf(cls).some(isInherited)) continue;
    const span = (own && definitionWithIdentity(own.origin)?.target) ?? definition.node.header;
    const message = `The field \`${required.name}\` has no default, but follows \`${optional.name}\`, which has one`;
    cx.report("invalid-dataclass-field-order", span, message)
      .related(() => locateIdentity(optional.origin), "This field has a default")
      .help("Reorder the fields, or make them keyword-only");
  }
}

function checkKeywordOnlyMarkers(cx: Inference, definition: ClassDefinition, body: Scope): void {
  const markers = [...annotationsByName(body)].filter(([, each]) => isKeywordOnlyMarker(declaredBy(each).type));
  if (markers.length < 2) return;
  const names = markers.map(([name]) => `\`${name}\``).join(", ");
  cx.report(
    "duplicate-kw-only",
    definition.target,
    `A dataclass can have one \`KW_ONLY\` marker, and this has ${names}`,
  );
}

function checkGeneratedMethods(cx: Inference, body: Scope, names: readonly string[], option: string): void {
  for (const name of names) {
    const written = valuesOfName(body, name).at(0);
    if (written !== undefined)
      cx.report(
        "invalid-dataclass-override",
        written.target,
        `A dataclass with \`${option}=True\` cannot define \`${name}\``,
      );
  }
}

function checkFrozenBases(cx: Inference, definition: ClassDefinition, cls: PyClass, flags: DataclassFlags): void {
  if (flags & DataclassFlags.Root) return;
  const isFrozen = (flags & DataclassFlags.Frozen) !== 0;
  const direct = explicitBases(cls).flatMap((base) => classOfObject(base) ?? []);
  const nearest = direct.flatMap(
    (base) => lineageOf(base).find((each) => dataclassOptions(each.cls) !== null)?.cls ?? [],
  );
  const base = nearest.find((each) => {
    const inherited = dataclassFlags(each);
    return !(inherited & DataclassFlags.Root) && ((inherited & DataclassFlags.Frozen) !== 0) !== isFrozen;
  });
  if (base === undefined) return;
  const message = isFrozen
    ? `The frozen dataclass \`${cls.name}\` cannot derive from \`${base.name}\`, which is not frozen`
    : `The dataclass \`${cls.name}\` is not frozen, so it cannot derive from the frozen \`${base.name}\``;
  cx.report("invalid-frozen-dataclass-subclass", definition.node.header, message).related(
    () => locateIdentity(base.identity),
    "The base class",
  );
}

function checkPostInit(cx: Inference, cls: PyClass, body: Scope): void {
  const written = valuesOfName(body, "__post_init__").at(-1);
  const method = written && lookupMember(ownInstance(cls), "__post_init__");
  if (!written || !method) return;
  const passed = dataclassFields(cls).filter((field) => field.kind === FieldKind.InitVar);
  const types = passed.map((field) => field.type);
  if (callWithTypes(method.type, types).status === CallStatus.Ok) return;
  cx.report("invalid-dataclass-post-init", written.target, () => {
    const listed = passed.map((field) => `\`${field.name}: ${showType(field.type)}\``).join(", ");
    return passed.length === 0
      ? "`__post_init__` is called without arguments, as the dataclass has no `InitVar` fields"
      : `\`__post_init__\` has to take the \`InitVar\` fields by position: ${listed}`;
  });
}

/** Python takes an unhashable default for a mutable one. Before 3.11 it knows only the builtin collections. */
function checkDefaults(cx: Inference, cls: PyClass, body: Scope): void {
  const options = dataclassOptions(cls);
  const isRefused = ({ cls: held }: Instance) =>
    cx.file.program.pythonVersion >= 11
      ? isUnhashableClass(held)
      : derivesFromOneOf(held, [KnownClass.List, KnownClass.Dict, KnownClass.Set]);
  for (const { name, owner, kind, hasDefault } of dataclassFields(cls)) {
    if (owner !== cls || kind !== FieldKind.Stored || !hasDefault || options === null) continue;
    const written = assignedExpression(valuesOfName(body, name).at(-1));
    const specified = specificationOf(body, written, options);
    const value = specified === null ? written : specified.defaultValue;
    const type = value && inferExpression(Inference.silent(body), value);
    if (value === null || type === null || isDescriptor(type) || !isCertainly(type, isRefused)) continue;
    cx.report(
      "mutable-dataclass-default",
      value,
      () => `The default of \`${name}\` has the mutable type ${quoted(type)}, which a dataclass refuses`,
    ).help("Use `field(default_factory=...)`");
  }
}

export function checkDataclass(cx: Inference, definition: ClassDefinition, cls: PyClass, body: Scope): void {
  const flags = dataclassFlags(cls);
  if (flags & DataclassFlags.Standard && !checkDataclassTarget(cx, definition.node.header, cls)) return;
  if (flags & DataclassFlags.Init) checkFieldOrder(cx, definition, cls);
  checkKeywordOnlyMarkers(cx, definition, body);
  if (flags & DataclassFlags.Standard && !cx.file.isStub) checkDefaults(cx, cls, body);
  if (flags & DataclassFlags.Frozen) checkGeneratedMethods(cx, body, ["__setattr__", "__delattr__"], "frozen");
  if (flags & DataclassFlags.Order) checkGeneratedMethods(cx, body, ORDERING_METHODS, "order");
  if (flags & DataclassFlags.UnsafeHash && flags & DataclassFlags.Standard)
    checkGeneratedMethods(cx, body, ["__hash__"], "unsafe_hash");
  if (flags & DataclassFlags.Slots && flags & DataclassFlags.Standard && bindsInBody(cls, "__slots__"))
    cx.report("invalid-dataclass", definition.node.header, "A dataclass with `slots=True` cannot define `__slots__`");
  checkFrozenBases(cx, definition, cls, flags);
  checkPostInit(cx, cls, body);
}

/** Generated comparisons fail unless both operands are of the very same class. */
export function checkOrderedBases(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  const ordered = DataclassFlags.Standard | DataclassFlags.Order;
  for (const { cls: base } of lineageOf(cls)) {
    if (base !== cls && (dataclassFlags(base) & ordered) === ordered) {
      const message = `Instances of \`${cls.name}\` cannot be ordered against those of its base \`${base.name}\``;
      cx.report("subclass-of-dataclass-with-order", definition.node.bases[0] ?? definition.target, message)
        .related(() => locateIdentity(base.identity), "This dataclass has `order=True`")
        .help("Write the comparisons by hand, or with `functools.total_ordering`");
      return;
    }
    if (base === cls && ORDERING_METHODS.every((name) => bindsInBody(cls, name))) return;
  }
}
