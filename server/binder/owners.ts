// Which variable a `global` or `nonlocal` name stands for.

import { type Place, PlaceFlags, ScopeKind } from "./model.js";
import { moduleScope } from "./units.js";

export function ownerOfNonlocal({ scope, name }: Place): Place | undefined {
  for (let outer = scope.parent; outer !== null; outer = outer.parent) {
    const place = outer.kind === ScopeKind.Function ? outer.symbols.get(name) : undefined;
    if (place !== undefined && place.flags & PlaceFlags.Local) return place;
  }
  return undefined;
}

/** The variable that a place stands for, `global` and `nonlocal` followed. */
export function owningPlace(place: Place): Place | undefined {
  if (place.flags & PlaceFlags.Global) return moduleScope(place.scope.unit.file).symbols.get(place.name);
  return place.flags & PlaceFlags.Nonlocal ? ownerOfNonlocal(place) : place;
}
