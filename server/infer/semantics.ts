// Gives the type algebra its view of inference. Importing this module is what installs it.

import { installSemantics } from "../types/semantics.js";
import { aliasTypeParameters, aliasValue, newTypeBase } from "./annotations/aliases.js";
import { denotedType } from "./annotations/type-expression.js";
import { boundsOf, defaultOf } from "./annotations/type-variables.js";
import { asCallable, bindSignature, boundSignatures } from "./calls/callables.js";
import { classFlags, classTypeParameters } from "./classes/hierarchy.js";
import { disjointBaseOf } from "./classes/layout.js";
import { metaclassOf } from "./classes/metaclass.js";
import { mroOf } from "./classes/mro.js";
import { functionFlags } from "./functions/definition.js";
import { parameterDefault, signaturesAnswer } from "./functions/signature.js";
import { findLibraryClass } from "./names/library.js";
import { truthinessOf } from "./protocols/truthiness.js";
import { enumMembers } from "./special/enums/members.js";
import { typedDictShape } from "./special/typed-dicts/shape.js";
import { isGradualProtocol } from "./structural/materialized.js";
import { acceptedByMember, isHeldByClass, offeredMember } from "./structural/offered-members.js";
import { hasUnusedParameter, protocolMembers } from "./structural/protocol-members.js";
import { classVariance } from "./structural/variance.js";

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
