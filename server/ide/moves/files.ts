// Keeping imports and their uses right when files and packages move.
//
// This folder moves modules, functions and classes, and mends all that refers to them.

import { basename } from "node:path";
import type { Definition } from "../../binder/model.js";
import { DefinitionKind, Placement } from "../../binder/model.js";
import { moduleUnit, nameOfDefinition } from "../../binder/units.js";
import { checkCancelled } from "../../db/runtime.js";
import { importedModuleName } from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import { childPath } from "../../project/files/paths.js";
import type { SourceFile } from "../../project/model.js";
import { Origin } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import type { Import, ImportAlias, ImportFrom } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { FreshNames } from "../actions/writing.js";
import { statementAround } from "../behaviour/uses.js";
import { listNameOf, mentionOf, mentionsIn, placeOwning } from "../cursor/mentions.js";
import { exportedDefinitions, importSource, originsOf, originsOfMention } from "../cursor/origins.js";
import { definitionAtSite, type Site, siteAt } from "../cursor/site.js";
import { occurrencesOf, sourceOf } from "../cursor/text.js";
import { isImportStatement } from "../imports/insertion.js";
import { textOfAlias, writtenModule } from "../imports/organize.js";
import { beside, importsIn, lastPartOf, packageOf, parentOf, redirected, relativeName } from "../imports/statements.js";
import type { Change, FileEdits, Move, Workspace } from "../model.js";
import { EditSet } from "../rename/edit-set.js";
import { Relocation } from "./relocation.js";
import { movedInStrings } from "./strings.js";

/** The module that an expression stands for, if it is the dotted name of one. */
function moduleAt(site: Site): string | null {
  const { node } = site;
  const mention = mentionOf(node.kind === NodeKind.Attribute ? site.child(node.attribute) : site);
  const origins = mention && originsOfMention(mention);
  return origins?.modules.length === 1 && origins.definitions.length === 0 ? origins.modules[0].name : null;
}

class Rewriter {
  readonly edits = new EditSet();
  private readonly text: string;

  constructor(
    private readonly file: SourceFile,
    private readonly relocation: Relocation,
    /** The imports through which other files reach a module. */
    private readonly passedOn: ReadonlySet<Definition>,
  ) {
    this.text = file.text();
  }

  private after(module: string): string {
    return this.relocation.nameAfter(module, this.file);
  }

  private hasSubmodules(module: string): boolean {
    return this.file.program.resolveModule(module, this.file)?.isPackage === true;
  }

  private usesOf(definition: Definition | null): Site[] {
    if (definition === null) return [];
    const name = nameOfDefinition(definition);
    const { place } = definition;
    return mentionsIn(this.file, name).flatMap(({ site }) =>
      site.node.kind !== NodeKind.Identifier && placeOwning(site.scope, name) === place ? [site] : [],
    );
  }

  /** Whether a name can be bound by an import without hiding anything, or being hidden. */
  private isFree(name: string, module: string | null): boolean {
    return occurrencesOf(this.text, name).every((offset) => {
      const site = siteAt(this.file, offset);
      const own =
        site.parent?.node.kind === NodeKind.ImportAlias ? definitionAtSite(site.parent) : definitionAtSite(site);
      if (own !== null && nameOfDefinition(own) === name)
        return own.kind === DefinitionKind.Import && own.detail.asName === null && module === name;
      return site.node.kind !== NodeKind.Name || (module !== null && moduleAt(site) === module);
    });
  }

  /** How code here can write a module in full, and the import that it takes. */
  private reference(module: string): { readonly spelling: string; readonly imported: string } {
    if (this.isFree(topLevelOf(module), topLevelOf(module))) return { spelling: module, imported: module };
    const alias = new FreshNames(this.text).take(`${lastPartOf(module)}_module`);
    return { spelling: alias, imported: `${module} as ${alias}` };
  }

  /** The attributes after a name for as long as each is a submodule of the one before. */
  private chainFrom(root: Site, first: string): { readonly site: Site; readonly module: string }[] {
    const chain = [{ site: root, module: first }];
    for (
      let { site, module } = chain[0];
      site.parent?.node.kind === NodeKind.Attribute && site.parent.node.value === site.node;
    ) {
      [site, module] = [site.parent, `${module}.${site.parent.node.attribute.name}`];
      if (moduleAt(site) !== module) break;
      chain.push({ site, module });
    }
    return chain;
  }

  /** Mends the submodules after a name that stays bound to its module. Gives the imports that they now need. */
  private mendChain(root: Site, first: string): string[] {
    const chain = this.chainFrom(root, first);
    const last = chain[chain.length - 1];
    const [base, target] = [this.after(first), this.after(last.module)];
    if (chain.length === 1 || target === base + last.module.slice(first.length)) return [];
    const isBelow = target.startsWith(`${base}.`);
    const reference = this.reference(target);
    this.edits.add(
      this.file,
      last.site.node,
      isBelow ? sourceOf(this.text, root.node) + target.slice(base.length) : reference.spelling,
    );
    return parentOf(target) === this.after(parentOf(last.module)) && isBelow
      ? []
      : [isBelow && reference.spelling === target ? target : reference.imported];
  }

  private plainImport(site: Site, node: Import): void {
    const needed = new Set<string>();
    const written: string[] = [];
    for (const alias of node.names) {
      const before = alias.name.name;
      const after = this.after(before);
      const definition = site.scope.unit.definitionAt(alias);
      const top = topLevelOf(before);
      if (after === before && this.file.program.resolveModule(top, this.file)?.file?.origin === Origin.StandardLibrary)
        continue;
      if (alias.asName !== null) {
        if (after !== before) this.edits.add(this.file, alias.name, after);
        for (const use of this.usesOf(definition)) for (const each of this.mendChain(use, before)) needed.add(each);
        continue;
      }
      const isExported =
        (definition !== null && this.passedOn.has(definition)) ||
        this.usesOf(definition).some((use) => use.node.kind === NodeKind.Str);
      const reference = this.reference(after);
      if (after !== before) this.edits.add(this.file, alias.name, reference.imported);
      written.push(reference.imported);
      const stillBinds = node.names.some(
        (each) => each.asName === null && topLevelOf(this.after(each.name.name)) === top,
      );
      if (isExported && !stillBinds) needed.add(this.after(top) === top ? top : `${this.after(top)} as ${top}`);
      for (const use of this.usesOf(definition)) {
        if (use.node.kind === NodeKind.Str) continue;
        const { site: last, module } = this.chainFrom(use, top).at(-1) ?? { site: use, module: top };
        const target = this.after(module);
        const own = this.reference(target);
        if (target !== module) this.edits.add(this.file, last.node, own.spelling);
        // Within its package a module is still loaded by whatever loaded it.
        const isLoaded =
          own.spelling === target &&
          topLevelOf(target) === topLevelOf(after) &&
          reference.spelling === after &&
          (module === top || parentOf(target) === this.after(parentOf(module)));
        if (!isLoaded && !this.importsElsewhere(site, target, top))
          needed.add(target === module ? (stillBinds ? "" : top) : own.imported);
      }
    }
    const added = [...needed].filter((each) => each !== "" && !written.includes(each));
    if (added.length > 0)
      this.edits.addAll(this.file, [
        beside(
          this.text,
          node,
          added.map((each) => `import ${each}`),
          true,
        ),
      ]);
  }

  /** Whether some `import` of the same variable will be of this very module. */
  private importsElsewhere({ scope }: Site, target: string, top: string): boolean {
    const definitions = placeOwning(scope, top)?.definitions ?? [];
    return definitions.some(
      (each) =>
        each.kind === DefinitionKind.Import &&
        each.placement === Placement.None &&
        this.after(each.detail.name.name) === target,
    );
  }

  /** The uses of a submodule take its new name, unless that name is taken or the old one is passed on. */
  private renamedAlias(definition: Definition, alias: ImportAlias, name: string): string {
    const { name: before, asName } = alias;
    if (asName !== null) return `${name} as ${asName.name}`;
    if (name === before.name) return name;
    const uses = this.usesOf(definition);
    const isKept =
      this.file.isPackage ||
      this.passedOn.has(definition) ||
      definition.place?.definitions.length !== 1 ||
      uses.some(({ node }) => node.kind === NodeKind.Str) ||
      !this.isFree(name, null);
    if (isKept) return `${name} as ${before.name}`;
    for (const { node } of uses) this.edits.add(this.file, node, name);
    return name;
  }

  private fromImport(site: Site<ImportFrom>): void {
    const { node, scope } = site;
    const source = importedModuleName(this.file, node);
    if (typeof source !== "string" || node.names.length === 0) return;
    const home = this.relocation.packageAfter(this.file);
    const spelled = (module: string) => {
      const isSame = module === source && (node.level === 0 || home === packageOf(this.file));
      return isSame ? writtenModule(node) : node.level === 0 ? module : relativeName(module, home);
    };
    const needed = new Set<string>();
    const targets = new Map<ImportAlias, { from: string; text: string }>();
    for (const alias of node.names) {
      const definition = scope.unit.definitionAt(alias);
      const name = alias.name.name;
      const origins = definition && name !== "*" ? originsOf([definition], nameOfDefinition(definition)) : null;
      const module = origins?.definitions.length === 0 ? origins.modules.at(0)?.name : undefined;
      for (const use of module === undefined || !this.hasSubmodules(module) ? [] : this.usesOf(definition))
        for (const each of this.mendChain(use, module ?? "")) needed.add(each);
      const moved = module === `${source}.${name}` ? this.after(module) : null;
      if (moved === null || definition === null)
        targets.set(alias, { from: spelled(this.after(source)), text: textOfAlias(alias) });
      else
        targets.set(alias, {
          from: parentOf(moved) === "" ? "" : spelled(parentOf(moved)),
          text: this.renamedAlias(definition, alias, lastPartOf(moved)),
        });
    }
    this.edits.addAll(this.file, redirected(site, targets));
    if (needed.size > 0)
      this.edits.addAll(this.file, [
        beside(
          this.text,
          node,
          [...needed].map((each) => `import ${each}`),
          true,
        ),
      ]);
  }

  /** A package has its submodules as names without importing them so, and may use them or list them in `__all__`. */
  private implicitNames(): void {
    const own = this.file.moduleName();
    const { root } = moduleUnit(this.file);
    for (const word of this.relocation.words) {
      const after = this.after(`${own}.${word}`);
      const definitions = root.symbols.get(word)?.definitions ?? [];
      const isImplicit = definitions.every(({ kind }) => kind === DefinitionKind.Submodule);
      if (
        !isImplicit ||
        after === `${this.after(own)}.${word}` ||
        this.file.program.resolveModule(`${own}.${word}`, this.file) === null
      )
        continue;
      const isUsed = mentionsIn(this.file, word).some(({ site }) =>
        site.node.kind === NodeKind.Str
          ? listNameOf(site) === "__all__"
          : site.node.kind === NodeKind.Name && placeOwning(site.scope, word)?.scope === root,
      );
      if (!isUsed && !definitions.some((each) => this.passedOn.has(each))) continue;
      const alias = lastPartOf(after) === word ? word : `${lastPartOf(after)} as ${word}`;
      const from = relativeName(parentOf(after), this.relocation.packageAfter(this.file));
      const last = definitions.at(0)?.node ?? this.file.parsed().module.statements.at(-1);
      if (last !== undefined)
        this.edits.addAll(this.file, [
          beside(this.text, last, [`${from === "" ? "" : `from ${from} `}import ${alias}`], true),
        ]);
    }
  }

  /** All of them if the file moves, or uses a module as an attribute. Otherwise those that name one. */
  private importsAffected(): Site[] {
    const { file, relocation } = this;
    const sites = [...relocation.words]
      .flatMap((word) => occurrencesOf(this.text, word))
      .map((offset) => siteAt(file, offset));
    const isAttribute = ({ node, parent }: Site) =>
      node.kind === NodeKind.Identifier && parent?.node.kind === NodeKind.Attribute;
    if (relocation.pathAfter(file) !== file.path || sites.some(isAttribute)) return importsIn(file);
    return [
      ...new Map(
        sites
          .map(statementAround)
          .filter(({ node }) => isImportStatement(node))
          .map((site) => [site.node, site]),
      ).values(),
    ];
  }

  run(): FileEdits[] {
    for (const site of this.importsAffected()) {
      const { node, parent } = site;
      if (node.kind === NodeKind.Import) this.plainImport(site, node);
      else if (parent !== null && node.kind === NodeKind.ImportFrom) this.fromImport(parent.child(node));
    }
    if (this.file.isPackage) this.implicitNames();
    for (const edit of movedInStrings(this.file, this.relocation)) this.edits.addAll(this.file, [edit]);
    return this.edits.files();
  }
}

/** The imports of modules that a file reaches through another file's variables. */
function importsReachedFrom(file: SourceFile, words: Iterable<string>): Definition[] {
  const reached = new Set<Definition>();
  for (const word of words)
    for (const { definitions, site } of mentionsIn(file, word)) {
      const pending = new Set(definitions);
      for (const each of pending) {
        const isByName = site.node.kind === NodeKind.Name && definitions[0].kind === DefinitionKind.StarImport;
        if (each.scope.unit.file !== file && (each.kind !== DefinitionKind.Submodule || isByName)) reached.add(each);
        for (const source of importSource(each, word).definitions) pending.add(source);
      }
    }
  return [...reached];
}

/** What no edit of Python source can mend. */
function noticesFor(file: SourceFile, relocation: Relocation): string[] {
  const [before, after] = [file.moduleName(), relocation.ownName(file)];
  const manifest = file.program.file(childPath(file.program.projectRoot, "pyproject.toml")).text();
  const holder = file.program.resolveModule(parentOf(after), file);
  const isHidden = before !== after && holder !== null && exportedDefinitions(holder, lastPartOf(after)).length > 0;
  return [
    ...(before !== after && manifest.includes(`"${before}:`)
      ? [`\`pyproject.toml\` names the module \`${before}\``]
      : []),
    ...(isHidden ? [`The package \`${holder.name}\` already has something named \`${lastPartOf(after)}\``] : []),
  ];
}

/** The edits are for the files as they are before the move. */
export function editsForMoves(workspace: Workspace, moves: readonly Move[]): Change {
  const files = workspace.filesToEdit();
  const relocation = new Relocation(files, moves);
  const words = [...relocation.words];
  const affected = files.filter(
    (file) => relocation.pathAfter(file) !== file.path || words.some((word) => file.text().includes(word)),
  );
  const inEach = <R>(chosen: readonly SourceFile[], work: (file: SourceFile) => readonly R[]) =>
    chosen.flatMap((file) => {
      checkCancelled();
      return withProgram(file.program, () => work(file));
    });
  const outermost = moves.map(({ from }) => basename(from).replace(/\.pyi?$/, ""));
  const passedOn = new Set(inEach(affected, (file) => importsReachedFrom(file, outermost)));
  return {
    files: inEach(affected, (file) => new Rewriter(file, relocation, passedOn).run()),
    notices: inEach(
      affected.filter((file) => relocation.pathAfter(file) !== file.path),
      (file) => noticesFor(file, relocation),
    ),
  };
}
