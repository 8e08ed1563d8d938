// A module's variables that are set to a constant, such as `DEBUG = False`. They exist to be changed, by hand or from
// outside, so the code behind them is live.

import { DefinitionKind, PlaceFlags, Placement, type Scope, ScopeKind } from "../../../binder/model.js";
import { moduleScope } from "../../../binder/units.js";
import { TableQuery } from "../../../db/query.js";
import { isLibrary } from "../../../project/files/source-file.js";
import type { SourceFile } from "../../../project/model.js";
import { type Expression, NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { moduleImportedFrom } from "../../declared/imported-modules.js";
import { Inference } from "../../machinery/context.js";
import { isLenient } from "../../machinery/evidence.js";
import { inferExpression } from "../expressions/expression.js";

const CONSTANTS: readonly NodeKind[] = [NodeKind.Bool, NodeKind.None, NodeKind.Int, NodeKind.Str];

const switches: TableQuery<SourceFile, string, boolean> = new TableQuery(
  "isSwitch",
  (file: SourceFile, name: string): boolean => {
    const definitions = isLibrary(file.origin) ? [] : (moduleScope(file).symbols.get(name)?.definitions ?? []);
    // One that is set under a condition, such as the platform, stands for that condition.
    if (definitions.length !== 1 || definitions[0].placement !== Placement.None || name === "TYPE_CHECKING")
      return false;
    const [only] = definitions;
    if (only.kind === DefinitionKind.Assignment) return CONSTANTS.includes(only.node.value.kind);
    const source = only.kind === DefinitionKind.ImportFrom ? moduleImportedFrom(file, only.node)?.file : null;
    return only.kind === DefinitionKind.ImportFrom && !!source && switches.get(source, only.detail.name.name);
  },
  { initial: () => false },
);

function isLocal(scope: Scope | null, name: string): boolean {
  if (scope === null) return false;
  return ((scope.symbols.get(name)?.flags ?? 0) & PlaceFlags.Local) !== 0 || isLocal(scope.parent, name);
}

/** A module's own top level runs before anything can change its variables. */
export function readsSwitch(scope: Scope, node: Expression): boolean {
  const { file, root } = scope.unit;
  if (!isLenient(file)) return false;
  switch (node.kind) {
    case NodeKind.Name:
      return root.kind !== ScopeKind.Module && !isLocal(scope, node.name) && switches.get(file, node.name);
    case NodeKind.Attribute: {
      const owner = inferExpression(Inference.silent(scope), node.value);
      return (
        owner.kind === TypeKind.Module && !!owner.module.file && switches.get(owner.module.file, node.attribute.name)
      );
    }
    case NodeKind.Unary:
      return readsSwitch(scope, node.operand);
    case NodeKind.Compare:
      return readsSwitch(scope, node.left);
    default:
      return false;
  }
}
