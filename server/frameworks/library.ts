// Recognizing and finding the symbols of installed libraries.

import { type Identity, moduleIdentity } from "../binder/identity.js";
import type { Definition, Scope } from "../binder/model.js";
import { definitionWithIdentity } from "../binder/units.js";
import { assignedExpression, classOfObject, classTypeParameters, mroOf, publicSymbol } from "../infer/index.js";
import { nearestName } from "../project/config/suggest.js";
import { currentProgram } from "../project/current.js";
import { Role } from "../project/vocabulary/words.js";
import { type Attribute, type Call, type Expression, NodeKind } from "../syntax/ast.js";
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

/** The function or class that a callee is, if it is one of a package's. */
export function calleeIn(callee: Type, packageName: string): Identity | null {
  const fn = callee.kind === TypeKind.BoundMethod ? callee.method : callee;
  const identity = fn.kind === TypeKind.Function ? fn.identity : classOfObject(callee)?.identity;
  return identity && isDefinedIn(identity, packageName) ? identity : null;
}

export function isNearMiss(name: string, names: readonly string[]): boolean {
  return nearestName(name, names) !== null;
}

/** Whether a name is written anywhere in the project but after a dot or as a keyword, as one is that code adds at run time. */
export function isMentioned(name: string): boolean {
  return currentProgram().vocabulary.has(Role.Mention, name);
}

export function definitionsOf(origin: Identity): readonly Definition[] {
  const definition = definitionWithIdentity(origin);
  return definition === null ? NO_TYPES : [definition];
}

/** The calls of a chain such as `a.b().c()`, from the last to the first. */
export function callChain(node: Expression): readonly Call[] {
  if (node.kind === NodeKind.Attribute) return callChain(node.value);
  return node.kind === NodeKind.Call ? [node, ...callChain(node.callee)] : NO_TYPES;
}

/** Whether an attribute is called where it is read. */
export function isCalled(node: Attribute, scope: Scope): boolean {
  return scope.calls.some(({ callee }) => callee === node);
}
