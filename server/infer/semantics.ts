// Gives the type algebra its view of inference. Importing this module is what installs it.

import { installSemantics } from "../types/semantics.js";
import { findLibraryClass } from "./code/names/library.js";
import { aliasTypeParameters, aliasValue } from "./declared/annotations/aliases.js";
import { denotedType } from "./declared/annotations/denotation.js";
import { newTypeBase } from "./declared/annotations/new-types.js";
import { boundsOf, defaultOf } from "./declared/annotations/variables/limits.js";
import { classFlags, classTypeParameters } from "./declared/classes/hierarchy.js";
import { disjointBaseOf } from "./declared/classes/layout.js";
import { metaclassOf } from "./declared/classes/metaclass.js";
import { mroOf } from "./declared/classes/mro.js";
import { functionFlags } from "./declared/functions/definition.js";
import { parameterDefault, signaturesAnswer } from "./declared/functions/signature.js";
import { asCallable } from "./values/calls/callables.js";
import { bindSignature, boundSignatures } from "./values/calls/receivers.js";
import { truthinessOf } from "./values/protocols/truthiness.js";
import { enumMembers } from "./values/special/enums/members.js";
import { typedDictShape } from "./values/special/typed-dicts/shape.js";
import { isGradualProtocol } from "./values/structural/materialized.js";
import { acceptedByMember, isHeldByClass, offeredMember } from "./values/structural/offered-members.js";
import { hasUnusedParameter, protocolMembers } from "./values/structural/protocol-members.js";
import { classVariance } from "./values/structural/variance.js";

installSemantics({
  libraryClass: findLibraryClass,
  classTypeParameters,
  mro: mroOf,
  classFlags,
  metaclassOf,
  disjointBaseOf,
  classVariance,
  enumNames(cls) {
    const members = enumMembers(cls);
    return members?.isExhaustive ? [...members.values.keys()] : null;
  },
  typedDictShape,
  protocolMembers,
  member: offeredMember,
  isHeldByClass,
  isGradualProtocol,
  hasUnusedParameter,
  acceptedByMember,
  signaturesAnswer,
  functionFlags,
  boundSignatures,
  bindSignature,
  parameterDefault,
  asCallable,
  truthiness: truthinessOf,
  boundsOf,
  defaultOf,
  aliasTypeParameters,
  aliasValue,
  newTypeBase,
  denotedType,
});
