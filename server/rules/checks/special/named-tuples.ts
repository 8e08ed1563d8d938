// The checks on named tuple classes and their subclasses.

import { type AnnotatedDefinition, type ClassDefinition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { locateIdentity, nameOfDefinition } from "../../../binder/units.js";
import {
  annotationsByName,
  annotationsIn,
  declaredBy,
  explicitBases,
  genericBaseOf,
  type Inference,
  isDefinitionReachable,
  lineageOf,
  namedTupleFields,
  valuesOfName,
} from "../../../infer/index.js";
import { TypeKind } from "../../../types/base.js";
import { hasClassFlag } from "../../../types/hierarchy.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../../types/kinds/classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import { SpecialForm } from "../../../types/special-forms.js";

const RESERVED_NAMES: readonly string[] = [
  "__new__",
  "__init__",
  "__slots__",
  "__getnewargs__",
  "_fields",
  "_field_defaults",
  "_field_types",
  "_make",
  "_replace",
  "_asdict",
  "_source",
];

function checkBases(cx: Inference, definition: ClassDefinition): void {
  const nodes = definition.node.bases;
  explicitBases(classWithIdentity(definition.detail)).forEach((base, index) => {
    if (base.kind === TypeKind.SpecialForm && base.form === SpecialForm.NamedTuple) return;
    if (base.kind === TypeKind.Dynamic || genericBaseOf(base)?.form === SpecialForm.Generic) return;
    const message = "A named tuple can have no base but `NamedTuple` and `Generic[...]`";
    cx.report("invalid-named-tuple", nodes.at(index) ?? definition.node.header, message);
  });
}

function checkFields(cx: Inference, body: Scope): void {
  let optional: AnnotatedDefinition | null = null;
  for (const [name, field] of annotationsByName(body)) {
    if (name.startsWith("_"))
      cx.report("invalid-named-tuple", field.target, `The field name \`${name}\` cannot start with an underscore`);
    if (valuesOfName(body, name).length > 0) optional ??= field;
    else if (optional !== null) {
      const message = `The field \`${name}\` has no default, but follows \`${nameOfDefinition(optional)}\`, which has one`;
      cx.report("invalid-named-tuple", field.target, message);
    }
  }
}

function checkQualifiers(cx: Inference, field: AnnotatedDefinition): void {
  const { qualifiers } = declaredBy(field);
  const report = (qualifier: string) =>
    cx.report("invalid-named-tuple", field.node.annotation, `A field of a named tuple cannot be \`${qualifier}\``);
  if (qualifiers & Qualifiers.ClassVar) report("ClassVar");
  if (qualifiers & Qualifiers.Final) report("Final");
}

export function checkNamedTupleClass(cx: Inference, definition: ClassDefinition, body: Scope): void {
  checkBases(cx, definition);
  checkFields(cx, body);
  for (const field of annotationsIn(body)) checkQualifiers(cx, field);
  // A stub may spell out what is generated.
  if (cx.file.isStub) return;
  for (const name of RESERVED_NAMES) {
    for (const written of valuesOfName(body, name)) {
      if (written.kind !== DefinitionKind.Annotated)
        cx.report("invalid-named-tuple", written.target, `A named tuple cannot define \`${name}\`, which is generated`);
    }
  }
}

export function checkNamedTupleOverrides(cx: Inference, cls: PyClass, body: Scope): void {
  const base = lineageOf(cls).find((each) => hasClassFlag(each.cls, ClassFlags.NamedTuple))?.cls;
  if (base === undefined) return;
  for (const { name, origin } of namedTupleFields(base) ?? []) {
    const override = body.symbols.get(name)?.definitions.find(isDefinitionReachable);
    if (override === undefined) continue;
    cx.report(
      "invalid-named-tuple-override",
      override.target,
      `\`${name}\` hides a field of the named tuple \`${base.name}\``,
    )
      .related(() => locateIdentity(origin ?? base.identity), "The field")
      .info("Indexing and `repr` still give the field");
  }
}
