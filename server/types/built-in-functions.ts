// The functions of the standard library that are written in C.

import { IdentityKind } from "../binder/identity.js";
import { Origin } from "../project/model.js";
import type { FunctionType } from "./kinds/callables.js";

/** Besides the modules whose names start with an underscore. */
const COMPILED_MODULES = new Set(
  "binascii builtins cmath fcntl gc marshal math select sys time unicodedata zlib".split(" "),
);

/** A function that is written in C is no descriptor: `digest = hashlib.sha256` in a class body takes no `self`. */
export function isBuiltInFunction({ identity }: FunctionType): boolean {
  if (identity.parent?.kind !== IdentityKind.Module || identity.file.origin !== Origin.StandardLibrary) return false;
  const module = identity.file.moduleName();
  return module.startsWith("_") || COMPILED_MODULES.has(module);
}
