// The targets of `mock.patch` and `monkeypatch.setattr`, which are dotted names in strings.
//
// This folder follows such a name through modules and classes, as the patch will when it starts.

import type { Scope } from "../../binder/model.js";
import {
  builtinProvider,
  candidateMemberNames,
  type Framework,
  hasUnpackedArguments,
  keywordValue,
  lookupMember,
  memberDefinitions,
  type NamePlace,
  type Namespace,
  type Referent,
  type TypeOf,
} from "../../infer/index.js";
import type { PythonModule, SourceFile } from "../../project/model.js";
import { slipsOf } from "../../project/vocabulary/slips.js";
import { type Call, NodeKind } from "../../syntax/ast.js";
import { NO_TYPES, TypeKind } from "../../types/base.js";
import { moduleType } from "../../types/kinds/values.js";
import type { Type } from "../../types/model.js";
import { isDefinedIn, lastName } from "../library.js";

function namedModule(module: PythonModule, file: SourceFile): Referent {
  return { module, inner: () => membersOfValue(moduleType(module, file), file) };
}

function topLevelModules(file: SourceFile): Namespace {
  return {
    lacks: "There is no module",
    list: () => file.program.listModules(null),
    find(name) {
      const module = name === "" ? null : file.program.resolveModule(name, file);
      return module && namedModule(module, file);
    },
    // It may be a module that is not installed here, or that the test puts in `sys.modules`.
    isMistake: () => false,
  };
}

function membersOfValue(owner: Type, file: SourceFile): Namespace | null {
  const module = owner.kind === TypeKind.Module ? owner.module : null;
  const cls = owner.kind === TypeKind.ClassLiteral || owner.kind === TypeKind.Instance ? owner.cls : null;
  const home = module?.file ?? cls?.identity.file;
  if (!home && !module?.isPackage) return null;
  const list = () => [...candidateMemberNames(owner), ...(module ? file.program.listModules(module) : NO_TYPES)];
  return {
    lacks: `\`${module?.name ?? cls?.name}\` has no attribute`,
    list,
    find(name) {
      const member = lookupMember(owner, name)?.type;
      if (member?.kind === TypeKind.Module) return namedModule(member.module, file);
      if (member !== undefined)
        return { definitions: () => memberDefinitions(owner, name), inner: () => membersOfValue(member, file) };
      const submodule =
        module?.isPackage && name !== "" ? file.program.resolveModule(`${module.name}.${name}`, file) : null;
      // A builtin can be patched in any module.
      return submodule ? namedModule(submodule, file) : module && builtinProvider(file, name) && {};
    },
    // A stub leaves out a module's imports and private names, and an object may be given attributes from outside.
    isMistake: (name) =>
      (module !== null && home?.isStub === false) ||
      (!name.startsWith("_") && slipsOf(name).some((each) => list().includes(each))),
  };
}

const PATCHERS = new Set(["_patcher", "_Patcher"]);
const CALLEES = new Set(["patch", "object", "setattr", "delattr"]);

function isPatcher(type: Type): boolean {
  if (type.kind !== TypeKind.Instance) return false;
  const { name, identity } = type.cls;
  return (
    (PATCHERS.has(name) || name === "MonkeyPatch") &&
    ["unittest", "mock", "pytest_mock", "_pytest"].some((each) => isDefinedIn(identity, each))
  );
}

function namesIn({ unit: { file } }: Scope, node: Call, typeOf: TypeOf): readonly NamePlace[] | null {
  const { callee, args } = node;
  const name = lastName(callee);
  if (!CALLEES.has(name) || args.length === 0) return null;
  if (!isPatcher(typeOf(name !== "patch" && callee.kind === NodeKind.Attribute ? callee.value : callee))) return null;
  const [first, second] = args;
  const isDotted = first.kind === NodeKind.Str;
  const text = isDotted ? first : second;
  const names = isDotted ? topLevelModules(file) : membersOfValue(typeOf(first), file);
  const mayCreate =
    keywordValue(node, "create") !== null || keywordValue(node, "raising") !== null || hasUnpackedArguments(node);
  if (text?.kind !== NodeKind.Str || names === null || mayCreate) return NO_TYPES;
  return [{ node: text, names, rule: "unresolved-patch-target", separator: isDotted ? "." : null }];
}

export const MOCK: Framework = { namesIn };
