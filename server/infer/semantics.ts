// Gives the type algebra its view of inference. Importing this module is what installs it.

import { installSemantics } from "../types/semantics.js";
import { aliasTypeParameters, aliasValue } from "./annotations/aliases.js";
import { boundsOf, defaultOf } from "./annotations/type-variables.js";
import { classFlags, classTypeParameters, mroOf } from "./classes/hierarchy.js";
import { functionSignatures } from "./functions/signature.js";
import { findLibraryClass } from "./names/symbols.js";

installSemantics({
  libraryClass: findLibraryClass,
  classTypeParameters,
  mro: mroOf,
  classFlags,
  functionSignatures,
  boundsOf,
  defaultOf,
  aliasTypeParameters,
  aliasValue,
});
