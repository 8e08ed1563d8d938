// The arguments of a call, with stars spread as far as their types allow, and inferred only when they are asked for.

import { type Call, type ClassDef, type Expression, NodeKind, type Span } from "../../../syntax/ast.js";
import { recordItems } from "../../../types/algebra/records.js";
import { unionOf } from "../../../types/algebra/union.js";
import { Contains, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { resolveAlias } from "../../../types/hierarchy.js";
import type { TupleShape } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import type { TypedDictShape } from "../../../types/kinds/structures.js";
import { VariablePart } from "../../../types/kinds/variables.js";
import { isObject, KnownClass, knownInstance, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import type { Attempt, Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { mentionsTypeForm, specializeFactory } from "../expected/alternatives.js";
import { attemptExpression, inferPart, isContextSensitive } from "../expected/attempts.js";
import { checkIteration, iterationShape, mappingItems } from "../protocols/iteration.js";
import { typedDictShape } from "../special/typed-dicts/shape.js";

export enum ArgumentKind {
  Positional,
  Starred,
  Keyword,
  DoubleStarred,
}

export interface Argument {
  readonly kind: ArgumentKind;
  readonly name: string | null;
  /** Null if it is to be inferred from `node`, under the parameter's type. */
  readonly type: Type | null;
  /** The value's expression, without stars. */
  readonly node: Expression | null;
  /** Where its name is written. */
  readonly keyword?: Span | null;
}

export function positional(type: Type, node: Expression | null = null): Argument {
  return { kind: ArgumentKind.Positional, name: null, type, node };
}

export function argumentsOf(node: Call | ClassDef): readonly Argument[] {
  const args: Argument[] = [];
  for (const value of node.kind === NodeKind.Call ? node.args : NO_TYPES) {
    const isStarred = value.kind === NodeKind.Starred;
    const kind = isStarred ? ArgumentKind.Starred : ArgumentKind.Positional;
    args.push({ kind, name: null, type: null, node: isStarred ? value.value : value });
  }
  for (const { name, value } of node.keywords) {
    const kind = name === null ? ArgumentKind.DoubleStarred : ArgumentKind.Keyword;
    args.push({ kind, name: name?.name ?? null, type: null, node: value, keyword: name });
  }
  return args;
}

export enum Presence {
  Certain,
  /** A key that is not required, or an element that only the longer of some tuples have. */
  Possible,
  /** The declared extra items of a TypedDict: they reach any parameter, but cannot be relied on to. */
  Extra,
  /** The end of a tuple of unknown length, or the hidden keys of a TypedDict: only `*args` or `**kwargs` gets it. */
  Leftover,
}

/** Whether an inner call has given all that it can, so that an expected type would add nothing. */
export function isBeyondContext({ type, findings }: Attempt): boolean {
  return type.depth === 0 && (type.contains & (Contains.Promotable | Contains.Dynamic)) === 0 && findings.length === 0;
}

/** One value that a call passes, or for the starred kinds any number of them. */
export class Passed {
  /** Its type depends on what is expected of it, so each signature gets a look of its own. */
  readonly isSensitive: boolean;
  /** The look that counts: that of the first signature chosen. */
  settled: Attempt | null = null;
  presence = Presence.Certain;
  /** Where its name is written. */
  keyword: Span | null = null;
  /** For `**mapping`: what it gives to the parameter of one name, where that is known better than for all. */
  forKey: ((name: string) => Passed) | null = null;

  /** It has been read as a type, because its parameter takes a `TypeForm`. */
  isTypeForm = false;
  /** From `preview`, until it is known to be the look that counts. */
  private previewed: Attempt | null = null;

  constructor(
    readonly kind: ArgumentKind,
    readonly name: string | null,
    private type: Type | null,
    readonly node: Expression | null,
    private readonly cx: Inference | null,
  ) {
    this.isSensitive = type === null && node !== null && isContextSensitive(node);
  }

  /** The type that it has by itself, with no finding made yet. Null where a parameter's type may well change it. */
  preview(): Type | null {
    if (this.isSensitive) return isBeyondContext(this.attempt(null)) ? this.attempt(null).type : null;
    if (this.type !== null || this.cx === null || this.node === null) return this.type;
    const { findings } = this.cx;
    const before = findings.length;
    const type = ask.inferExpression(this.cx, this.node);
    this.previewed = { type, findings: findings.length === before ? NO_TYPES : findings.splice(before) };
    return type;
  }

  /** The type of an argument that is not sensitive. Its findings are made on first use. */
  fixedType(expected: Type | null): Type {
    if (this.type === null) {
      this.isTypeForm = expected !== null && mentionsTypeForm(expected);
      if (this.previewed !== null && !this.isTypeForm) {
        this.cx?.adopt(this.previewed.findings);
        this.type = this.previewed.type;
      } else
        this.type =
          this.cx === null || this.node === null
            ? UNKNOWN
            : ask.inferExpression(this.cx, this.node, this.isTypeForm ? expected : null);
    }
    return expected === null || this.type.kind !== TypeKind.ClassLiteral || this.node === null
      ? this.type
      : specializeFactory(this.type, expected);
  }

  attempt(expected: Type | null): Attempt {
    if (this.cx === null || this.node === null) return { type: UNKNOWN, findings: NO_TYPES };
    const isIdle = expected === null || expected.kind === TypeKind.Dynamic || isObject(expected);
    return attemptExpression(this.cx, this.node, isIdle ? null : expected);
  }

  /** The type as the chosen signature saw it, or else as it is by itself. */
  finalType(): Type {
    return this.isSensitive ? (this.settled ?? this.attempt(null)).type : this.fixedType(null);
  }

  /** Makes the findings from inside the argument, if they have not been made yet. */
  finish(): void {
    const type = this.finalType();
    if (!this.isSensitive || this.cx === null || this.node === null) return;
    this.cx.adopt((this.settled ?? this.attempt(null)).findings);
    this.cx.record(this.node, type);
  }

  /** The same argument, narrowed to one alternative of its type. */
  narrowedTo(type: Type): Passed {
    return passedAs(this.kind, this.name, type, this.node, this.presence).namedAt(this.keyword);
  }

  namedAt(keyword: Span | null): this {
    this.keyword = keyword;
    return this;
  }
}

export function passedAs(
  kind: ArgumentKind,
  name: string | null,
  type: Type,
  node: Expression | null = null,
  presence = Presence.Certain,
): Passed {
  const passed = new Passed(kind, name, type, node, null);
  passed.presence = presence;
  return passed;
}

function isPartOfParamSpec(type: Type): boolean {
  return type.kind === TypeKind.TypeVar && type.part !== VariablePart.Whole;
}

function spreadStarred(cx: Inference, type: Type, node: Expression | null, into: Passed[]): void {
  const add = (kind: ArgumentKind, element: Type, presence = Presence.Certain) =>
    into.push(passedAs(kind, null, element, node, presence));
  if (isPartOfParamSpec(type)) {
    add(ArgumentKind.Starred, type);
    return;
  }
  const members = membersOf(resolveAlias(type));
  const shapes = members.map((member) => (members.length > 1 ? iterationShape(member) : null));
  const isAligned = (shape: TupleShape | null): shape is TupleShape => shape !== null && shape.suffix.length === 0;
  if (shapes.every(isAligned) && shapes.some((shape) => shape.variadic === null)) {
    // Each position gets what the alternatives have at that position, and not all that they hold.
    const lengths = shapes.map((shape) => shape.prefix.length);
    const shortest = Math.min(...lengths.filter((_, index) => shapes[index].variadic === null));
    for (let at = 0; at < Math.max(...lengths); at++) {
      const element = unionOf(shapes.map((shape) => shape.prefix[at] ?? shape.variadic ?? NEVER));
      add(ArgumentKind.Positional, element, at < shortest ? Presence.Certain : Presence.Possible);
    }
    const rest = shapes.flatMap((shape) => shape.variadic ?? []);
    if (rest.length > 0) add(ArgumentKind.Starred, unionOf(rest));
    return;
  }
  const shape = node === null ? iterationShape(type) : checkIteration(cx, node, type);
  for (const element of shape?.prefix ?? NO_TYPES) add(ArgumentKind.Positional, element);
  if (shape?.variadic !== null) add(ArgumentKind.Starred, shape?.variadic ?? UNKNOWN);
  for (const element of shape?.suffix ?? NO_TYPES) add(ArgumentKind.Positional, element, Presence.Leftover);
}

function spreadTypedDicts(shapes: readonly TypedDictShape[], node: Expression | null, into: Passed[]): void {
  for (const name of new Set(shapes.flatMap((shape) => [...shape.items.keys()]))) {
    const items = shapes.map((shape) => shape.items.get(name));
    const presence = items.every((item) => item?.isRequired) ? Presence.Certain : Presence.Possible;
    into.push(passedAs(ArgumentKind.Keyword, name, unionOf(items.map((item) => item?.type ?? NEVER)), node, presence));
  }
  const extra = unionOf(shapes.map((shape) => shape.extra?.type ?? objectType()));
  const presence = shapes.every((shape) => shape.extra !== null) ? Presence.Extra : Presence.Leftover;
  if (extra !== NEVER) into.push(passedAs(ArgumentKind.DoubleStarred, null, extra, node, presence));
}

function spreadMapping(cx: Inference, type: Type, node: Expression | null, into: Passed[]): void {
  const shapes = membersOf(resolveAlias(type)).map((member) =>
    member.kind === TypeKind.Intersection
      ? (member.positive.map(typedDictShape).find((shape) => shape !== null) ?? null)
      : typedDictShape(member),
  );
  if (shapes.every((shape) => shape !== null)) {
    spreadTypedDicts(shapes, node, into);
    return;
  }
  const str = knownInstance(KnownClass.Str);
  const items = isPartOfParamSpec(type) ? { key: str, value: type } : mappingItems(type);
  if (node !== null && (items === null || !isAssignable(items.key, str))) {
    cx.report("invalid-argument-type", node, () => `\`**\` needs a mapping with \`str\` keys, not ${quoted(type)}`);
  }
  const values = items?.value ?? UNKNOWN;
  const passed = passedAs(ArgumentKind.DoubleStarred, null, values, node);
  // A dict without a declared type promises nothing about the keys that it was not seen to have.
  const members = membersOf(type);
  if (members.every((member) => member.kind === TypeKind.Instance && member.contents !== null))
    passed.forKey = (name) => {
      const items = members.flatMap((member) => recordItems(member)?.get(name) ?? []);
      return passed.narrowedTo(items.length === 0 ? UNKNOWN : unionOf(items));
    };
  into.push(passed);
}

/** `**{"a": 1}` names its keywords as plainly as `a=1` does. */
function spreadDisplay(cx: Inference, node: Expression, into: Passed[]): boolean {
  if (node.kind !== NodeKind.Dict || node.items.length === 0) return false;
  if (node.items.some(({ key }) => key?.kind !== NodeKind.Str)) return false;
  for (const { key, value } of node.items)
    if (key?.kind === NodeKind.Str)
      into.push(new Passed(ArgumentKind.Keyword, key.value, null, value, cx).namedAt(key));
  return true;
}

export function spreadArguments(cx: Inference, args: readonly Argument[]): Passed[] {
  const passed: Passed[] = [];
  for (const { kind, name, type, node, keyword } of args) {
    if (kind === ArgumentKind.Positional || kind === ArgumentKind.Keyword) {
      passed.push(new Passed(kind, name, type, node, cx).namedAt(keyword ?? null));
    } else if (kind === ArgumentKind.Starred || type !== null || node === null || !spreadDisplay(cx, node, passed)) {
      const value = type ?? (node === null ? UNKNOWN : inferPart(cx, node, null));
      (kind === ArgumentKind.Starred ? spreadStarred : spreadMapping)(cx, value, node, passed);
    }
  }
  return passed;
}
