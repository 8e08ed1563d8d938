// The metadata in a field's `Annotated[...]`, which its type no longer shows.

import { type Definition, DefinitionKind, type Scope } from "../../binder/model.js";
import { moduleScope } from "../../binder/units.js";
import {
  assignedExpression,
  definitionsAtEnd,
  definitionsReaching,
  Inference,
  inferExpression,
  moduleImportedFrom,
} from "../../infer/index.js";
import { MAX_METADATA_HOPS } from "../../limits.js";
import { Origin, type PythonModule } from "../../project/model.js";
import { type Call, type Expression, NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { lastName } from "../library.js";

type Written<N> = readonly [Scope, N];

/** The expression that an alias stands for, in whichever module it is written. */
function valueOfAlias(definition: Definition | undefined, name: string, hops: number): Written<Expression> | null {
  if (definition === undefined) return null;
  if (definition.kind === DefinitionKind.ImportFrom || definition.kind === DefinitionKind.StarImport) {
    const source = moduleImportedFrom(definition.scope.unit.file, definition.node);
    return exportedAlias(
      source,
      definition.kind === DefinitionKind.ImportFrom ? definition.detail.name.name : name,
      hops + 1,
    );
  }
  const value = definition.kind === DefinitionKind.TypeAlias ? definition.node.value : assignedExpression(definition);
  return value && [definition.scope, value];
}

function exportedAlias(module: PythonModule | null, name: string, hops: number): Written<Expression> | null {
  if (!module?.file || module.file.origin === Origin.StandardLibrary || hops > MAX_METADATA_HOPS) return null;
  return valueOfAlias(definitionsAtEnd(moduleScope(module.file), name).bindings.at(-1), name, hops);
}

function aliasedBy(scope: Scope, node: Expression): Written<Expression> | null {
  const cx = Inference.silent(scope);
  if (node.kind === NodeKind.Name) return valueOfAlias(definitionsReaching(cx, node).at(0), node.name, 0);
  if (node.kind !== NodeKind.Attribute) return null;
  const holder = inferExpression(cx, node.value);
  return holder.kind === TypeKind.Module ? exportedAlias(holder.module, node.attribute.name, 0) : null;
}

/** The calls among the metadata of an annotation as a whole, followed through aliases. */
export function metadataCalls(scope: Scope, node: Expression, hops = 0): readonly Written<Call>[] {
  if (hops > MAX_METADATA_HOPS) return [];
  const aliased = aliasedBy(scope, node);
  if (aliased !== null) return metadataCalls(aliased[0], aliased[1], hops + 1);
  if (node.kind !== NodeKind.Subscript) return [];
  if (lastName(node.value) !== "Annotated" || node.index.kind !== NodeKind.Tuple)
    return metadataCalls(scope, node.value, hops + 1);
  const [inner, ...metadata] = node.index.elements;
  const calls = metadata.flatMap((each): Written<Call>[] => {
    const [home, value] = aliasedBy(scope, each) ?? [scope, each];
    return value.kind === NodeKind.Call ? [[home, value]] : [];
  });
  return inner === undefined ? [] : [...metadataCalls(scope, inner, hops + 1), ...calls];
}

const EARLY_VALIDATORS: readonly string[] = [
  "BeforeValidator",
  "PlainValidator",
  "WrapValidator",
  "SkipValidation",
  "Json",
];

/** Whether any part of an annotation has a validator that sees the input before its type is checked. */
export function hasEarlyMetadata(scope: Scope, annotation: Expression): boolean {
  const seen = new Set<Expression>();
  const visit = (home: Scope, node: Expression): boolean => {
    if (seen.has(node)) return false;
    seen.add(node);
    if (EARLY_VALIDATORS.includes(lastName(node.kind === NodeKind.Call ? node.callee : node))) return true;
    if (node.kind === NodeKind.Subscript) return visit(home, node.value) || visit(home, node.index);
    if (node.kind === NodeKind.Binary) return visit(home, node.left) || visit(home, node.right);
    if (node.kind === NodeKind.Tuple) return node.elements.some((each) => visit(home, each));
    const aliased = aliasedBy(home, node);
    return aliased !== null && visit(aliased[0], aliased[1]);
  };
  return visit(scope, annotation);
}
