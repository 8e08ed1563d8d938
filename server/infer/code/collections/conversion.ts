// Loops that replace every element of a collection in place, as in `for key in row: row[key] = parse(row[key])`.

import { DefinitionKind, type Scope } from "../../../binder/model.js";
import { type Expression, type For, NodeKind } from "../../../syntax/ast.js";

const POSITION_SOURCES = new Set(["enumerate", "range", "len", "list", "tuple", "sorted"]);
const KEY_VIEWS = new Set(["keys", "items", "copy"]);

/** Whether the iterable is the collection, its keys or items, or its positions. */
function runsOver(iterable: Expression, name: string): boolean {
  if (iterable.kind === NodeKind.Name) return iterable.name === name;
  if (iterable.kind !== NodeKind.Call) return false;
  const { callee, args } = iterable;
  if (callee.kind === NodeKind.Attribute) return KEY_VIEWS.has(callee.attribute.name) && runsOver(callee.value, name);
  return (
    callee.kind === NodeKind.Name && POSITION_SOURCES.has(callee.name) && args.length === 1 && runsOver(args[0], name)
  );
}

function keyOf({ target }: For): Expression | undefined {
  return target.kind === NodeKind.Tuple ? target.elements[0] : target;
}

/** Whether `name[index] = …` stands in a loop whose variable `index` takes each of the collection's keys or positions. */
export function replacesEveryElement(scope: Scope, name: string, index: Expression): boolean {
  if (index.kind !== NodeKind.Name) return false;
  return (scope.symbols.get(index.name)?.definitions ?? []).some(
    (each) =>
      each.kind === DefinitionKind.For &&
      each.target === keyOf(each.node) &&
      each.node.start < index.start &&
      index.end <= each.node.end &&
      runsOver(each.node.iterable, name),
  );
}
