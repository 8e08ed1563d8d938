// The stub of one module.
//
// This folder writes `.pyi` files from source. What is annotated is copied, and the rest is inferred or left open.

import type {
  AnnotatedDefinition,
  AssignmentDefinition,
  ClassDefinition,
  Definition,
  FunctionDefinition,
  Scope,
} from "../../binder/model.js";
import { DefinitionKind, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import {
  bodyNames,
  definitionsAtEnd,
  definitionType,
  dunderAll,
  functionFlags,
  Inference,
  inferExpression,
  isDefinitionReachable,
  isDescriptor,
  isDottedName,
  isDunder,
  isInTypeCheckingBlock,
  isPrivateName,
  lookupMember,
  mroClasses,
  ownMemberDefinitions,
  ownMemberNames,
  publicSymbol,
  synthesizedMemberNames,
} from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { groupBy } from "../../project/words.js";
import type { Expression } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { ANY, TypeKind, UNKNOWN } from "../../types/base.js";
import { hasClassFlag, ownInstance } from "../../types/hierarchy.js";
import { FunctionFlags } from "../../types/kinds/callables.js";
import {
  ClassFlags,
  classWithIdentity,
  homogeneousTuple,
  instanceOf,
  type PyClass,
} from "../../types/kinds/classes.js";
import { isNone } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import type { Gap } from "../annotate/clues.js";
import { readableType } from "../annotate/readable.js";
import { weighGap } from "../annotate/weigh.js";
import { finalDefinitions, followImports, isImportDefinition, submoduleNamed } from "../cursor/origins.js";
import { finalName, someNode, wholeFileSite } from "../cursor/site.js";
import { isOnlyInScript } from "../imports/speller.js";
import { decoratorName, functionLines, keepsDecorator, typeParameterList } from "./functions.js";
import { stubImports } from "./imports.js";
import { StubText } from "./text.js";

/** Python or the checker supplies these. */
const IMPLIED = /^__(?:all|doc|path|name|module|qualname|file|dict|class|annotations|weakref)__$/;
const FACTORIES =
  /^(?:TypeVar|TypeVarTuple|ParamSpec|NewType|TypeAliasType|NamedTuple|namedtuple|TypedDict|\w*Enum|\w*Flag)$/;

/** Whether a value is a type or a function under another name, which a stub says by the same assignment. */
function isAliasing(value: Expression, type: Type): boolean {
  if (value.kind === NodeKind.Call)
    return FACTORIES.test(finalName(value.callee) ?? "") && type.kind !== TypeKind.Dynamic;
  if (isDottedName(value) && type.kind === TypeKind.Function) return true;
  const isTypeExpression = isDottedName(value) || value.kind === NodeKind.Subscript || value.kind === NodeKind.Binary;
  return (
    isTypeExpression &&
    [TypeKind.ClassLiteral, TypeKind.GenericAlias, TypeKind.SpecialForm, TypeKind.KnownValue].includes(type.kind)
  );
}

/** Like `readableType`, but a class whose type arguments are not known is still worth naming. */
function stubType(type: Type): Type | null {
  const readable = readableType(type);
  if (readable !== null || type.kind !== TypeKind.Instance || type.args.length === 0) return readable;
  return type.tuple === null
    ? instanceOf(
        type.cls,
        type.args.map((each) => readableType(each) ?? ANY),
      )
    : homogeneousTuple(ANY);
}

/** An attribute without an annotation is left out if it is private, or if a base has it, whose type then holds. */
function isLeftOut(cls: PyClass, name: string): boolean {
  if (name.startsWith("_") && !isDunder(name)) return true;
  return mroClasses(cls).some((base) => base !== cls && ownMemberDefinitions(base, name).length > 0);
}

/** Declared in the class, an attribute such as `type` would hide the name that annotations there need. */
function withoutHiders(attributes: readonly string[], members: readonly string[]): string[] {
  const annotations = [...attributes, ...members].join("\n");
  const isNeeded = (line: string) =>
    new RegExp(`(?:: |\\[|\\| |-> )${line.split(":")[0]}(?!\\w)|, ${line.split(":")[0]}[.[\\]]`).test(annotations);
  return [...attributes.filter((line) => !isNeeded(line)), ...members];
}

class StubWriter {
  readonly text: StubText;
  readonly defined = new Set<string>();

  constructor(
    file: SourceFile,
    private readonly inferred: ReadonlyMap<number, Type | null>,
  ) {
    this.text = new StubText(file);
  }

  /** Each name once, in the order of the source, whatever branch it is defined in. */
  block(scope: Scope): string[] {
    const all = scope.definitions.filter(
      (each) =>
        each.place?.parent === null &&
        !isOnlyInScript(each) &&
        each.kind !== DefinitionKind.Submodule &&
        isDefinitionReachable(each),
    );
    return [...groupBy(all, nameOfDefinition)].flatMap(([name, definitions]) => {
      if (
        IMPLIED.test(name) ||
        definitionsAtEnd(scope, name).bindings.length + definitionsAtEnd(scope, name).declarations.length === 0
      )
        return [];
      const lines = this.name(scope, name, definitions);
      if (scope.kind === ScopeKind.Module && lines.length > 0) this.defined.add(name);
      return lines;
    });
  }

  private name(scope: Scope, name: string, definitions: readonly Definition[]): string[] {
    const imported = definitions.find(isImportDefinition);
    const isResolved = imported !== undefined && !followImports(imported).includes(imported);
    if (
      scope.kind === ScopeKind.Module &&
      imported !== undefined &&
      (definitions.every(isImportDefinition) || (isResolved && imported === definitions[0]))
    )
      return [];
    const own = definitions.filter((each) => !isImportDefinition(each));
    const first = own.find(({ kind }) => kind === DefinitionKind.Annotated) ?? own[0];
    const isInClass = scope.kind === ScopeKind.Class;
    if (isInClass && isPrivateName(name)) return [];
    switch (first?.kind) {
      case DefinitionKind.Class:
        return this.class(first);
      case DefinitionKind.Function:
        return this.functions(
          own.filter((each) => each.kind === DefinitionKind.Function),
          own.at(-1)?.kind === DefinitionKind.Assignment,
        );
      case DefinitionKind.TypeAlias:
        return [this.text.copy(first.node)];
      case DefinitionKind.Annotated:
        return [this.declared(first)];
      case DefinitionKind.Assignment:
        return [this.assigned(first, own.length === 1) ?? []].flat();
      default:
        // The variables of loops and the like are left over, and not offered.
        return name.startsWith("_") ? [] : [`${name}: ${this.text.incomplete()}`];
    }
  }

  private functions(definitions: readonly FunctionDefinition[], isRebound: boolean): string[] {
    const [first] = definitions;
    const isOverload = ({ detail }: FunctionDefinition) => (functionFlags(detail) & FunctionFlags.Overload) !== 0;
    const isAccessor = ({ node }: FunctionDefinition) =>
      node.decorators.some((each) => /^(?:setter|deleter)$/.test(decoratorName(each)));
    if (definitions.some(isOverload))
      return definitions.filter(isOverload).flatMap((each) => functionLines(this.text, each, this.inferred));
    const made = first.node.decorators.every(keepsDecorator) ? null : definitionType(first);
    // A decorator may make another kind of thing of a function: a descriptor, or an object that is called in its own way.
    const isInstance =
      made?.kind === TypeKind.Instance && (!made.cls.identity.file.isStub || lookupMember(made, "__call__") === null);
    const isReplaced =
      isInstance ||
      (made !== null &&
        first.node.decorators.some((each) => !keepsDecorator(each) && /property$/i.test(decoratorName(each))));
    if (isReplaced || isRebound) return [`${first.node.name.name}: ${this.text.incomplete()}`];
    return [first, ...definitions.slice(1).filter(isAccessor)].flatMap((each) =>
      functionLines(this.text, each, this.inferred),
    );
  }

  private declared(definition: AnnotatedDefinition): string {
    const { annotation, value } = definition.node;
    const written = this.text.copy(annotation);
    const start = `${nameOfDefinition(definition)}: ${written}`;
    const comment = this.text.ignoreComment(definition.node);
    if (value === null || definition.target.kind !== NodeKind.Name) return start;
    if (/\bTypeAlias\b/.test(written)) return `${start} = ${this.text.copy(value)}${comment}`;
    if (/\bFinal$/.test(written) && this.text.value(value) === "...")
      return `${start}[${this.text.spell(stubType(definitionType(definition)), definition.scope) ?? this.text.incomplete()}]`;
    // Whether a field has a default, and whether it is a parameter at all, shapes the constructor.
    const isField = value.kind === NodeKind.Call && /^(?:field|Field|ib|attrib)$/.test(finalName(value.callee) ?? "");
    if (isField) {
      const options = value.keywords.map(({ name }) => name?.name ?? "");
      if (value.args.length > 0 || options.some((name) => /^(?:init|kw_only|alias|converter)$/.test(name)))
        return `${start} = ${this.text.copy(value)}`;
      return options.some((name) => /^default|factory$/.test(name)) ? `${start} = ...` : start;
    }
    return definition.scope.kind === ScopeKind.Class || /\bFinal$/.test(written)
      ? `${start} = ${this.text.value(value).replace(/^None$/, "...")}`
      : start;
  }

  private assigned(definition: AssignmentDefinition, isOnly: boolean): string | null {
    const { scope, node } = definition;
    const name = nameOfDefinition(definition);
    const type = definitionType(definition);
    const cls = scope.kind === ScopeKind.Class ? classWithIdentity(scope.identity) : null;
    const isWhole = definition.detail === definition.target;
    if (cls !== null && hasClassFlag(cls, ClassFlags.Enum) && !name.startsWith("_") && type.kind !== TypeKind.Function)
      return `${name} = ${isWhole ? this.text.value(node.value) : "..."}`;
    const isOwnName = node.value.kind === NodeKind.Name && node.value.name === name;
    const original =
      isOwnName && cls === null && type.kind === TypeKind.ClassLiteral
        ? this.text.spell(instanceOf(type.cls), scope)
        : null;
    if (original !== null) return `${name} = ${original}`;
    const isNameList =
      (name === "__slots__" || name === "__match_args__") &&
      !someNode(node.value, ({ kind }) => kind === NodeKind.Name);
    // In a class, `name = name` would mean itself.
    const isAlias =
      isOnly && isAliasing(node.value, type) && !isOwnName && (cls === null || type.kind === TypeKind.Function);
    if (isWhole && (isNameList || isAlias))
      return `${name} = ${this.text.copy(node.value)}${this.text.ignoreComment(node)}`;
    if (cls === null) return this.variable(name, publicSymbol(scope.identity, name)?.type ?? type, scope);
    return isLeftOut(cls, name) ? null : this.attribute(cls, name, scope);
  }

  private attribute(cls: PyClass, name: string, scope: Scope): string {
    const type = lookupMember(ownInstance(cls), name)?.type ?? UNKNOWN;
    const [held] = ownMemberDefinitions(cls, name).map(definitionType);
    // A descriptor is declared as itself, and not as what it gives.
    const isDescribed = held !== undefined && bodyNames(cls).has(name) && isDescriptor(held);
    return this.variable(name, isDescribed ? (held.kind === TypeKind.Instance ? held : UNKNOWN) : type, scope);
  }

  /** A variable that is only ever seen to be `None` is a placeholder. */
  private variable(name: string, type: Type, scope: Scope): string {
    return `${name}: ${this.text.spell(isNone(type) ? null : stubType(type), scope) ?? this.text.incomplete()}`;
  }

  /** Those that only methods assign. */
  private instanceAttributes(cls: PyClass, scope: Scope): string[] {
    return ownMemberNames(cls).flatMap((name) => {
      if (isLeftOut(cls, name) || bodyNames(cls).has(name) || synthesizedMemberNames(cls).length > 0) return [];
      const declaration = ownMemberDefinitions(cls, name).find((each) => each.kind === DefinitionKind.Annotated);
      return declaration === undefined ? this.attribute(cls, name, scope) : this.declared(declaration);
    });
  }

  private class(definition: ClassDefinition): string[] {
    const { node, detail, scope: outer } = definition;
    const { text } = this;
    const cls = classWithIdentity(detail);
    const scope = scopeWithIdentity(detail);
    const isWritable = (base: Expression) =>
      isDottedName(base) ||
      base.kind === NodeKind.Subscript ||
      (base.kind === NodeKind.Call && FACTORIES.test(finalName(base.callee) ?? ""));
    const bases = node.bases.map((base) => {
      const value = inferExpression(Inference.silent(outer.unit.typeParameterScopeOf(node) ?? outer), base);
      return isWritable(base) &&
        value.kind !== TypeKind.Union &&
        value.kind !== TypeKind.SubclassOf &&
        finalName(base) !== node.name.name
        ? text.copy(base)
        : isDottedName(base) && base.kind === NodeKind.Attribute
          ? text.copy(base)
          : text.incomplete();
    });
    const keywords = node.keywords.map((each) => text.copy(each));
    const list = keywords.length + bases.length > 0 ? `(${[...new Set(bases), ...keywords].join(", ")})` : "";
    const decorators = node.decorators.filter((each) =>
      /^(?:final|runtime_checkable|total_ordering|unique|deprecated|dataclass\w*|define|frozen|mutable|s|attrs)$/.test(
        decoratorName(each),
      ),
    );
    const body = scope === null ? [] : withoutHiders(this.instanceAttributes(cls, scope), this.block(scope));
    return [
      "",
      ...(isInTypeCheckingBlock(definition) &&
      definition.place?.definitions.length === 1 &&
      outer.kind === ScopeKind.Module
        ? [`@${text.borrowed("typing", "type_check_only")}`]
        : []),
      ...decorators.map((each) => `@${text.copy(each.value)}`),
      `class ${node.name.name}${typeParameterList(text, node.typeParameters)}${list}:${body.length === 0 ? " ..." : ""}${text.ignoreComment(node.header)}`,
      ...body.map((line) => line && `    ${line}`),
      "",
    ];
  }
}

/** `__all__`, and the imports of the submodules that only it names. */
function exportLines(root: Scope): string[] {
  const { file } = root.unit;
  const exported = dunderAll(file);
  if (exported === null) return [];
  const own = file.module();
  const submodules = [...exported].filter(
    (name) => own !== null && finalDefinitions(root, name).length === 0 && submoduleNamed(own, name, file) !== null,
  );
  const first = root.symbols.get("__all__")?.definitions[0];
  const list = [...exported].map((name) => JSON.stringify(name)).join(", ");
  const isTuple = first?.kind === DefinitionKind.Assignment && first.node.value.kind === NodeKind.Tuple;
  return [
    ...submodules.map((name) => `from . import ${name} as ${name}`),
    `__all__ = ${isTuple ? `(${list}${exported.size === 1 ? "," : ""})` : `[${list}]`}`,
  ];
}

export function stubOfFile(file: SourceFile, gaps: readonly Gap[]): string {
  const { scope } = wholeFileSite(file);
  const writer = new StubWriter(file, new Map(gaps.map((gap) => [gap.offset, weighGap(gap)])));
  const { text, defined } = writer;
  const body = writer.block(scope);
  const unknown = stubImports(file, text.used, defined, []).unresolved.map((name) => `${name}: ${text.incomplete()}`);
  const all = exportLines(scope);
  const lines = [...stubImports(file, text.used, defined, text.requests).lines, "", ...all, "", ...unknown, ...body];
  return `${lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim()}\n`.trimStart();
}
