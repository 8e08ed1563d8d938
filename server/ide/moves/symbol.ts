// Moving a function or a class to another module.

import { basename, dirname } from "node:path";
import type { Definition, Place } from "../../binder/model.js";
import { DefinitionKind, PlaceFlags, ScopeKind } from "../../binder/model.js";
import { moduleUnit } from "../../binder/units.js";
import { importedModuleName, isDunder, isInTypeCheckingBlock, isUnderTypeChecking } from "../../infer/index.js";
import { MAX_MOVE_DESTINATIONS } from "../../limits.js";
import { withProgram } from "../../project/current.js";
import type { SourceFile } from "../../project/model.js";
import { groupBy } from "../../project/words.js";
import type { Import, ImportFrom, Node, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { blockOf } from "../actions/selection.js";
import {
  editedSource,
  FreshNames,
  namesakesOf,
  removalOfDefinition,
  removalOfStatement,
  startWithComments,
} from "../actions/writing.js";
import { registrarOf } from "../behaviour/decorators.js";
import { readsVariablesByName } from "../behaviour/frames.js";
import type { Use } from "../behaviour/uses.js";
import { meansTheSame, variableUses } from "../behaviour/uses.js";
import type { Mention } from "../cursor/mentions.js";
import { mentionAt, mentionsIn, placeOwning } from "../cursor/mentions.js";
import { definitionAtSite, rootSite, type Site, siteAt, someNode } from "../cursor/site.js";
import { covers, endOfLine, occurrencesOf } from "../cursor/text.js";
import { receiverTypeAt } from "../cursor/types.js";
import { isEvaluatedLate } from "../imports/annotations.js";
import type { ImportRequest } from "../imports/insertion.js";
import { ImportBlock, importLines } from "../imports/insertion.js";
import { filesLoadedBy, importsAtLoad, loadedWith } from "../imports/loading.js";
import { textOfAlias } from "../imports/organize.js";
import {
  importsIn,
  lastPartOf,
  moduleSpan,
  packageOf,
  parentOf,
  redirected,
  relativeName,
  removalOfAliases,
} from "../imports/statements.js";
import type { Change, Refusal, TextEdit, Workspace } from "../model.js";
import { mentionsNamed, mentionsOfSymbol } from "../navigation/references.js";
import { EditSet } from "../rename/edit-set.js";
import { editableFiles, mayReplace } from "../rename/family.js";
import type { Destination } from "./destination.js";
import { destinationAt, editsOfDestination, placeIn, textOfNewModule } from "./destination.js";
import {
  copiedImports,
  filesLoadedForVariable,
  greatestNeed,
  importsInFunctions,
  mayRunAtLoad,
  Need,
  needAt,
} from "./needs.js";

/** The statements that define the top-level function or class whose name is at an offset: one, or its overloads. */
function movableAt(
  file: SourceFile,
  offset: number,
): { readonly statements: readonly Site[]; readonly place: Place } | null {
  const site = siteAt(file, offset);
  const definition = definitionAtSite(site);
  const isDefinition = definition?.kind === DefinitionKind.Function || definition?.kind === DefinitionKind.Class;
  if (!isDefinition || site.parent?.parent?.node.kind !== NodeKind.Module || definition.place === null) return null;
  const { place } = definition;
  const statements = namesakesOf(site.parent);
  const span = { start: statements[0].node.start, end: statements[statements.length - 1].node.end };
  const isAlone =
    place.definitions.length === statements.length &&
    blockOf(site.parent).filter(({ node }) => covers(span, node)).length === statements.length;
  const isImportable = !file.isStub && !file.isNotebook && !isDunder(place.name) && !(place.flags & PlaceFlags.Shared);
  return isAlone && isImportable ? { statements, place } : null;
}

/** Where to offer to move the definition at an offset: a new module of its name, and the neighbours that its own imports. */
export function destinationsAt(
  file: SourceFile,
  offset: number,
): { readonly name: string; readonly to: string; readonly isNew: boolean }[] {
  const name = movableAt(file, offset)?.place.name;
  if (name === undefined) return [];
  const stem = name.replace(/(?<=[a-z\d])(?=[A-Z])/g, "_").toLowerCase();
  const isNew = (each: string) => {
    const destination = destinationAt(file, each);
    return "isNew" in destination && destination.isNew;
  };
  const fresh = [`${stem}_module.py`, `${stem}.py`]
    .slice(0, stem === name && packageOf(file) !== "" ? 1 : 2)
    .findLast(isNew);
  const neighbours = importsAtLoad(file).filter((each) => dirname(each.path) === dirname(file.path) && !each.isPackage);
  return [
    ...(fresh === undefined ? [] : [{ name, to: fresh, isNew: true }]),
    ...neighbours.slice(0, MAX_MOVE_DESTINATIONS).map(({ path }) => ({ name, to: basename(path), isNew: false })),
  ];
}

function dependsOnItsModule(node: Node): boolean {
  if (node.kind === NodeKind.Name)
    return ["globals", "__name__", "__file__", "__package__", "__spec__"].includes(node.name);
  return (
    node.kind === NodeKind.Global || (readsVariablesByName(node) && node.kind === NodeKind.Call && node.args.length > 0)
  );
}

class SymbolMove {
  private readonly edits = new EditSet();
  private readonly span: Span;
  /** The imports at load that the move adds. */
  private readonly added = new Map<SourceFile, SourceFile[]>();
  private readonly name: string;
  private readonly source: SourceFile;
  private readonly prefersRelative: boolean;

  constructor(
    private readonly files: readonly SourceFile[],
    private readonly statements: readonly Site[],
    private readonly place: Place,
    private readonly destination: Destination,
  ) {
    this.name = place.name;
    this.source = statements[0].file;
    const parsed = this.source.parsed();
    this.span = {
      start: startWithComments(parsed, statements[0].node),
      end: endOfLine(parsed.text, statements[statements.length - 1].node.end),
    };
    this.prefersRelative = parsed.module.statements.some((each) => each.kind === NodeKind.ImportFrom && each.level > 0);
  }

  private link(from: SourceFile, to: readonly SourceFile[]): void {
    this.added.set(from, [...(this.added.get(from) ?? []), ...to]);
  }

  private spelled(module: string, home: string, isRelative = this.prefersRelative): string {
    return isRelative ? relativeName(module, home) : module;
  }

  /** Whether another file gives a name of the source another value, as a test's patch does. */
  private isReplaced(name: string): boolean {
    const stem = lastPartOf(this.source.moduleName());
    const patchers = this.files.filter(
      (file) => file.text().includes(stem) && (/patch|setattr/.test(file.text()) || file.text().includes(`.${name} =`)),
    );
    const isOfSource = ({ scope }: Definition) =>
      scope.kind === ScopeKind.Module && scope.unit.file.path === this.source.path;
    return mentionsNamed(patchers, name).some(
      ({ mention }) => mayReplace(mention) && mention.definitions.some(isOfSource),
    );
  }

  /** Sorts the module's names that the definition uses into imports to copy, and names to take from the source. */
  private dependencies(before: Site | null): { readonly copied: ImportRequest[]; readonly own: Use[] } | Refusal {
    const { file, home } = this.destination;
    const there = moduleUnit(file).root;
    const uses = variableUses(this.statements).filter(
      ({ place }) => place !== this.place && (place === null || place.scope === this.place.scope),
    );
    const [copied, own]: [ImportRequest[], Use[]] = [[], []];
    for (const [name, group] of groupBy(uses, (use) => use.name)) {
      const [{ place }] = group;
      const rival = placeOwning(there, name);
      const isReplaced = this.isReplaced(name);
      const isUsable = (each: Definition) => !isInTypeCheckingBlock(each) || greatestNeed(group) === Need.ForCheckers;
      if (rival !== null && (!meansTheSame(name, this.place.scope, there) || !rival.definitions.every(isUsable)))
        return { refusal: `\`${name}\` means something else in \`${this.destination.name}\`` };
      if (rival !== null && before !== null && rival.definitions.some(({ node }) => node.start >= before.node.start))
        return { refusal: `\`${this.destination.name}\` needs \`${this.name}\` before it defines \`${name}\`` };
      if (place === null) continue;
      if (greatestNeed(group) === Need.AtLoad && place.definitions.some(({ node }) => node.start >= this.span.end))
        return { refusal: `\`${name}\` gets another value after \`${this.name}\` is defined` };
      const imports = copiedImports(place, (module, isRelative) => this.spelled(module, home, isRelative));
      const isDotted = imports?.some((each) => each.module === null && each.name.includes("."));
      // A function that is called as the module loads runs its own imports then.
      if (
        rival?.definitions.some(({ kind }) => kind === DefinitionKind.Function) &&
        greatestNeed(group) === Need.AtLoad
      )
        this.link(
          file,
          importsIn(file).flatMap(({ node }) => filesLoadedBy(node, file)),
        );
      if (rival !== null && !isReplaced && !isDotted) continue;
      const loaded = filesLoadedForVariable(place);
      if (imports === null || isReplaced || loadedWith(loaded).has(this.source)) own.push(...group);
      else {
        copied.push(...imports);
        this.link(file, loaded);
      }
    }
    return { copied, own };
  }

  /** Points another file at the destination. */
  private redirect({ site, span }: Mention): void {
    const { node, parent, file } = site;
    const { name: module } = this.destination;
    const statement = parent?.parent;
    const isHome = file.path === this.destination.file.path;
    const from = this.source.moduleName();
    if (
      parent?.node.kind === NodeKind.ImportAlias &&
      statement?.node.kind === NodeKind.ImportFrom &&
      statement.parent !== null
    ) {
      if (parent.node.name !== node || importedModuleName(file, statement.node) !== from) return;
      if (isHome && parent.node.asName === null) {
        const removal =
          statement.node.names.length === 1
            ? [removalOfStatement(statement)]
            : removalOfAliases(file.parsed(), statement.node, [parent.node]).edits;
        this.edits.addAll(file, removal);
        return;
      }
      const target = {
        from: this.spelled(module, packageOf(file), statement.node.level > 0),
        text: textOfAlias(parent.node),
      };
      this.edits.addAll(file, redirected(statement.parent.child(statement.node), new Map([[parent.node, target]])));
      if (needAt(site) === Need.AtLoad && !isUnderTypeChecking(site.scope.unit, span))
        this.link(file, [this.destination.file]);
    } else if (parent?.node.kind === NodeKind.Attribute) {
      const receiver = receiverTypeAt(parent.child(parent.node.value));
      if (receiver.kind !== TypeKind.Module || receiver.module.name !== from) return;
      const last = lastPartOf(module);
      const alias = new FreshNames(file.text()).take(last);
      const request = { module: parentOf(module) || null, name: alias === last ? last : `${last} as ${alias}` };
      this.edits.add(file, parent.node, isHome ? this.name : `${alias}.${this.name}`);
      if (isHome) return;
      this.edits.addAll(file, new ImportBlock(file, node.start).edits([request]));
      this.link(file, [this.destination.file]);
    }
  }

  private redirectStrings(): void {
    const [from, { name: to }] = [this.source.moduleName(), this.destination];
    for (const file of this.files)
      for (const separator of [".", ":"])
        for (const start of occurrencesOf(file.text(), from + separator + this.name))
          if (
            /["']/.test(file.text()[start - 1] ?? "") &&
            !(file === this.source && covers(this.span, { start, end: start }))
          )
            this.edits.add(file, { start, end: start + from.length }, to);
  }

  private isStarImported(): boolean {
    const takesAll = ({ node, file }: Site<Import | ImportFrom>) =>
      node.kind === NodeKind.ImportFrom &&
      node.names[0]?.name.name === "*" &&
      importedModuleName(file, node) === this.source.moduleName();
    return this.files.some(
      (file) => file.text().includes("import *") && withProgram(file.program, () => importsIn(file).some(takesAll)),
    );
  }

  /** The definition's own relative imports start from another package now. */
  private relativeImports(): TextEdit[] {
    return importsIn(this.source).flatMap(({ node }) => {
      const module =
        node.kind === NodeKind.ImportFrom && node.level > 0 && covers(this.span, node)
          ? importedModuleName(this.source, node)
          : null;
      if (node.kind !== NodeKind.ImportFrom || typeof module !== "string") return [];
      return [{ ...moduleSpan(this.source.text(), node), text: relativeName(module, this.destination.home) }];
    });
  }

  run(mentions: readonly Mention[]): Change | Refusal {
    const { source, destination, name, edits } = this;
    const before = placeIn(destination.file, name);
    const dependencies = this.dependencies(before);
    if ("refusal" in dependencies) return dependencies;
    const { copied, own } = dependencies;
    const cycle = { refusal: `\`${source.moduleName()}\` and \`${destination.name}\` would have to import each other` };

    const all = variableUses([rootSite(source)]);
    const staying = all.filter(({ place, site }) => place === this.place && !covers(this.span, site.node));
    // A patch or a stub tells of the definition where it is now, so all its users go on finding it there.
    const isPinned =
      mentions.some(mayReplace) || source.program.resolveModule(source.moduleName(), source)?.file?.isStub === true;
    // In `__all__`, or in any other list by which code may ask the module for it.
    const isListed = occurrencesOf(source.text(), name).some((offset) => {
      const { node } = siteAt(source, offset);
      return node.kind === NodeKind.Str && node.value === name && !covers(this.span, node);
    });
    const mustStay =
      isPinned ||
      isListed ||
      mayRunAtLoad(staying, all) ||
      greatestNeed(staying) === Need.AtLoad ||
      (!name.startsWith("_") && this.isStarImported());
    const registrar = registrarOf(this.place.definitions[this.place.definitions.length - 1]);
    const wantsToStay = mustStay || registrar !== null || greatestNeed(staying) === Need.Later;
    const changing = new Set(
      own
        .map((use) => use.name)
        .filter(
          (each) => this.isReplaced(each) || (placeOwning(this.place.scope, each)?.flags ?? 0) & PlaceFlags.Shared,
        ),
    );
    const importsSource = own.some(({ site }) => needAt(site) === Need.AtLoad);
    const reachesSource = importsSource || loadedWith([destination.file]).has(source);
    if (reachesSource && mustStay) return cycle;
    const stays = wantsToStay && !reachesSource;

    const back = this.spelled(source.moduleName(), destination.home);
    const isAtTop = (use: Use) =>
      needAt(use.site) === Need.AtLoad || (needAt(use.site) === Need.Later && !wantsToStay && !changing.has(use.name));
    const top = new Set(own.filter(isAtTop).map((use) => use.name));
    const annotated = own.filter((use) => !top.has(use.name) && needAt(use.site) === Need.ForCheckers);
    const imports = [
      ...copied,
      ...[...top].map((each) => ({ module: back, name: each })),
      ...annotated.map((use) => ({ module: back, name: use.name, isForCheckers: true })),
    ];
    if (top.size > 0) this.link(destination.file, [source]);
    const inner = importsInFunctions(
      own.filter((use) => !top.has(use.name) || changing.has(use.name)),
      back,
    );
    const text = editedSource(source.text(), this.span, [...inner, ...this.relativeImports()]);

    const forth = { module: this.spelled(destination.name, packageOf(source)), name };
    const block = new ImportBlock(source, this.span.start);
    // What a decorator registers, it goes on registering at the same moment.
    if (stays && (registrar !== null || !destination.isNew)) edits.add(source, this.span, importLines([forth])[0].text);
    else {
      const isAnnotated = staying.some(({ site }) => needAt(site) === Need.ForCheckers);
      edits.addAll(source, [removalOfDefinition(this.statements)]);
      const added = stays
        ? block.edits([forth])
        : [
            ...importsInFunctions(staying, forth.module),
            ...block.edits(isAnnotated ? [{ ...forth, isForCheckers: true }] : []),
          ];
      if (!edits.addAll(source, added))
        return { refusal: `There is no place in \`${source.moduleName()}\` for the import of \`${name}\`` };
    }
    if (stays) this.link(source, [destination.file]);
    if (!isPinned) {
      for (const mention of mentions)
        if (mention.site.file !== source) withProgram(mention.site.file.program, () => this.redirect(mention));
      this.redirectStrings();
    }
    const importsOf = (file: SourceFile) => [...importsAtLoad(file), ...(this.added.get(file) ?? [])];
    if (loadedWith(importsOf(destination.file), importsOf).has(destination.file))
      return { refusal: `\`${destination.name}\` would be part of a cycle of imports` };
    if (!destination.isNew) edits.addAll(destination.file, editsOfDestination(destination.file, before, imports, text));
    return {
      files: edits.files(),
      created: destination.isNew ? [{ path: destination.file.path, text: textOfNewModule(source, imports, text) }] : [],
      warning:
        registrar === null || stays
          ? undefined
          : `\`${registrar}\` will see \`${name}\` only once \`${destination.name}\` is imported`,
    };
  }
}

export function moveSymbol(workspace: Workspace, file: SourceFile, offset: number, to: string): Change | Refusal {
  const movable = movableAt(file, offset);
  const start = mentionAt(file, offset);
  if (movable === null || start === null) return { refusal: "There is no top-level function or class here to move" };
  const { statements, place } = movable;
  const destination = destinationAt(file, to);
  if ("refusal" in destination) return destination;
  if (statements.some(({ node }) => someNode(node, dependsOnItsModule)))
    return { refusal: `\`${place.name}\` uses \`global\`, \`__name__\` or the like, which would mean another module` };
  const there = moduleUnit(destination.file).root;
  const isTaken =
    placeOwning(there, place.name) === null
      ? mentionsIn(destination.file, place.name).some(({ site }) => site.node.kind === NodeKind.Name)
      : !meansTheSame(place.name, place.scope, there);
  if (isTaken) return { refusal: `The name \`${place.name}\` is already in use in \`${destination.name}\`` };
  if (
    !destination.isNew &&
    isEvaluatedLate(file) &&
    !isEvaluatedLate(destination.file) &&
    variableUses(statements).some(({ site }) => site.isInAnnotation)
  )
    return {
      refusal: `\`${destination.name}\` lacks \`from __future__ import annotations\`, and would evaluate the annotations`,
    };
  const files = editableFiles(workspace, start);
  return new SymbolMove(files, statements, place, destination).run(mentionsOfSymbol(start, files));
}
