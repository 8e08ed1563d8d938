// The checks on a scope's names as a whole: `global` statements, `Final` without a value.

import { type AnnotatedDefinition, DefinitionKind, type Place, type Scope, ScopeKind } from "../../binder/model.js";
import { attributesAssignedIn, identityOfDefinition, moduleScope } from "../../binder/units.js";
import { placeOfName } from "../../binder/values.js";
import { TableQuery } from "../../db/query.js";
import {
  checkNotCyclic,
  conflictingImplicitGlobal,
  declaredBy,
  type Inference,
  implicitGlobalOf,
  isBinding,
  isDefinitionReachable,
  isRecursiveAlias,
  reachableDefinitions,
  synthesizedMember,
} from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { quoted } from "../../types/display/display.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity } from "../../types/kinds/classes.js";
import { Qualifiers } from "../../types/lookup.js";

const definedGlobals = new TableQuery("isDefinedGlobal", (file: SourceFile, name: string): boolean => {
  const place = placeOfName(moduleScope(file), name);
  if (place !== null && (place.definitions.length > 0 || reachableDefinitions(place).length > 0)) return true;
  return implicitGlobalOf(file, name) !== null;
});

function checkGlobalStatements(cx: Inference, scope: Scope): void {
  for (const name of scope.globals) {
    if (name.name === "" || definedGlobals.get(cx.file, name.name)) continue;
    cx.report("unresolved-global", name, `The module neither declares nor assigns \`${name.name}\``).help(
      `Declare it at the top level, as in \`${name.name}: int\``,
    );
  }
}

/** Whether instances get the attribute when they are made, or the class only describes it. */
function isInitializedElsewhere(scope: Scope, name: string): boolean {
  const cls = classWithIdentity(scope.identity);
  if (hasClassFlag(cls, ClassFlags.Protocol | ClassFlags.TypedDict | ClassFlags.NamedTuple)) return true;
  if (synthesizedMember(cls, "__dataclass_fields__") !== null) return true;
  return ["__init__", "__post_init__"].some((method) =>
    scope.symbols
      .get(method)
      ?.definitions.some(
        (each) => each.kind === DefinitionKind.Function && attributesAssignedIn(each.detail).includes(name),
      ),
  );
}

function checkFinalValue(cx: Inference, { scope, node }: AnnotatedDefinition, place: Place): void {
  if (place.definitions.some((each) => isBinding(each) && isDefinitionReachable(each))) return;
  if (scope.kind === ScopeKind.Class && isInitializedElsewhere(scope, place.name)) return;
  const finding = cx.report("final-without-value", node, `\`${place.name}\` is \`Final\`, but never gets a value`);
  if (scope.kind === ScopeKind.Class) finding.help("Assign it here, or in `__init__`");
}

function checkAnnotatedName(cx: Inference, definition: AnnotatedDefinition, place: Place): void {
  const { type, qualifiers } = declaredBy(definition);
  if (qualifiers & Qualifiers.Final) checkFinalValue(cx, definition, place);
  const implicit = type && conflictingImplicitGlobal(definition, type);
  if (type === null || implicit === null) return;
  cx.report(
    "invalid-declaration",
    definition.target,
    () =>
      `\`${place.name}\` cannot be declared as ${quoted(type, implicit)}: every module has it as ${quoted(implicit, type)}`,
  );
}

export function checkScopeNames(cx: Inference, scope: Scope): void {
  checkGlobalStatements(cx, scope);
  for (const definition of scope.definitions) {
    if (definition.kind === DefinitionKind.Annotated && definition.place?.parent === null)
      checkAnnotatedName(cx, definition, definition.place);
    if (scope.kind !== ScopeKind.Function && isRecursiveAlias(definition))
      checkNotCyclic(cx, identityOfDefinition(definition), definition.target);
  }
}
