// Names from the standard library's stubs, and the names that exist without being defined.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { type Definition, DefinitionKind } from "../../../binder/model.js";
import { moduleScope } from "../../../binder/units.js";
import { placeOfName } from "../../../binder/values.js";
import { Query, TableQuery } from "../../../db/query.js";
import { Origin, type Program, type SourceFile } from "../../../project/model.js";
import { NodeKind, ParameterKind } from "../../../syntax/ast.js";
import { ANY_NAME } from "../../../syntax/ipython.js";
import { mapUnion, union2 } from "../../../types/algebra/union.js";
import { ANY } from "../../../types/base.js";
import { callableOf, makeParameter, makeSignature } from "../../../types/kinds/callables.js";
import { strLiteral } from "../../../types/kinds/literals.js";
import { isNone, KnownClass, knownClass, knownInstance, noneType } from "../../../types/known-classes.js";
import { found, type Lookup } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { GROWING_LOOKUP } from "../../../types/transform/widen.js";
import { exportPresence, Presence } from "./exports.js";
import { publicSymbol } from "./symbols.js";

/** `sys.platform` and `os.name`, which the settings decide. */
export function configuredConstant({ kind, file }: Identity, name: string): Lookup | null {
  if ((name !== "platform" && name !== "name") || kind !== IdentityKind.Module) return null;
  const platform = file.program.pythonPlatform;
  if (platform === null || file.origin !== Origin.StandardLibrary) return null;
  const dotted = `${file.moduleName()}.${name}`;
  if (dotted === "sys.platform") return found(strLiteral(platform), true, true);
  return dotted === "os.name" ? found(strLiteral(platform === "win32" ? "nt" : "posix"), true, true) : null;
}

const MODULE_ATTRIBUTES = new Set([
  "__name__",
  "__file__",
  "__doc__",
  "__loader__",
  "__package__",
  "__path__",
  "__spec__",
  "__annotations__",
]);

/** How `types.ModuleType` declares an attribute that is also a global of every module. */
export function moduleTypeAttribute(name: string): Type | null {
  if (!MODULE_ATTRIBUTES.has(name)) return null;
  return publicSymbol(knownClass(KnownClass.ModuleType).identity, name)?.type ?? null;
}

function dictOf(key: Type, value: Type): Type {
  return knownInstance(KnownClass.Dict, [key, value]);
}

function hasDocstring(file: SourceFile): boolean {
  const first = moduleScope(file).unit.node.statements[0];
  return first?.kind === NodeKind.ExpressionStatement && first.value.kind === NodeKind.Str;
}

function implicitGlobal(file: SourceFile, name: string): Lookup | null {
  if (name === "__file__" || (name === "__doc__" && hasDocstring(file))) return found(knownInstance(KnownClass.Str));
  if (name === "__debug__") return found(knownInstance(KnownClass.Bool));
  if (name === "__builtins__") return found(ANY);
  if (name === "__warningregistry__") return found(dictOf(ANY, knownInstance(KnownClass.Int)), false);
  if (name === "__annotate__" && file.program.pythonVersion >= 14) {
    const format = makeParameter(ParameterKind.PositionalOnly, "format", knownInstance(KnownClass.Int));
    return found(callableOf([makeSignature([format], dictOf(knownInstance(KnownClass.Str), ANY))]), false);
  }
  const type = moduleTypeAttribute(name);
  // These are `None` only in a file that is run as a script. As `Any`, that can be tested for but need not be.
  if (type !== null && (name === "__spec__" || name === "__package__"))
    return found(mapUnion(type, (member) => (isNone(member) ? ANY : member)));
  return type && found(type);
}

const implicitGlobals = new TableQuery("implicitGlobal", implicitGlobal, GROWING_LOOKUP);

/** A global that the interpreter gives to every module. */
export function implicitGlobalOf(file: SourceFile, name: string): Lookup | null {
  return name.startsWith("__") ? implicitGlobals.get(file, name) : null;
}

/** A name that the interpreter puts into the namespace of every class body. */
export function implicitClassName(program: Program, name: string): Lookup | null {
  if (name === "__qualname__" || name === "__module__") return found(knownInstance(KnownClass.Str));
  if (name === "__doc__") return found(union2(knownInstance(KnownClass.Str), noneType()));
  return name === "__firstlineno__" && program.pythonVersion >= 13 ? found(knownInstance(KnownClass.Int)) : null;
}

function existsOnlyForCheckers(definition: Definition): boolean {
  if (definition.kind !== DefinitionKind.Class && definition.kind !== DefinitionKind.Function) return false;
  return definition.node.decorators.some(({ value }) => {
    const name = value.kind === NodeKind.Attribute ? value.attribute : value;
    return "name" in name && name.name === "type_check_only";
  });
}

/** Leaves out the stub's own helpers, which the real module does not have. */
function providesBuiltin(file: SourceFile | null | undefined, name: string): file is SourceFile {
  const place = file ? placeOfName(moduleScope(file), name) : null;
  if (!file || place === null || place.definitions.some(existsOnlyForCheckers)) return false;
  if (file.origin === Origin.StandardLibrary && name.startsWith("_") && !name.endsWith("__")) return false;
  return exportPresence(file, name) !== Presence.Never;
}

function standardProvider(program: Program, name: string): SourceFile | null {
  const file = program.standardModule("builtins")?.file;
  return providesBuiltin(file, name) ? file : null;
}

function projectProvider(program: Program, name: string): SourceFile | null {
  const file = program.resolveModule("__builtins__", null)?.file;
  return providesBuiltin(file, name) ? file : standardProvider(program, name);
}

const standardProviders = new TableQuery("standardBuiltin", standardProvider, { initial: () => null });
const projectProviders = new TableQuery("projectBuiltin", projectProvider, { initial: () => null });

const notebooks = new Query("isNotebook", (file: SourceFile) => file.isNotebook || file.notebook() !== null);

function notebookProvider(reader: SourceFile, name: string): SourceFile | null {
  // An untitled notebook has no suffix to go by. Asking any other file would make its readers depend on all of its text.
  const stub =
    !/\.pyi?$/.test(reader.path) && notebooks.get(reader) ? reader.program.standardModule("_tyto.ipython")?.file : null;
  return stub && exportPresence(stub, name) !== Presence.Never ? stub : null;
}

/** Whether a notebook's magics bind the name, or it is one of the numbered inputs and outputs, such as `_3`. */
export function isBoundByIPython(file: SourceFile, name: string): boolean {
  const cells = /\.pyi?$/.test(file.path) ? undefined : file.notebook()?.cells;
  if (cells === undefined) return false;
  return (
    /^_i?\d+$/.test(name) ||
    cells.some(({ boundByMagics }) => boundByMagics.includes(name) || boundByMagics.includes(ANY_NAME))
  );
}

/** The stub that defines a builtin. A project's `__builtins__.pyi` comes first, except for installed code. */
export function builtinProvider(reader: SourceFile, name: string): SourceFile | null {
  const isInstalled = reader.origin === Origin.StandardLibrary || reader.origin === Origin.SitePackages;
  return (
    (isInstalled ? standardProviders : projectProviders).get(reader.program, name) ?? notebookProvider(reader, name)
  );
}
