// The checks on what a class body leaves in the namespace, against slots and against the metaclass.

import { DefinitionKind, type Scope } from "../../../binder/model.js";
import {
  bodyMember,
  bodyNames,
  classOfObject,
  definitionsAtEnd,
  definitionType,
  type Inference,
  installedByMetaclass,
  isAssignedInMethods,
  isInTypeCheckingBlock,
  metaclassOf,
  slotsOf,
} from "../../../infer/index.js";
import type { Span } from "../../../syntax/ast.js";
import { NO_TYPES } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";

export function checkSlotConflicts(cx: Inference, body: Scope, cls: PyClass): void {
  if (cx.file.isStub || !bodyNames(cls).has("__slots__")) return;
  for (const name of slotsOf(cls) ?? NO_TYPES) {
    if (!bodyNames(cls).has(name) || name === "__dict__" || name === "__weakref__") continue;
    for (const binding of definitionsAtEnd(body, name).bindings) {
      if (isInTypeCheckingBlock(binding)) continue;
      cx.report(
        "invalid-assignment",
        binding.target,
        `\`${name}\` is in \`__slots__\`, so the class cannot also hold a value under that name`,
      );
    }
  }
}

function reportMismatch(cx: Inference, target: Span, name: string, value: Type, declared: Type): void {
  cx.report(
    "invalid-assignment",
    target,
    () =>
      `The class and its metaclass disagree about \`${name}\`: ${quoted(value, declared)} cannot be assigned to ${quoted(declared, value)}`,
  );
}

/** A class is an instance of its metaclass, so the attributes that the metaclass gives to instances are the class's own. */
export function checkAgainstMetaclass(cx: Inference, body: Scope, cls: PyClass): void {
  const metaclass = classOfObject(metaclassOf(cls));
  if (metaclass === null || metaclass.identity.file.isStub) return;
  for (const name of bodyNames(cls)) {
    const installed = installedByMetaclass(cls, name);
    const member = installed && bodyMember(cls, name);
    if (installed === null || member === null) continue;
    const { declarations, bindings } = definitionsAtEnd(body, name);
    const unfit = installed.isDeclared
      ? bindings.filter((binding) => !isAssignable(definitionType(binding), installed.type))
      : NO_TYPES;
    for (const binding of unfit) reportMismatch(cx, binding.target, name, definitionType(binding), installed.type);
    const annotation = declarations.find((each) => each.kind === DefinitionKind.Annotated);
    if (unfit.length > 0 || annotation === undefined || !isAssignedInMethods(metaclass, name)) continue;
    if (!isAssignable(installed.type, member.lookup.type))
      reportMismatch(cx, annotation.target, name, installed.type, member.lookup.type);
  }
}
