// What a module offers for import, told from its syntax alone.

import { staticOutcome } from "../../binder/build/static-tests.js";
import { Query } from "../../db/query.js";
import { importedModuleName } from "../../infer/index.js";
import { MAX_REEXPORTS } from "../../limits.js";
import type { SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { type Call, type Expression, type If, type ImportFrom, NodeKind, type Statement } from "../../syntax/ast.js";
import { decoratorNames, kindOfVariable } from "../cursor/kinds.js";
import { finalName } from "../cursor/site.js";
import type { SymbolKind } from "../model.js";
import { assignedTargets } from "../navigation/outline.js";

/** One object per definition, however many modules pass it on. */
export interface Exported {
  readonly kind: SymbolKind;
  readonly isDeprecated: boolean;
}

interface Imported {
  readonly module: string;
  readonly name: string;
  /** Whether the way that it is imported says that it is meant for others. */
  readonly isPassedOn: boolean;
}

class Summary {
  readonly defined = new Map<string, Exported>();
  readonly imported = new Map<string, Imported>();
  readonly stars: string[] = [];
  listed: Set<string> | null = null;
  /** `__all__` also takes in other lists, which are taken to be those of the star imports. */
  isListOpen = false;

  constructor(
    private readonly file: SourceFile,
    /** What it has under `TYPE_CHECKING` is there when it runs too: it is a stub, or loads its names on demand. */
    private readonly keepsItsWord: boolean,
  ) {}

  block(statements: readonly Statement[]): void {
    for (const node of statements) this.statement(node);
  }

  private statement(node: Statement): void {
    if (node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef) {
      const decorators = decoratorNames(node);
      const isDeprecated = decorators.includes("deprecated") && !decorators.includes("overload");
      if (!decorators.includes("type_check_only"))
        this.defined.set(node.name.name, {
          kind: node.kind === NodeKind.ClassDef ? "class" : "function",
          isDeprecated,
        });
    } else if (node.kind === NodeKind.TypeAlias)
      this.defined.set(node.name.name, { kind: "typeAlias", isDeprecated: false });
    else if (node.kind === NodeKind.ImportFrom) this.importFrom(node);
    else if (node.kind === NodeKind.If) this.branches(node);
    else if (node.kind === NodeKind.Try)
      this.block([...node.body, ...node.handlers.flatMap(({ body }) => body), ...node.orElse]);
    else if (node.kind === NodeKind.With) this.block(node.body);
    else if (node.kind === NodeKind.AugmentedAssign && finalName(node.target) === "__all__") this.list(node.value);
    else if (node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Call)
      this.listMethod(node.value);
    else if (node.kind === NodeKind.Assign || node.kind === NodeKind.AnnotatedAssign) {
      for (const target of assignedTargets(node)) {
        if (target.kind !== NodeKind.Name) continue;
        if (target.name === "__all__" && node.value !== null) this.list(node.value);
        else if (!this.defined.has(target.name))
          this.defined.set(target.name, { kind: kindOfVariable(target.name, false), isDeprecated: false });
      }
    }
  }

  private branches({ clauses }: If): void {
    for (const { test, body } of clauses) {
      const isScript = test?.kind === NodeKind.Compare && finalName(test.left) === "__name__";
      const isForCheckers = !this.keepsItsWord && test !== null && finalName(test) === "TYPE_CHECKING";
      const outcome = test === null ? true : isScript || isForCheckers ? false : staticOutcome(this.file, test);
      if (outcome !== false) this.block(body);
      if (outcome === true) return;
    }
  }

  private importFrom(node: ImportFrom): void {
    const { file } = this;
    const module = importedModuleName(file, node);
    if (typeof module !== "string") return;
    const isOwnPackage = file.isPackage && !file.isStub && topLevelOf(module) === topLevelOf(file.moduleName());
    for (const { name, asName } of node.names) {
      if (name.name === "*") this.stars.push(module);
      else
        this.imported.set((asName ?? name).name, {
          module,
          name: name.name,
          isPassedOn: isOwnPackage || asName?.name === name.name,
        });
    }
  }

  private list(node: Expression): void {
    this.listed ??= new Set();
    if (node.kind === NodeKind.Str) this.listed.add(node.value);
    else if (node.kind === NodeKind.List || node.kind === NodeKind.Tuple)
      for (const each of node.elements) this.list(each);
    else if (node.kind === NodeKind.Binary) for (const each of [node.left, node.right]) this.list(each);
    else this.isListOpen = true;
  }

  private listMethod({ callee, args: [argument] }: Call): void {
    if (callee.kind !== NodeKind.Attribute || finalName(callee.value) !== "__all__" || argument === undefined) return;
    if (callee.attribute.name !== "remove") this.list(argument);
    else if (argument.kind === NodeKind.Str) this.listed?.delete(argument.value);
  }
}

const summaries = new Query("exportSummary", (file: SourceFile) => {
  const stored = file.program.remember("exports", file, (module, text) => {
    const loadsOnDemand = /^\s*(?:def )?__getattr__\b(?!\(\s*(?:self|cls))|sys\.modules\[__name__\] *=/m.test(text);
    const summary = new Summary(file, file.isStub || loadsOnDemand);
    summary.block(module.statements);
    const { defined, imported, stars, listed, isListOpen } = summary;
    return { defined: [...defined], imported: [...imported], stars, listed: listed && [...listed], isListOpen };
  });
  const { defined, imported, listed } = stored;
  return { ...stored, defined: new Map(defined), imported: new Map(imported), listed: listed && new Set(listed) };
});

function resolve(file: SourceFile, name: string, hops: number): Exported | null {
  const { defined, imported, stars } = summaries.get(file);
  const own = defined.get(name);
  if (own !== undefined || hops > MAX_REEXPORTS) return own ?? null;
  const explicit = imported.get(name);
  for (const module of explicit === undefined ? stars : [explicit.module]) {
    const source = file.program.resolveModule(module, file)?.file;
    const found = source && source !== file ? resolve(source, explicit?.name ?? name, hops + 1) : null;
    if (found !== null) return found;
  }
  return null;
}

type Exports = ReadonlyMap<string, Exported>;

const NO_EXPORTS: Exports = new Map();

function findExports(file: SourceFile): Exports {
  const { defined, imported, stars, listed, isListOpen } = summaries.get(file);
  const exports = new Map<string, Exported>();
  for (const module of listed === null || isListOpen ? stars : []) {
    const source = file.program.resolveModule(module, file)?.file;
    for (const [name, exported] of source ? publicNames(source) : NO_EXPORTS) exports.set(name, exported);
  }
  const passedOn = [...imported].flatMap(([name, { isPassedOn }]) => (isPassedOn ? [name] : []));
  const unlisted = listed === null || (isListOpen && listed.size === 0) ? [...defined.keys(), ...passedOn] : [];
  for (const name of [...(listed ?? []), ...unlisted.filter((each) => !each.startsWith("_"))]) {
    const exported = resolve(file, name, 0);
    if (exported !== null) exports.set(name, exported);
  }
  return exports;
}

const exportsOfFile = new Query("publicNames", findExports, {
  initial: () => NO_EXPORTS,
  settled: (before, after) => before.size === after.size,
});

export function isDefinedIn(file: SourceFile, name: string): boolean {
  return summaries.get(file).defined.has(name);
}

/** Honours `__all__` and privacy. */
export function publicNames(file: SourceFile): Exports {
  return exportsOfFile.get(file);
}
