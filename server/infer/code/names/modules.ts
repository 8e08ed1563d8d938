// The attributes of module objects.

import { importedSubmodules } from "../../../binder/summaries.js";
import type { PythonModule, SourceFile } from "../../../project/model.js";
import { ANY, UNKNOWN } from "../../../types/base.js";
import { strLiteral } from "../../../types/kinds/literals.js";
import { type ModuleType, moduleType } from "../../../types/kinds/values.js";
import { KnownClass, knownInstance, noneType } from "../../../types/known-classes.js";
import { found, type Lookup, orElse, Qualifiers } from "../../../types/lookup.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { callWithTypes } from "../../values/calls/call.js";
import type { CallResult } from "../../values/calls/outcome.js";
import { lookupMember } from "../../values/members/lookup.js";
import { exportedSymbol } from "./exports.js";

/** Whether or not anything imports it. */
export function submoduleOf(parent: PythonModule, name: string, importer: SourceFile): Lookup | null {
  const module = importer.program.resolveModule(`${parent.name}.${name}`, importer);
  return module && found(moduleType(module, importer));
}

/** The call of the module's own `__getattr__` for a name; null if it has none. */
export function moduleGetattrCall({ file }: PythonModule, name: string): CallResult | null {
  const getattr = file && exportedSymbol(file, "__getattr__");
  return getattr && callWithTypes(getattr.type, [strLiteral(name)]);
}

export function moduleGetattr(module: PythonModule, name: string): Lookup | null {
  const call = moduleGetattrCall(module, name);
  return call && found(call.returns, true, false, Qualifiers.FromGetattr);
}

function attributeOfAnyModule({ file }: PythonModule, name: string): Lookup | null {
  // Typeshed gives `ModuleType` a `__getattr__` for the sake of modules that are not known.
  if (!name.startsWith("__") || name === "__getattr__") return null;
  if (name === "__file__") return found(file === null ? noneType() : knownInstance(KnownClass.Str));
  if (name === "__builtins__") return found(ANY);
  return lookupMember(knownInstance(KnownClass.ModuleType), name, LookupPolicy.NoGetattr);
}

/** Leaves out what the module's `__getattr__` gives. */
export function definedModuleMember({ module, importer }: ModuleType, name: string): Lookup | null {
  if (importer !== null) {
    const imported = importedSubmodules(importer);
    const submodule =
      imported.size > 0 && imported.has(`${module.name}.${name}`) && submoduleOf(module, name, importer);
    if (submodule) return submodule;
  }
  if (module.isCompiled) return found(UNKNOWN);
  const own = module.file === null || name === "__dict__" ? null : exportedSymbol(module.file, name);
  return own?.isDefinite ? own : orElse(own, attributeOfAnyModule(module, name));
}

export function moduleMember(module: ModuleType, name: string): Lookup | null {
  return definedModuleMember(module, name) ?? moduleGetattr(module.module, name);
}
