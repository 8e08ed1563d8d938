// The widest and the narrowest fully static types that a gradual type can stand for.

import type { Type } from "../model.js";

export function topMaterialization(type: Type): Type {
  throw new Error("topMaterialization is not built");
}
export function bottomMaterialization(type: Type): Type {
  throw new Error("bottomMaterialization is not built");
}
