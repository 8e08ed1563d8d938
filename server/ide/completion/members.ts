// Completing attributes, modules and imported names.

import { type Definition, DefinitionKind } from "../../binder/model.js";
import { moduleUnit, nameOfDefinition } from "../../binder/units.js";
import {
  candidateMemberNames,
  definedModuleMember,
  dunderAll,
  exportPresence,
  isDunder,
  LookupPolicy,
  lookupMember,
  memberDefinitions,
  moduleImportedFrom,
  Presence,
} from "../../infer/index.js";
import { currentProgram } from "../../project/current.js";
import type { PythonModule, SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../types/base.js";
import { resolveAlias } from "../../types/hierarchy.js";
import { membersOf } from "../../types/kinds/sets.js";
import { isNone } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { decoratorNames } from "../cursor/kinds.js";
import { exportedDefinitions, isImportDefinition } from "../cursor/origins.js";
import { finalName } from "../cursor/site.js";
import { originRank } from "../imports/symbol-index.js";
import { addDefined, type Candidates, type Fit, Tier } from "./candidates.js";

/** The names that a module binds, with those that its star imports bring. */
export function namesBoundIn(file: SourceFile, seen = new Set<SourceFile>()): string[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const { symbols, stars } = moduleUnit(file).root;
  const starred = stars.flatMap(({ definition }) => {
    const source =
      definition?.kind === DefinitionKind.StarImport ? moduleImportedFrom(file, definition.node)?.file : null;
    return source ? namesBoundIn(source, seen) : [];
  });
  return [
    ...[...symbols.values()].flatMap(({ name, definitions }) => (definitions.length > 0 ? [name] : [])),
    ...starred,
  ];
}

function isStubHelper(definition: Definition): boolean {
  const { node, scope } = definition;
  if (!scope.unit.file.isStub) return false;
  if (node.kind === NodeKind.ClassDef || node.kind === NodeKind.FunctionDef)
    return decoratorNames(node).includes("type_check_only");
  const name = nameOfDefinition(definition);
  const isAlias = node.kind === NodeKind.AnnotatedAssign && finalName(node.annotation) === "TypeAlias";
  return name.startsWith("_") && !isDunder(name) && (isAlias || node.kind === NodeKind.Assign);
}

function addExports(candidates: Candidates, module: PythonModule, fits: (name: string) => boolean): void {
  const { file } = module;
  for (const name of file === null ? [] : namesBoundIn(file)) {
    if (file === null || !candidates.wants(name) || exportPresence(file, name) === Presence.Never) continue;
    const definitions = exportedDefinitions(module, name);
    if (definitions.some(isStubHelper)) continue;
    // What a module imports for its own use comes after what it offers.
    const isIncidental =
      definitions.every(isImportDefinition) && !file.isPackage && !file.isStub && !dunderAll(file)?.has(name);
    if (isIncidental)
      candidates.add({
        label: name,
        tier: Tier.Builtin,
        kind: definitions[0]?.kind === DefinitionKind.Import ? "module" : "variable",
      });
    else addDefined(candidates, name, Tier.Scope, definitions, fits(name));
  }
}

/** For a union, what any member but `None` has. */
export function addAttributes(candidates: Candidates, receiver: Type, fit: Fit | null): void {
  const members = membersOf(resolveAlias(receiver));
  for (const member of members.filter((each) => !isNone(each) || members.length === 1)) {
    const fits = (name: string) => fit?.(lookupMember(member, name)?.type ?? UNKNOWN) === true;
    if (member.kind === TypeKind.Module) {
      addExports(candidates, member.module, fits);
      for (const name of currentProgram().listModules(member.module))
        if (candidates.wants(name) && definedModuleMember(member, name) !== null)
          candidates.add({ label: name, tier: Tier.Scope, kind: "module" });
    }
    for (const name of candidateMemberNames(member)) {
      if (!candidates.wants(name)) continue;
      const definitions = member.kind === TypeKind.Module ? NO_TYPES : memberDefinitions(member, name);
      const isCertain = member.kind !== TypeKind.ClassLiteral && definitions.length > 0;
      if (!isCertain && member.kind === TypeKind.Module && !isDunder(name)) continue;
      if (isCertain || lookupMember(member, name, LookupPolicy.NoGetattr) !== null)
        addDefined(candidates, name, Tier.Scope, definitions, fits(name));
    }
  }
}

/** `written` may start with dots. */
export function moduleWrittenAs(file: SourceFile, written: string): PythonModule | null {
  const name = written.replace(/^\.+/, "");
  const absolute = file.program.absoluteModuleName(file, written.length - name.length, name);
  return typeof absolute === "string" ? file.program.resolveModule(absolute, file) : null;
}

export function addModules(candidates: Candidates, file: SourceFile, written: string): void {
  const parent = written === "" ? null : moduleWrittenAs(file, written);
  if (written !== "" && parent === null) return;
  for (const label of file.program.listModules(parent)) {
    if (
      !candidates.wants(label) ||
      (parent === null && label === "ty_extensions" && candidates.matcher.typed.length < 3)
    )
      continue;
    const origin = parent === null ? file.program.resolveModule(label, file)?.file?.origin : undefined;
    candidates.add({ label, tier: Tier.Scope + (origin === undefined ? 0 : originRank(origin)) / 3, kind: "module" });
  }
}

export function addImportedNames(candidates: Candidates, file: SourceFile, written: string): void {
  const module = moduleWrittenAs(file, written);
  if (module === null) return;
  if (module.file !== file) addExports(candidates, module, () => false);
  addModules(candidates, file, written);
}
