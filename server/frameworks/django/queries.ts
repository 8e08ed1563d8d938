// Where the calls of Django's ORM name fields.

import type { Scope } from "../../binder/model.js";
import { sameItems } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import {
  bindsInBody,
  classHit,
  classOfObject,
  displayElements,
  frameworkRules,
  isLibraryClass,
  keywordValue,
  lineageOf,
  type NamePlace,
  type Namespace,
  type TypeOf,
} from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { Role } from "../../project/vocabulary/words.js";
import { type Call, type Expression, type Node, NodeKind, type Str } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../types/base.js";
import { nominalFallback, upperBoundOf } from "../../types/hierarchy.js";
import type { PyClass } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import { calleeIn, isNearMiss, lastName } from "../library.js";
import { isModel } from "./apps.js";
import { fieldNames, Purpose } from "./field-names.js";
import { isDjangoClass } from "./fields.js";
import { partsOfQuery } from "./managers.js";
import { isManager, isQuerySet } from "./query-sets.js";

enum Takes {
  Lookups,
  Columns,
  Strings,
  /** Its keywords make new names, and only the expressions in it name fields. */
  Expressions,
}

function entries(takes: Takes, names: string): (readonly [string, Takes])[] {
  return names.split(" ").flatMap((name) => [[name, takes] as const, [`a${name}`, takes] as const]);
}

const METHODS: ReadonlyMap<string, Takes> = new Map([
  ...entries(Takes.Lookups, "filter exclude get get_or_create update_or_create"),
  ...entries(Takes.Columns, "create update"),
  ...entries(Takes.Strings, "order_by values values_list select_related only defer distinct earliest latest"),
  ...entries(Takes.Expressions, "annotate alias aggregate"),
]);

const SHORTCUTS = new Set(["get_object_or_404", "get_list_or_404", "aget_object_or_404", "aget_list_or_404"]);
const OPTIONS = new Set(["defaults", "create_defaults", "through_defaults", "_connector", "_negated"]);
const ANNOTATING = new Set(["annotate", "alias", "values", "aggregate"]);
const OF_A_FIELD = new Set(["F", "Count", "Sum", "Avg", "Min", "Max"]);

const annotationsIn = new Query(
  "djangoAnnotations",
  (file: SourceFile): readonly string[] => {
    const names: string[] = [];
    const visit = (node: Node): void => {
      if (node.kind === NodeKind.Call && ANNOTATING.has(lastName(node.callee)))
        names.push(...node.keywords.flatMap(({ name }) => name?.name ?? []));
      forEachChild(node, visit);
    };
    visit(file.parsedInFull().module);
    return names;
  },
  { equals: sameItems },
);

/** A query set's type does not follow it through every parameter and manager, so any `annotate` in the project counts. */
function isAnnotated(file: SourceFile, name: string): boolean {
  const users = file.program.vocabulary.filesWith(Role.Keyword, name);
  return [file, ...users].some((each) => annotationsIn.get(each).includes(name));
}

interface Queried {
  readonly model: PyClass;
  /** The names that its rows are known to have been given. */
  readonly added: readonly string[];
  /** Whether nothing can have been added to it: it is one of Django's own managers. */
  readonly isFresh: boolean;
}

function queriedBy(receiver: Type, method: string): Queried | null {
  const [custom, generic] = partsOfQuery(receiver);
  if (generic.kind !== TypeKind.Instance || !(isManager(generic.cls) || isQuerySet(generic.cls))) return null;
  // An override may take anything.
  const owner = classHit(custom?.kind === TypeKind.Instance ? custom : generic, method)?.owner;
  if (owner && !isDjangoClass(owner)) return null;
  const [written, row] = generic.args;
  const model = written?.kind === TypeKind.TypeVar ? upperBoundOf(written) : written;
  if (model?.kind !== TypeKind.Instance || !isModel(model.cls) || row === UNKNOWN) return null;
  const parts = row?.kind === TypeKind.Intersection ? row.positive : NO_TYPES;
  const added = parts.flatMap((part) => (part.kind === TypeKind.Structure ? part.items.map(({ name }) => name) : []));
  return { model: model.cls, added, isFresh: custom === null && isManager(generic.cls) && isDjangoClass(generic.cls) };
}

function namesOfQuery({ model, added, isFresh }: Queried, file: SourceFile): Namespace {
  const fields = fieldNames(model, Purpose.Querying);
  const list = () => [...fields.list(), ...added];
  return {
    lacks: fields.lacks,
    list,
    find: (name) => (added.includes(name) || OPTIONS.has(name) ? {} : fields.find(name)),
    isMistake: (name) => (isFresh ? fields.isMistake(name) : isNearMiss(name, list())) && !isAnnotated(file, name),
  };
}

function placeOf(node: Call | Str, names: Namespace, separator: string | null = "__"): NamePlace {
  return { node, names, rule: "unknown-field", separator };
}

/** The `Q`, `F` and aggregates in an argument. A query inside it is about its own model. */
function placesInExpression(node: Expression, names: Namespace, typeOf: TypeOf): readonly NamePlace[] {
  const inside = (parts: readonly Expression[]) => parts.flatMap((each) => placesInExpression(each, names, typeOf));
  if (node.kind === NodeKind.Binary) return inside([node.left, node.right]);
  if (node.kind === NodeKind.Unary) return inside([node.operand]);
  const made = node.kind === NodeKind.Call ? classOfObject(typeOf(node.callee)) : null;
  if (node.kind !== NodeKind.Call || made === null || !isDjangoClass(made)) return NO_TYPES;
  if (made.name === "FilteredRelation") return NO_TYPES;
  const [first] = node.args;
  const own =
    made.name === "Q"
      ? [placeOf(node, names)]
      : OF_A_FIELD.has(made.name) && first?.kind === NodeKind.Str
        ? [placeOf(first, names)]
        : [];
  return [...own, ...inside([...node.args, ...node.keywords.map(({ value }) => value)])];
}

function placesInQuery(
  node: Call,
  takes: Takes,
  queried: Queried,
  file: SourceFile,
  typeOf: TypeOf,
): readonly NamePlace[] {
  const names = namesOfQuery(queried, file);
  const values = [...node.args, ...node.keywords.map(({ value }) => value)];
  const nested = values.flatMap((each) => placesInExpression(each, names, typeOf));
  if (takes === Takes.Lookups) return [placeOf(node, names), ...nested];
  if (takes === Takes.Columns) return [...placesInWrite(node, queried.model), ...nested];
  const strings = takes === Takes.Strings ? node.args.filter((each) => each.kind === NodeKind.Str) : NO_TYPES;
  return [...strings.map((each) => placeOf(each, names)), ...nested];
}

/** A model with an `__init__` of its own may take anything. */
function placesInWrite(node: Call, model: PyClass): readonly NamePlace[] {
  if (lineageOf(model).some(({ cls }) => !isDjangoClass(cls) && !isLibraryClass(cls) && bindsInBody(cls, "__init__")))
    return NO_TYPES;
  const fields = fieldNames(model, Purpose.Writing);
  return [placeOf(node, { ...fields, find: (name) => (OPTIONS.has(name) ? {} : fields.find(name)) }, null)];
}

function modelOf(type: Type): PyClass | null {
  const cls = type.kind === TypeKind.ClassLiteral ? type.cls : null;
  return cls !== null && frameworkRules(cls) !== null && isModel(cls) ? cls : null;
}

export function namesInDjangoCall(scope: Scope, node: Call, typeOf: TypeOf): readonly NamePlace[] | null {
  const { callee, args } = node;
  const { file } = scope.unit;
  const model = modelOf(typeOf(callee));
  if (model !== null) return placesInWrite(node, model);
  const name = lastName(callee);
  if (SHORTCUTS.has(name) && args.length > 0 && calleeIn(typeOf(callee), "django") !== null) {
    const first = typeOf(args[0]);
    const named = modelOf(first);
    const queried = named === null ? queriedBy(first, "get") : { model: named, added: NO_TYPES, isFresh: false };
    return queried && placesInQuery(node, Takes.Lookups, queried, file, typeOf);
  }
  if (callee.kind !== NodeKind.Attribute) return null;
  if (name === "save" || name === "asave") {
    const saved = nominalFallback(typeOf(callee.value));
    const listed = saved !== null && isModel(saved.cls) ? keywordValue(node, "update_fields") : null;
    const strings = ((listed && displayElements(listed)) ?? NO_TYPES).filter((each) => each.kind === NodeKind.Str);
    return saved === null || strings.length === 0
      ? null
      : strings.map((each) => placeOf(each, fieldNames(saved.cls, Purpose.Writing), null));
  }
  const takes = METHODS.get(name);
  const queried = takes === undefined ? null : queriedBy(typeOf(callee.value), name);
  return takes === undefined || queried === null ? null : placesInQuery(node, takes, queried, file, typeOf);
}
