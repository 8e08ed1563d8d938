// pandas: the types that its source leaves out.
//
// This folder types subscripts, accessors and groupings. It knows nothing of a frame's columns.

import {
  type ClassRules,
  candidateMemberNames,
  type Framework,
  type Inference,
  LookupPolicy,
  lookupMember,
} from "../../infer/index.js";
import { slipsOf } from "../../project/vocabulary/slips.js";
import type { Call } from "../../syntax/ast.js";
import { intersect } from "../../types/algebra/intersection.js";
import { asPossible } from "../../types/algebra/provenance.js";
import { union2 } from "../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { callableOf, gradualSignature } from "../../types/kinds/callables.js";
import type { Instance } from "../../types/kinds/classes.js";
import { homogeneousTuple } from "../../types/kinds/classes.js";
import { KnownClass, knownInstance } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { instanceNamed, isCalled, isDefinedIn } from "../library.js";
import { FRAME, indexerOf, pandasClassOf, SERIES, selectedItem } from "./selection.js";

const ACCESSORS: ReadonlyMap<string, string> = new Map([
  ["str", "pandas.core.strings.accessor.StringMethods"],
  ["dt", "pandas.core.indexes.accessors.CombinedDatetimelikeProperties"],
  ["plot", "pandas.plotting.PlotAccessor"],
]);

/** `dt` is given the members of whichever of these the series holds. */
const DELEGATES = ["DatetimeArray", "TimedeltaArray", "PeriodArray"].map((name) => `pandas.arrays.${name}`);

function delegatedNames(): readonly string[] {
  return DELEGATES.flatMap((name) => candidateMemberNames(instanceNamed(name))).filter((name) => !name.startsWith("_"));
}

/** Any name may be a column's. But a column is not called, and methods that other packages add are no near misses. */
const rejects: ClassRules["rejects"] = (instance, node, scope) => {
  const members = new Set(candidateMemberNames(instance));
  const { name } = node.attribute;
  const siblings = [`${name}s`, name.replace(/s$/, "")];
  return isCalled(node, scope) && [...slipsOf(name), ...siblings].some((each) => members.has(each));
};

const DATA_RULES: ClassRules = {
  instanceMember(instance, name, ordinary) {
    if (ordinary === null || instance.cls.identity.file.isStub) return null;
    if (name === "loc" || name === "iloc") return indexerOf(ordinary.type, instance);
    const accessor = ACCESSORS.get(name);
    return accessor === undefined || ordinary.isDeclared ? null : instanceNamed(accessor);
  },
  rejects,
};

const DATE_RULES: ClassRules = {
  instanceMember(_instance, name, ordinary) {
    if (ordinary !== null) return null;
    const member = DELEGATES.map((each) => lookupMember(instanceNamed(each), name, LookupPolicy.NoGetattr)).find(
      (each) => each !== null,
    );
    if (member === undefined) return null;
    if (member.type.kind === TypeKind.BoundMethod) return callableOf([gradualSignature(instanceNamed(SERIES))]);
    return /^(?:tz|unit|freq|dtype)$/.test(name) ? UNKNOWN : instanceNamed(SERIES);
  },
  memberNames: delegatedNames,
};

const RULES: ReadonlyMap<string, ClassRules> = new Map([
  ["DataFrame", DATA_RULES],
  ["Series", DATA_RULES],
  ["DataFrameGroupBy", { rejects }],
  ["SeriesGroupBy", { rejects }],
  ["StringMethods", {}],
  ["CombinedDatetimelikeProperties", DATE_RULES],
]);

const REDUCTIONS = new Set(
  "sum mean median min max count first last prod std var sem nunique any all agg aggregate".split(" "),
);

function eitherShape(): Type {
  return asPossible(union2(instanceNamed(SERIES), instanceNamed(FRAME)));
}

/** With `expand` or several groups these give a frame. */
const SPREADING = new Set(["split", "rsplit", "partition", "rpartition", "extract", "extractall", "get_dummies"]);

function methodResult(receiver: Instance, name: string, ordinary: Type): Type | null {
  const kind = pandasClassOf(receiver);
  if (kind === null) return null;
  // The fields of the rows are the frame's columns.
  if (name === "itertuples") return knownInstance(KnownClass.Iterator, [intersect(homogeneousTuple(UNKNOWN), UNKNOWN)]);
  if (ordinary.kind !== TypeKind.Dynamic) return null;
  if (kind === "StringMethods")
    return name === "cat" ? null : SPREADING.has(name) ? eitherShape() : instanceNamed(SERIES);
  if (!kind.endsWith("GroupBy") || !REDUCTIONS.has(name)) return null;
  return kind === "DataFrameGroupBy" ? instanceNamed(FRAME) : eitherShape();
}

function callResult(_cx: Inference, _node: Call, callee: Type, ordinary: Type): Type | null {
  if (callee.kind !== TypeKind.BoundMethod || callee.receiver.kind !== TypeKind.Instance) return null;
  const result = methodResult(callee.receiver, callee.method.identity.name, ordinary);
  // Which member of such a union comes back depends on the data, which the caller knows.
  const isOpen = result === null && ordinary.kind === TypeKind.Union && pandasClassOf(callee.receiver) !== null;
  return isOpen ? asPossible(ordinary) : result;
}

export const PANDAS: Framework = {
  rulesFor: ({ name, identity }) =>
    (RULES.has(name) && isDefinedIn(identity, "pandas") ? RULES.get(name) : null) ?? null,
  itemResult: selectedItem,
  callResult,
};
