// Supertypes, subtypes and implementations.

import { type ClassDefinition, type Definition, DefinitionKind, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import { checkCancelled } from "../../db/runtime.js";
import {
  classDefinitionOf,
  classOfObject,
  explicitBases,
  mroClasses,
  ownMemberDefinitions,
} from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { hasClassFlag, unknownInstance } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { KnownClass, knownClass } from "../../types/known-classes.js";
import { isAssignable } from "../../types/relations/relate.js";
import { mentionAt } from "../cursor/mentions.js";
import { originsOfMention } from "../cursor/origins.js";
import { siteAt } from "../cursor/site.js";
import { occurrencesOf } from "../cursor/text.js";
import type { NamedTarget, Navigation, Workspace } from "../model.js";
import { distinctTargets, dottedName, namedTarget, targetOfDefinition } from "./targets.js";

function classesAt(file: SourceFile, offset: number): ClassDefinition[] {
  const mention = mentionAt(file, offset);
  return (mention === null ? [] : originsOfMention(mention).definitions).filter(
    (each) => each.kind === DefinitionKind.Class,
  );
}

function directBases(cls: PyClass): PyClass[] {
  const bases = explicitBases(cls).flatMap((base) => classOfObject(base) ?? []);
  return bases.length > 0 || cls.known === KnownClass.Object ? bases : [knownClass(KnownClass.Object)];
}

/** Two programs have classes of their own for one statement. */
function isSameClass({ identity: a }: PyClass, { identity: b }: PyClass): boolean {
  return (
    a === b ||
    (a.name === b.name && a.ordinal === b.ordinal && a.file.path === b.file.path && dottedName(a) === dottedName(b))
  );
}

/** The classes of the workspace that pass a test, from the files whose text does. */
function classesWhere(
  workspace: Workspace,
  mayHold: (text: string) => boolean,
  test: (cls: PyClass) => boolean,
): ClassDefinition[] {
  return workspace.files().flatMap((file) => {
    const text = file.text();
    if (!mayHold(text)) return [];
    return withProgram(file.program, () =>
      occurrencesOf(text, "class").flatMap((offset) => {
        checkCancelled();
        const { node, scope } = siteAt(file, offset + 1);
        const definition = node.kind === NodeKind.ClassDef ? scope.unit.definitionAt(node.name) : null;
        return definition?.kind === DefinitionKind.Class && test(classWithIdentity(definition.detail))
          ? [definition]
          : [];
      }),
    );
  });
}

export function typeHierarchyAt(file: SourceFile, offset: number): NamedTarget[] {
  return classesAt(file, offset).map(namedTarget);
}

export function supertypesAt(file: SourceFile, offset: number): NamedTarget[] {
  const bases = classesAt(file, offset).flatMap(({ detail }) => directBases(classWithIdentity(detail)));
  return bases.flatMap((base) => classDefinitionOf(base) ?? []).map(namedTarget);
}

export function subtypesAt(workspace: Workspace, file: SourceFile, offset: number): NamedTarget[] {
  const bases = classesAt(file, offset).map(({ detail }) => classWithIdentity(detail));
  const derives = (cls: PyClass) => directBases(cls).some((each) => bases.some((base) => isSameClass(each, base)));
  return distinctTargets(classesWhere(workspace, () => bases.length > 0, derives).map(namedTarget));
}

function implementsClass(cls: PyClass, base: PyClass): boolean {
  if (mroClasses(cls).some((each) => isSameClass(each, base))) return true;
  const isComparable =
    cls.identity.file.program === base.identity.file.program && hasClassFlag(base, ClassFlags.Protocol);
  return isComparable && isAssignable(unknownInstance(cls), unknownInstance(base));
}

/** A class with its subclasses, or a member with its overrides. */
export function implementationsAt(workspace: Workspace, file: SourceFile, offset: number): Navigation | null {
  const mention = mentionAt(file, offset);
  if (mention === null) return null;
  const found = originsOfMention(mention).definitions.flatMap((definition): readonly Definition[] => {
    const isClass = definition.kind === DefinitionKind.Class;
    if (!isClass && definition.scope.kind !== ScopeKind.Class) return [definition];
    const base = classWithIdentity(isClass ? definition.detail : definition.scope.identity);
    const name = nameOfDefinition(definition);
    const classes = classesWhere(
      workspace,
      (text) => isClass || text.includes(name),
      (cls) => implementsClass(cls, base),
    );
    const own = ({ detail }: ClassDefinition) =>
      withProgram(detail.file.program, () => ownMemberDefinitions(classWithIdentity(detail), name));
    return [definition, ...(isClass ? classes : classes.flatMap(own))];
  });
  return found.length === 0 ? null : { origin: mention.span, targets: distinctTargets(found.map(targetOfDefinition)) };
}
