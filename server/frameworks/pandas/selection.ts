// What a subscript selects from a frame, a series or a grouping, which depends on the kind of the index.

import { derivesFromOneOf, frameworkRules, isCertainly } from "../../infer/index.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { membersOf } from "../../types/kinds/sets.js";
import { knownValue, type ValueBehaviour } from "../../types/kinds/values.js";
import { KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { instanceNamed, isDefinedIn } from "../library.js";

export const FRAME = "pandas.core.frame.DataFrame";
export const SERIES = "pandas.core.series.Series";
const GROUPINGS = "pandas.core.groupby.generic";

/** The class of pandas' source that a value is an instance of; null under pandas-stubs, which say all this themselves. */
export function pandasClassOf(type: Type): string | null {
  if (type.kind !== TypeKind.Instance || type.cls.identity.file.isStub) return null;
  return frameworkRules(type.cls) !== null && isDefinedIn(type.cls.identity, "pandas") ? type.cls.name : null;
}

enum Selects {
  One,
  Many,
  Unknown,
}

const COLLECTIONS = new Set(["list", "slice", "range", "ndarray", "Series", "DataFrame", "Index"]);

function selects(index: Type): Selects {
  if (isCertainly(index, ({ cls }) => derivesFromOneOf(cls, [KnownClass.Str, KnownClass.Int]))) return Selects.One;
  const isCollection = (each: Type) => each.kind === TypeKind.Instance && COLLECTIONS.has(each.cls.name);
  return membersOf(index).every(isCollection) ? Selects.Many : Selects.Unknown;
}

function pick(index: Type, one: string | null, many: string): Type {
  const kind = selects(index);
  const name = kind === Selects.Many ? many : kind === Selects.One ? one : null;
  return name === null ? UNKNOWN : instanceNamed(name);
}

/** Its types are pandas' own indexer, and the frame or series that it belongs to. */
const INDEXER: ValueBehaviour = {
  name: "pandas-indexer",
  fallback: ({ types: [indexer] }) => indexer,
  display: ({ types: [indexer] }) => [indexer],
  isRefinement: true,
};

export function indexerOf(indexer: Type, owner: Type): Type {
  return knownValue(INDEXER, [indexer, owner]);
}

function located([indexer, owner]: readonly Type[], index: Type): Type {
  if (pandasClassOf(owner) === "Series") return pick(index, null, SERIES);
  const pair = index.kind === TypeKind.Instance ? index.tuple?.prefix : undefined;
  const [rows, columns] = pair?.length === 2 ? pair.map(selects) : [selects(index), Selects.Many];
  // One label may stand for many rows, and one position never does.
  const isByPosition = indexer.kind === TypeKind.Instance && indexer.cls.name === "_iLocIndexer";
  if (rows === Selects.One) return isByPosition && columns === Selects.Many ? instanceNamed(SERIES) : UNKNOWN;
  if (rows === Selects.Unknown || columns === Selects.Unknown) return UNKNOWN;
  return instanceNamed(columns === Selects.One ? SERIES : FRAME);
}

export function selectedItem(container: Type, index: Type): Type | null {
  if (container.kind === TypeKind.KnownValue)
    return container.behaviour === INDEXER ? located(container.types, index) : null;
  switch (pandasClassOf(container)) {
    case "DataFrame":
      return pick(index, SERIES, FRAME);
    case "Series":
      return pick(index, null, SERIES);
    case "DataFrameGroupBy":
      return pick(index, `${GROUPINGS}.SeriesGroupBy`, `${GROUPINGS}.DataFrameGroupBy`);
    default:
      return null;
  }
}
