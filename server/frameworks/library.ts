// Recognizing and finding the symbols of installed libraries.

import { type Identity, moduleIdentity } from "../binder/identity.js";
import type { Scope } from "../binder/model.js";
import { assignedExpression, classOfObject, classTypeParameters, mroOf, publicSymbol } from "../infer/index.js";
import { currentProgram } from "../project/current.js";
import { type Expression, NodeKind } from "../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../types/base.js";
import { type Instance, instanceOf, type PyClass } from "../types/kinds/classes.js";
import type { Type } from "../types/model.js";

export function isDefinedIn({ file }: Identity, packageName: string): boolean {
  const module = file.moduleName();
  return module.startsWith(packageName) && (module.length === packageName.length || module[packageName.length] === ".");
}

/** The class of this name and module among a class's ancestors, itself included. */
export function ancestorNamed(cls: PyClass, module: string, name: string): PyClass | null {
  for (const base of mroOf(cls))
    if (base.kind === TypeKind.Instance && base.cls.name === name && base.cls.identity.file.moduleName() === module)
      return base.cls;
  return null;
}

/** The class with a dotted name, in the standard library or outside it. */
export function classNamed(dotted: string): PyClass | null {
  const dot = dotted.lastIndexOf(".");
  const file = currentProgram().resolveModule(dotted.slice(0, dot), null)?.file;
  const value = file && publicSymbol(moduleIdentity(file), dotted.slice(dot + 1))?.type;
  return value ? classOfObject(value) : null;
}

/** An instance whose first type arguments are these, as far as the class has any. */
export function instanceWith(cls: PyClass, args: readonly Type[]): Instance {
  return instanceOf(
    cls,
    classTypeParameters(cls).map((_, index) => args[index] ?? UNKNOWN),
  );
}

export function instanceNamed(dotted: string, args: readonly Type[] = NO_TYPES): Type {
  const cls = classNamed(dotted);
  return cls === null ? UNKNOWN : instanceWith(cls, args);
}

/** The last word of a name or of a chain of attributes. */
export function lastName(node: Expression): string {
  if (node.kind === NodeKind.Attribute) return node.attribute.name;
  return node.kind === NodeKind.Name ? node.name : "";
}

export function writtenString(node: Expression | null | undefined): string | null {
  return node?.kind === NodeKind.Str ? node.value : null;
}

export function isWrittenTrue(node: Expression | null): boolean {
  return node?.kind === NodeKind.Bool && node.value;
}

/** The value that a module or a class body finally assigns to a name. */
export function writtenValue(scope: Scope | null, name: string): Expression | null {
  return assignedExpression(scope?.symbols.get(name)?.definitions.at(-1));
}
