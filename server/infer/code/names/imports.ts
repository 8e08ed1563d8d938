// Import statements.

import { firstComponent } from "../../../binder/build/definitions.js";
import {
  type Definition,
  DefinitionKind,
  type ImportDefinition,
  type ImportFromDefinition,
  ScopeKind,
} from "../../../binder/model.js";
import { moduleScope } from "../../../binder/units.js";
import { valueAt } from "../../../binder/values.js";
import { Origin, type PythonModule, RelativeImportProblem } from "../../../project/model.js";
import { type Import, type ImportAlias, type ImportFrom, NodeKind, type Span } from "../../../syntax/ast.js";
import { ANY, NEVER, TypeKind, UNKNOWN } from "../../../types/base.js";
import { moduleType } from "../../../types/kinds/values.js";
import { found, type Lookup, orElse, Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { checkDeprecated } from "../../declared/functions/deprecation.js";
import { importedModuleName, moduleImportedFrom } from "../../declared/imported-modules.js";
import type { Inference } from "../../machinery/context.js";
import { CallStatus } from "../../values/calls/outcome.js";
import { typeOfValue } from "../flow/evaluate.js";
import { isAlwaysUnset } from "../flow/sources.js";
import { bindName } from "../statements/assignments.js";
import { checkDefinition } from "../statements/definitions.js";
import { exportedSymbol } from "./exports.js";
import { definedModuleMember, moduleGetattrCall, submoduleOf } from "./modules.js";
import { isImport } from "./symbols.js";

function reportMissingModule(cx: Inference, span: Span, name: string): void {
  if (name === "" || cx.file.settings().allowsUnresolvedImport(name)) return;
  const { program } = cx.file;
  cx.report("import-not-found", span, `The module \`${name}\` cannot be found`).info(() =>
    program.explainUnresolved(name),
  );
}

function inferModuleImport(cx: Inference, { name, asName }: ImportAlias): Type {
  const { file } = cx;
  if (file.settings().replacesImportWithAny(name.name)) return ANY;
  const module = file.program.resolveModule(name.name, file);
  if (module === null) reportMissingModule(cx, name, name.name);
  const bound =
    module === null || asName !== null ? module : file.program.resolveModule(firstComponent(name.name), file);
  return bound === null ? UNKNOWN : moduleType(bound, file);
}

/** What `from module import name` finds, short of the module's `__getattr__`. */
function importedMember(definition: ImportFromDefinition, module: PythonModule): Lookup | null {
  const { file } = definition.scope.unit;
  const { name } = definition.detail.name;
  if (module.file === file && definition.scope.kind === ScopeKind.Module) {
    // A module that imports from itself is not finished yet, and has only what it has bound so far.
    const earlier = definition.scope.symbols.get(name);
    const value = earlier && valueAt(earlier, definition.before);
    const submodule = submoduleOf(module, name, file);
    if (value === undefined || isAlwaysUnset(value)) return submodule;
    return submodule ?? found(typeOfValue(value, NEVER));
  }
  const member = definedModuleMember(moduleType(module, file), name);
  return member?.isDefinite ? member : orElse(member, submoduleOf(module, name, file));
}

/** The qualifiers that an imported name brings along. Any other binding has none. */
export function importedQualifiers(definition: Definition, name: string): Qualifiers {
  if (definition.kind !== DefinitionKind.ImportFrom && definition.kind !== DefinitionKind.StarImport)
    return Qualifiers.None;
  const { file } = definition.scope.unit;
  const source = moduleImportedFrom(file, definition.node)?.file;
  if (!source || source === file) return Qualifiers.None;
  const imported = exportedSymbol(
    source,
    definition.kind === DefinitionKind.ImportFrom ? definition.detail.name.name : name,
  );
  return (imported?.qualifiers ?? Qualifiers.None) & Qualifiers.Final;
}

function reportMissingMember(cx: Inference, module: PythonModule, { name }: ImportAlias): void {
  if (name.name === "" || cx.file.settings().allowsUnresolvedImport(`${module.name}.${name.name}`)) return;
  const finding = cx.report(
    "missing-module-member",
    name,
    `The module \`${module.name}\` has no member \`${name.name}\``,
  );
  const { file } = module;
  if (file?.isStub)
    finding.info(() =>
      moduleScope(file).symbols.get(name.name)?.definitions.some(isImport)
        ? "Its stub imports that name for its own use, and does not export it"
        : [],
    );
  if (file?.origin === Origin.StandardLibrary)
    finding.info(`It was looked for in Python 3.${file.program.pythonVersion}, ${file.program.pythonVersionSource}`);
}

function inferMemberImport(cx: Inference, definition: ImportFromDefinition, moduleName: string): Type {
  const { name } = definition.detail;
  const settings = cx.file.settings();
  if (settings.replacesImportWithAny(moduleName)) return ANY;
  const module = cx.file.program.resolveModule(moduleName, cx.file);
  if (module === null) return UNKNOWN;
  const member = importedMember(definition, module);
  if (member !== null) {
    if (member.type.kind === TypeKind.Module && settings.replacesImportWithAny(member.type.module.name)) return ANY;
    if (!member.isDefinite)
      cx.report("possibly-missing-import", name, `The module \`${module.name}\` may lack the member \`${name.name}\``);
    return member.type;
  }
  if (settings.replacesImportWithAny(`${moduleName}.${name.name}`)) return ANY;
  const call = moduleGetattrCall(module, name.name);
  if (call === null) reportMissingMember(cx, module, definition.detail);
  else if (call.status !== CallStatus.Ok)
    cx.report(
      "invalid-module-getattr-call",
      name,
      `The \`__getattr__\` of the module \`${module.name}\` cannot be called with the name \`${name.name}\``,
    );
  return call?.returns ?? UNKNOWN;
}

function importedType(cx: Inference, definition: ImportDefinition | ImportFromDefinition): Type {
  if (definition.kind === DefinitionKind.Import) return inferModuleImport(cx, definition.detail);
  const { file } = cx;
  const moduleName = importedModuleName(file, definition.node);
  if (typeof moduleName !== "string" || definition.kind === DefinitionKind.StarImport) return UNKNOWN;
  if (definition.kind === DefinitionKind.ImportFrom) return inferMemberImport(cx, definition, moduleName);
  const submodule = file.program.resolveModule(`${file.moduleName()}.${definition.place?.name}`, file);
  return submodule === null ? UNKNOWN : moduleType(submodule, file);
}

export function inferImport(cx: Inference, definition: ImportDefinition | ImportFromDefinition): Type {
  const type = importedType(cx, definition);
  const isAnnotated = definition.place?.definitions.some((each) => each.kind === DefinitionKind.Annotated);
  return isAnnotated && definition.kind !== DefinitionKind.Submodule
    ? bindName(cx, definition, definition.target, () => type)
    : type;
}

function checkSourceModule(cx: Inference, node: ImportFrom): void {
  const { file } = cx;
  const name = importedModuleName(file, node);
  const span = node.module ?? node;
  if (typeof name !== "string") {
    const written = ".".repeat(node.level) + (node.module?.name ?? "");
    cx.report("import-not-found", span, `The relative import \`${written}\` cannot be followed`).info(
      name === RelativeImportProblem.TooManyDots
        ? "It has more leading dots than the file has packages around it"
        : "The file lies in no package on the search path",
    );
  } else if (file.program.resolveModule(name, file) === null && !file.settings().replacesImportWithAny(name)) {
    reportMissingModule(cx, span, name);
  }
}

/** Reports what concerns the statement as a whole, and checks each of its definitions. */
export function checkImportStatement(cx: Inference, node: Import | ImportFrom): void {
  if (node.kind === NodeKind.ImportFrom) checkSourceModule(cx, node);
  for (const alias of node.names) {
    const definition = cx.scope.unit.definitionAt(alias);
    if (definition === null) continue;
    const type = checkDefinition(cx, definition);
    if (definition.kind === DefinitionKind.ImportFrom) checkDeprecated(cx, alias.name, type);
  }
}
