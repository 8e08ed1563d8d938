// Writing references to things defined elsewhere, with the imports that they need.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import type { Definition, Scope } from "../../binder/model.js";
import { DefinitionKind, Placement } from "../../binder/model.js";
import { definitionWithIdentity, moduleUnit, nameOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import { isInTypeCheckingBlock } from "../../infer/index.js";
import type { PythonModule, SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { NodeKind } from "../../syntax/ast.js";
import { decoratorNames } from "../cursor/kinds.js";
import { visibleDefinitions } from "../cursor/mentions.js";
import { exportedDefinitions, finalDefinitions, isImportDefinition, originsOf } from "../cursor/origins.js";
import { siteOfDefinition } from "../cursor/site.js";
import type { TextEdit } from "../model.js";
import { publicNames } from "./exports.js";
import { ImportBlock, type ImportRequest, importedModulesIn } from "./insertion.js";
import { filesLoadedFor, importsAtLoad, isMainGuard, loadedWith } from "./loading.js";
import { writtenModule } from "./organize.js";
import { Group, groupOf } from "./sorting.js";
import { moduleDistance } from "./symbol-index.js";

/** Whether it is defined under `if __name__ == "__main__":`, and so not when its module is imported. */
export function isOnlyInScript(definition: Definition): boolean {
  return (
    definition.placement !== Placement.None &&
    Boolean(siteOfDefinition(definition)?.closest(({ node }) => isMainGuard(node)))
  );
}

/** Stubs have helpers that the real module lacks. */
function existsAtRunTime(definition: Definition): boolean {
  const { file } = definition.scope.unit;
  if (!file.isStub) return !isOnlyInScript(definition);
  const { node } = definition;
  const isForCheckers = node.kind === NodeKind.ClassDef && decoratorNames(node).includes("type_check_only");
  return (
    !isForCheckers && !nameOfDefinition(definition).startsWith("_") && topLevelOf(file.moduleName()) !== "_typeshed"
  );
}

/** Whether one more import at the top of a file loads nothing that it did not, and closes no cycle. */
function isSafeToImport(file: SourceFile, name: string): boolean {
  const group = groupOf(file, name);
  const isPrivate = name.split(".").some((part) => part.startsWith("_"));
  if (group === Group.Standard) return !isPrivate;
  if (group === Group.Installed) {
    const isImported = (each: Definition) =>
      isImportDefinition(each) &&
      !isInTypeCheckingBlock(each) &&
      each.placement === Placement.None &&
      topLevelOf(each.kind === DefinitionKind.Import ? each.detail.name.name : writtenModule(each.node)) ===
        topLevelOf(name);
    return !isPrivate && moduleUnit(file).root.definitions.some(isImported);
  }
  const own = filesLoadedFor(name, file);
  const already = loadedWith(importsAtLoad(file));
  const isEnclosing = (each: SourceFile) => each.isPackage && file.moduleName().startsWith(`${each.moduleName()}.`);
  return own.length > 0 && own.every((each) => already.has(each) && !isEnclosing(each)) && !loadedWith(own).has(file);
}

export class Speller {
  /** Some name that was spelled has no value yet when the code runs, so the text has to go in quotes. */
  hasForwardReference = false;
  private readonly file: SourceFile;
  readonly requests: ImportRequest[];

  constructor(
    private readonly scope: Scope,
    private readonly offset: number,
    /** Whether the text can go in quotes, so that an import which is unsafe to run may be left to checkers. */
    private readonly mayDefer = false,
    /** The imports that other edits to the file will add. */
    planned: readonly ImportRequest[] = [],
  ) {
    this.requests = [...planned];
    this.file = scope.unit.file;
  }

  edits(): TextEdit[] {
    return this.requests.length === 0 ? [] : new ImportBlock(this.file, this.offset).edits(this.requests);
  }

  /** Null if code here cannot refer to it. */
  identity(identity: Identity): string | null {
    const { parent, name } = identity;
    if (parent === null) return this.module(identity.file.moduleName());
    const defined = definitionWithIdentity(identity);
    const home = defined?.scope ?? scopeWithIdentity(parent);
    const definitions = defined === null ? (home?.symbols.get(name)?.definitions ?? []) : [defined];
    const visible = this.visible(name, definitions);
    if (visible !== null || !definitions.every(existsAtRunTime) || definitions.length === 0) return visible;
    if (parent.kind === IdentityKind.Module) return this.imported(identity.file, name, definitions);
    const owner =
      parent.kind === IdentityKind.Class && identity.kind !== IdentityKind.TypeParameter ? this.identity(parent) : null;
    return owner && `${owner}.${name}`;
  }

  /** A name at the top level of a module. */
  member({ file }: PythonModule, name: string): string | null {
    const definitions = file === null ? [] : originsOf(finalDefinitions(moduleUnit(file).root, name), name).definitions;
    if (file === null || definitions.length === 0 || definitions.some(isImportDefinition)) return null;
    return (
      this.visible(name, definitions) ??
      (definitions.every(existsAtRunTime) ? this.imported(file, name, definitions) : null)
    );
  }

  module(name: string): string | null {
    const imported = importedModulesIn(this.scope).get(name);
    if (imported !== undefined) return this.using(imported.spelling, [imported.definition]);
    return this.isFree(topLevelOf(name)) ? this.request(null, name) : null;
  }

  private using(spelling: string, definitions: readonly Definition[]): string {
    const own = definitions.filter(({ scope }) => scope.unit.file === this.file);
    const isReady = (each: Definition) =>
      each.node.end <= this.offset && !isInTypeCheckingBlock(each) && !isOnlyInScript(each);
    if (own.length > 0 && !own.some(isReady)) this.hasForwardReference = true;
    return spelling;
  }

  private visible(name: string, wanted: readonly Definition[]): string | null {
    const definitions = visibleDefinitions(this.scope, name);
    const meant = originsOf(definitions, name).definitions;
    const isSame = meant.length > 0 && meant.every((each) => wanted.includes(each));
    return isSame ? this.using(name, definitions) : null;
  }

  private isFree(name: string): boolean {
    const isRequested = this.requests.some((each) => each.name === name && each.module !== null);
    return !isRequested && visibleDefinitions(this.scope, name).length === 0;
  }

  private request(module: string | null, name: string, mayBeAbsent = false): string {
    const isForCheckers =
      this.mayDefer && !this.file.isStub && (mayBeAbsent || !isSafeToImport(this.file, module ?? name));
    this.hasForwardReference ||= isForCheckers;
    this.requests.push({ module, name, isForCheckers });
    return name;
  }

  /** The modules that give the name its meaning, best first: the packages around its own, and a private one's namesake. */
  private routes(file: SourceFile, name: string, wanted: readonly Definition[]): string[] {
    const parts = file.moduleName().split(".");
    const own = this.file.moduleName();
    const packages = parts.map((_, index) => parts.slice(0, index + 1).join("."));
    const candidates = new Set([
      ...packages,
      file.moduleName().replace(/^_+/, "").replace("collections_abc", "collections.abc"),
    ]);
    return [...candidates]
      .filter((each) => {
        const module = this.file.program.resolveModule(each, this.file);
        if (!module?.file || module.file === this.file) return false;
        if (module.file === file) return true;
        const isPassedOn = !own.startsWith(`${each}.`) && publicNames(module.file).has(name);
        return (
          isPassedOn &&
          originsOf(exportedDefinitions(module, name), name).definitions.some((other) => wanted.includes(other))
        );
      })
      .sort((a, b) => moduleDistance(a) - moduleDistance(b));
  }

  private imported(file: SourceFile, name: string, wanted: readonly Definition[]): string | null {
    const routes = this.routes(file, name, wanted);
    if (routes.length === 0) return null;
    const modules = importedModulesIn(this.scope);
    const ready = routes.find((each) => modules.has(each));
    const planned = this.requests.find((each) => each.module === routes[0] && each.name === name);
    if (ready === undefined && planned !== undefined && visibleDefinitions(this.scope, name).length === 0) {
      this.hasForwardReference ||= planned.isForCheckers === true;
      return name;
    }
    const mayBeAbsent = !file.isStub && wanted.every(({ placement }) => placement !== Placement.None);
    this.hasForwardReference ||= mayBeAbsent;
    if (ready === undefined && this.isFree(name)) return this.request(routes[0], name, mayBeAbsent);
    const module = this.module(ready ?? routes[0]);
    return module && `${module}.${name}`;
  }
}
