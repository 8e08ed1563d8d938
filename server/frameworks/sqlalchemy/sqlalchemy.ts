// SQLAlchemy and SQLModel: mapped classes, and the calls that name their columns.
//
// This folder models what the declarative mapper does to a class. It reads declarations, never a database.

import type { Scope } from "../../binder/model.js";
import {
  bindsInBody,
  calleeAt,
  classMadeAt,
  type Framework,
  frameworkRules,
  hasUnpackedArguments,
  memberDefinitions,
  type NamePlace,
  type Namespace,
  siteOf,
  type TypeOf,
} from "../../infer/index.js";
import { type Call, DETACHED, NodeKind } from "../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../types/base.js";
import { hasClassFlag, unknownInstance } from "../../types/hierarchy.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { ClassFlags, classLiteral } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import { ancestorNamed, callChain, calleeIn, classNamed, isDefinedIn, isMentioned, lastName } from "../library.js";
import {
  attributeNames,
  COLUMN_RULES,
  DECLARATIVE_RULES,
  isDeclarative,
  isMisspelled,
  isTable,
  ownLineage,
  TABLE_RULES,
} from "./mapped.js";

function mappedClass(type: Type | undefined): PyClass | null {
  const cls = type?.kind === TypeKind.ClassLiteral || type?.kind === TypeKind.Instance ? type.cls : null;
  const rules = cls && frameworkRules(cls);
  return rules === DECLARATIVE_RULES || rules === TABLE_RULES ? cls : null;
}

/** `isCertain` says that the call is about this class and no other. */
function keywordsOf(node: Call, cls: PyClass, isCertain: boolean): readonly NamePlace[] {
  const own = attributeNames(cls);
  const isKnown =
    isCertain &&
    !hasClassFlag(cls, ClassFlags.DynamicBase) &&
    !ownLineage(cls).some((each) => bindsInBody(each, "__table__"));
  const names: Namespace = {
    lacks: `The mapped class \`${cls.name}\` has no attribute`,
    list: () => own,
    find: (name) => (own.includes(name) ? { definitions: () => memberDefinitions(unknownInstance(cls), name) } : null),
    isMistake: (name) => (isKnown ? !isMentioned(name) : isMisspelled(cls, name)),
  };
  return [{ node, names, rule: "unknown-field", separator: null }];
}

/** After one of these, `filter_by` is about another class. */
const CHANGES_SUBJECT = /join|^select_from$|^with_entities$/;

function selectedClass(statement: Type): PyClass | null {
  if (
    statement.kind !== TypeKind.Instance ||
    !["sqlalchemy", "sqlmodel"].some((name) => isDefinedIn(statement.cls.identity, name))
  )
    return null;
  const [first] = statement.args;
  return mappedClass(first?.kind === TypeKind.Instance ? (first.tuple?.prefix[0] ?? first) : first);
}

/** The class in the `insert(...)`, `update(...)` or `delete(...)` that starts a chain. */
function writtenClass(node: Call, typeOf: TypeOf): PyClass | null {
  const root = callChain(node).find(
    ({ callee, args }) => args.length === 1 && /^(?:insert|update|delete)$/.test(lastName(callee)),
  );
  return root && calleeIn(typeOf(root.callee), "sqlalchemy") ? mappedClass(typeOf(root.args[0])) : null;
}

function namesIn(_scope: Scope, node: Call, typeOf: TypeOf): readonly NamePlace[] | null {
  const { callee } = node;
  const type = typeOf(callee);
  const made = type.kind === TypeKind.ClassLiteral ? mappedClass(type) : null;
  if (made !== null) {
    const isCustom = ownLineage(made).some((each) => bindsInBody(each, "__init__"));
    // The constructor of a dataclass has a signature of its own.
    const isDataclass = ancestorNamed(made, "sqlalchemy.orm.decl_api", "MappedAsDataclass") !== null;
    return isCustom || isDataclass ? NO_TYPES : keywordsOf(node, made, true);
  }
  if (callee.kind !== NodeKind.Attribute) return null;
  const { name } = callee.attribute;
  if (name !== "filter_by" && name !== "values") return null;
  if (callChain(node).some((each) => CHANGES_SUBJECT.test(lastName(each.callee)))) return null;
  const cls = writtenClass(node, typeOf) ?? (name === "filter_by" ? selectedClass(typeOf(callee.value)) : null);
  return cls && keywordsOf(node, cls, false);
}

function isBaseFactory(callee: Type): boolean {
  return (
    callee.kind === TypeKind.Function &&
    callee.identity.name === "declarative_base" &&
    isDefinedIn(callee.identity, "sqlalchemy")
  );
}

export const SQLALCHEMY: Framework = {
  rulesFor(cls) {
    if (cls.name === "InstrumentedAttribute" && isDefinedIn(cls.identity, "sqlalchemy")) return COLUMN_RULES;
    return isDeclarative(cls) ? DECLARATIVE_RULES : isTable(cls) ? TABLE_RULES : null;
  },
  namesIn,
  passesClass: (callee) =>
    ["declared_attr", "_declared_directive"].includes(calleeIn(callee, "sqlalchemy")?.name ?? ""),
  callResult(cx, node, callee) {
    if (!isBaseFactory(callee) || node.id === DETACHED || hasUnpackedArguments(node)) return null;
    const isPlain = node.keywords.every(({ name }) => name?.name === "metadata" || name?.name === "name");
    return isPlain ? classLiteral(classMadeAt(cx.scope, node, "Base")) : null;
  },
  basesOf(cls) {
    const site = siteOf(cls);
    const base = site && isBaseFactory(calleeAt(site)) ? classNamed("sqlalchemy.orm.decl_api.DeclarativeBase") : null;
    return base && [classLiteral(base)];
  },
};
