// The names of classes whose decorators are declared to return some `type[C]`.

import { type Definition, DefinitionKind } from "../../../binder/model.js";
import { moduleScope } from "../../../binder/units.js";
import { TableQuery } from "../../../db/query.js";
import type { SourceFile } from "../../../project/model.js";
import { type Attribute, type Name, NodeKind } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { classObjectOf } from "../../../types/kinds/classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { moduleImportedFrom } from "../imported-modules.js";

function isClassStatement(definition: Definition): boolean {
  if (definition.kind !== DefinitionKind.ImportFrom) return definition.kind === DefinitionKind.Class;
  const source = moduleImportedFrom(definition.scope.unit.file, definition.node)?.file;
  return source ? exportedClasses.get(source, definition.detail.name.name) : false;
}

const exportedClasses = new TableQuery(
  "isExportedClassStatement",
  (file: SourceFile, name: string): boolean => {
    const root = moduleScope(file);
    return ask.definitionsAtEnd(root, name).bindings.some((each) => {
      const source = each.kind === DefinitionKind.StarImport ? moduleImportedFrom(file, each.node)?.file : null;
      return source ? exportedClasses.get(source, name) : isClassStatement(each);
    });
  },
  { initial: () => false },
);

function namesClassStatement(cx: Inference, node: Name | Attribute): boolean {
  if (node.kind === NodeKind.Name) return ask.definitionsReaching(cx, node).some(isClassStatement);
  const owner = ask.inferExpression(cx.trial(), node.value);
  const file = owner.kind === TypeKind.Module ? owner.module.file : null;
  return file ? exportedClasses.get(file, node.attribute.name) : false;
}

/**
 * A variable of type `type[C]` is no type, since it may hold any of many classes. A `class` statement makes just one,
 * so its name is a type: all that its decorator says about the instances. Null for any other name.
 */
export function decoratedClassNamed(cx: Inference, node: Name | Attribute, value: Type): Type | null {
  if (value.kind !== TypeKind.SubclassOf || value.instance.kind !== TypeKind.Instance) return null;
  return namesClassStatement(cx, node) ? classObjectOf(value.instance) : null;
}
