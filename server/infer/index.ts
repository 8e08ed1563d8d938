// Inference: the types of definitions and expressions, and the problems found on the way. Everything is computed on
// demand, by queries. It may assume that files are parsed and bound, and knows nothing of rule levels, suppressions,
// editors or particular libraries.
//
// This file is the facade: the layers above import nothing else from the folder. Inside, each tier imports only those
// before it (`machinery`, `declared`, `values`, `code`), and reaches the later ones through `machinery/questions.ts`.

export { inferExpression } from "./code/expressions/expression.js";
export { dependsOnEnvironment } from "./code/expressions/suspicious-tests.js";
export {
  isDefinitionReachable,
  isEndReachable,
  isSpanReachable,
  isStatementReachable,
} from "./code/flow/reachability.js";
export { isAlwaysUnset, isBinding, mayBeUnset, sourcesOf } from "./code/flow/sources.js";
export { conflictingImplicitGlobal, declarationFor, isDeclaration } from "./code/names/declarations.js";
export { dunderAll } from "./code/names/dunder-all.js";
export { exportPresence, Presence } from "./code/names/exports.js";
export { reachableDefinitions, typeParameterNamed } from "./code/names/lazy.js";
export { builtinProvider, implicitGlobalOf } from "./code/names/library.js";
export { definitionsReaching } from "./code/names/load.js";
export { isDefinitelyAssigned } from "./code/names/members.js";
export { definedModuleMember } from "./code/names/modules.js";
export { comesFromOutOfSight, mayBeAnything } from "./code/names/origins.js";
export { seesClass } from "./code/names/resolve.js";
export { bindingsAtEnd, definitionsAtEnd, isImport, publicSymbol } from "./code/names/symbols.js";
export { declaresInstanceAttribute } from "./code/statements/assignments.js";
export { checkUnit } from "./code/statements/check.js";
export { definitionType } from "./code/statements/definitions.js";
export { inferredReturnType, overridableIn } from "./code/statements/inferred-return.js";
export { isStubBody, returnedTypes } from "./code/statements/returns.js";
export { forEachOwnStatement, statementsOf } from "./code/statements/scope-summary.js";
export { checkNotCyclic } from "./declared/annotations/aliases.js";
export { declaredBy } from "./declared/annotations/declarations.js";
export { checkTypeArgumentsGiven, denotedType } from "./declared/annotations/denotation.js";
export { isRecursiveAlias } from "./declared/annotations/recursive-aliases.js";
export { isDottedName } from "./declared/annotations/type-expression.js";
export { genericBaseOf } from "./declared/annotations/type-variables.js";
export {
  defaultOrderProblem,
  misplacedInDefault,
  reportShadowed,
  shadowedBy,
} from "./declared/annotations/variables/checks.js";
export { declaredVariance, hasWrittenDefault } from "./declared/annotations/variables/limits.js";
export { variableOfObject } from "./declared/annotations/variables/objects.js";
export { BaseCycle, baseCycleOf, classOfObject, formOfBase, mroEntryFor } from "./declared/classes/bases.js";
export { bodyNames, methodReceiving } from "./declared/classes/body.js";
export {
  classDecorators,
  classDefinitionOf,
  classKeywords,
  explicitBases,
  keywordValues,
  writtenBases,
} from "./declared/classes/header.js";
export { classFlags, classTypeParameters } from "./declared/classes/hierarchy.js";
export { ClassMarker, hasMarker, markerOf } from "./declared/classes/markers.js";
export { metaclassInstanceOf, metaclassOf } from "./declared/classes/metaclass.js";
export { conflictingSpecializations, mroClasses, mroOf } from "./declared/classes/mro.js";
export { someDescendant } from "./declared/classes/subclasses.js";
export {
  decoratorsOf,
  functionDefinitionOf,
  functionFlags,
  markedBy,
  overloadsOf,
  takesClass,
} from "./declared/functions/definition.js";
export { hasPrivateName, hasReceiver, headers, privatePrefixLength } from "./declared/functions/header.js";
export {
  declaredReturnType,
  declaredSignature,
  hasInferredResult,
  overloadSignatures,
  writtenSignature,
} from "./declared/functions/signature.js";
export { importedModuleName, moduleImportedFrom } from "./declared/imported-modules.js";
export { findLibraryClass } from "./declared/standard-library.js";
export { isInTypeCheckingBlock, isUnderTypeChecking } from "./declared/type-checking-blocks.js";
export { Inference, recordedType } from "./machinery/context.js";
export { type DataclassField, DataclassFlags, FieldKind } from "./machinery/dataclass-model.js";
export { isLenient } from "./machinery/evidence.js";
export { Finding, type RuleName, spanning, type Text, textOf, within } from "./machinery/findings.js";
export { forgetUnused } from "./machinery/forgetting.js";
export type { ClassRules, DerivedName, Framework, Provider, SpecialWrite, TypeOf } from "./machinery/framework.js";
export {
  argumentsToTest,
  frameworkDocstring,
  frameworkRules,
  injectableNames,
  injectorNamedBy,
  injectorOf,
  namePlacesIn,
  namesDerivedFrom,
} from "./machinery/framework-hooks.js";
export { LookupPolicy } from "./machinery/lookup-policy.js";
export type { NamePlace, Namespace, NameUse, Referent } from "./machinery/namespaces.js";
export { usesIn } from "./machinery/namespaces.js";
export { startInference } from "./start.js";
export { type Argument, ArgumentKind, argumentsOf } from "./values/calls/arguments.js";
export { callDunder, callWithArguments, callWithTypes } from "./values/calls/call.js";
export { asCallable } from "./values/calls/callables.js";
export { decoratedAlone } from "./values/calls/decorators.js";
export { CallStatus } from "./values/calls/outcome.js";
export { boundSignatures } from "./values/calls/receivers.js";
export { abstractMethodsOf, functionsBehind, hasTrivialBody } from "./values/classes/abstract.js";
export { checkInheritance, reportBadBase } from "./values/classes/inheritance.js";
export { slotsOf } from "./values/classes/layout.js";
export { checkTotalOrdering, derivedComparison, ORDERING_METHODS } from "./values/classes/total-ordering.js";
export { isContextSensitive } from "./values/expected/attempts.js";
export { derivesFromOneOf, isCertainly, isPlainlyBuilt } from "./values/hazards/certainty.js";
export { isUnhashableClass } from "./values/hazards/hashing.js";
export { ancestorsWith } from "./values/members/ancestors.js";
export { applyDescriptor, isDescriptor, readThrough } from "./values/members/descriptors.js";
export { isSomeFunction } from "./values/members/function-attributes.js";
export {
  AssignedOn,
  assigningMethods,
  implicitAttribute,
  implicitDefinitions,
  isAssignedInMethods,
  receiverOfMethod,
} from "./values/members/implicit.js";
export {
  classHit,
  customMethod,
  hasRoomFor,
  installedByMetaclass,
  lookupClassMember,
  searchMro,
  storedAttribute,
} from "./values/members/inherited.js";
export {
  candidateMemberNames,
  locateOwnMember,
  memberDefinitions,
  ownMemberDefinitions,
} from "./values/members/listing.js";
export { bearingParts, lookupMember } from "./values/members/lookup.js";
export { alternativesOf } from "./values/members/missing.js";
export {
  bodyMember,
  declaredClassMember,
  isDunder,
  isPrivateName,
  MemberForm,
  ownMemberNames,
} from "./values/members/own.js";
export { bindSelf } from "./values/members/self.js";
export { classOfSelf } from "./values/members/supplied.js";
export { expectationOf } from "./values/members/writes/store.js";
export { DemandKind, isInitializer, setterDemand } from "./values/members/writes/write-plan.js";
export { OPERATOR_METHODS } from "./values/operators/binary.js";
export { COMPARISON_METHODS } from "./values/operators/comparison.js";
export { dispatchOperator } from "./values/operators/dispatch.js";
export { UNARY_METHODS } from "./values/operators/unary.js";
export { checkAwait, generatorTypesOf } from "./values/protocols/awaiting.js";
export { truthinessOf } from "./values/protocols/truthiness.js";
export {
  annotationsByName,
  annotationsIn,
  assignedExpression,
  bindsInBody,
  bodyScopeOf,
  classOrBaseOf,
  hasValue,
  isLibraryClass,
  lineageOf,
  valuesOfName,
} from "./values/special/class-body.js";
export { checkDataclassTarget } from "./values/special/dataclasses/calls.js";
export { dataclassFields, isKeywordOnlyMarker } from "./values/special/dataclasses/fields.js";
export { fieldParameters } from "./values/special/dataclasses/members.js";
export { dataclassFlags, dataclassOptions, decoratorOptions } from "./values/special/dataclasses/options.js";
export { specificationOf } from "./values/special/dataclasses/specifiers.js";
export { convertedValue, derivesFromKnown, enumConstruction } from "./values/special/enums/construction.js";
export { assignedToMember, memberDefinitionsIn } from "./values/special/enums/members.js";
export {
  calleeAt,
  classMadeAt,
  displayElements,
  hasUnpackedArguments,
  keywordValue,
  siteOf,
} from "./values/special/factories.js";
export {
  checkFunctionalClass,
  specialWrite,
  synthesizedMember,
  synthesizedMemberNames,
} from "./values/special/hooks.js";
export { namedTupleField, namedTupleFields } from "./values/special/named-tuples/fields.js";
export { signaturesOfCallable } from "./values/special/synthesis.js";
export { checkLiteralOptions, checkOptionsExist } from "./values/special/typed-dicts/functional.js";
export { pointAtItem } from "./values/special/typed-dicts/reports.js";
export {
  headerExtraItems,
  headerScopeOf,
  isClosed,
  literalOption,
  typedDictShape,
} from "./values/special/typed-dicts/shape.js";
export { protocolMembers } from "./values/structural/protocol-members.js";
export { varianceOfUse } from "./values/structural/variance.js";
