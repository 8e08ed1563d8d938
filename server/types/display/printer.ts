// Writes a type as labelled spans of text.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import { MAX_NESTED_FUNCTIONS, MAX_SHOWN_LITERALS, MAX_UNION_MEMBERS } from "../../limits.js";
import { ANY, DIVERGENT, NO_TYPES, TypeKind } from "../base.js";
import { type BoundMethodType, CallableKind, type FunctionType, Signature, Tail } from "../kinds/callables.js";
import {
  homogeneousTuple,
  type Instance,
  instanceOf,
  Materialization,
  type SubclassOfType,
  type TupleShape,
} from "../kinds/classes.js";
import { LiteralKind, type LiteralType } from "../kinds/literals.js";
import { membersOf, rawUnion, type UnionType } from "../kinds/sets.js";
import { type DisplayPiece, specialForm } from "../kinds/values.js";
import { indexOfVariable, type TypeVarType, VariableKind, VariablePart } from "../kinds/variables.js";
import { KnownClass, knownClass, knownInstance } from "../known-classes.js";
import type { Type } from "../model.js";
import { isNoDefault } from "../properties.js";
import { semantics } from "../semantics.js";
import { SpecialForm } from "../special-forms.js";
import { isTypeVarTuple, signaturesOf } from "../transform/map.js";
import { numericUnion } from "../transform/promote.js";
import type { Display, DisplayOptions, DisplaySpan } from "./display.js";
import { printOverloads, printSignature } from "./signatures.js";

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\", '"': '\\"' };

function escaped(text: string, unprintable: RegExp): string {
  return text.replace(
    unprintable,
    (character) => ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

function qualifiedName(identity: Identity): string {
  const { parent } = identity;
  if (parent === null) return identity.file.moduleName();
  return `${qualifiedName(parent)}.${identity.kind === IdentityKind.Function ? `<locals of function '${identity.name}'>` : identity.name}`;
}

export class Printer implements Display {
  readonly spans: DisplaySpan[] = [];
  readonly named: Identity[] = [];
  isWritable = true;
  parameter = -1;
  openSignatures = 0;
  /** The variables of the signatures being printed, which need no owner after their names. */
  readonly ownVariables: TypeVarType[] = [];
  private depth = 0;
  private readonly openFunctions: Identity[] = [];

  constructor(
    readonly options: DisplayOptions,
    private readonly namesakes: ReadonlySet<Identity>,
  ) {}

  text(text: string, type: Type | null = null): void {
    this.spans.push({ text, type, parameter: this.parameter });
  }

  /** Notation that Python does not have. */
  notation(text: string, type: Type | null = null): void {
    this.isWritable = false;
    this.text(text, type);
  }

  list<T>(items: readonly T[], separator: string, print: (item: T) => void): void {
    for (const [index, item] of items.entries()) {
      if (index > 0) this.text(separator);
      if (index === this.options.brevity?.items) {
        this.notation("...");
        return;
      }
      print(item);
    }
  }

  literalValue(type: LiteralType): void {
    if (type.literalKind === LiteralKind.Enum) {
      this.name(type.enumClass.identity, instanceOf(type.enumClass));
      this.text(`.${type.value}`);
    } else if (type.literalKind === LiteralKind.Str) this.text(`"${escaped(type.value, /[\p{Cc}\\"]/gu)}"`);
    else if (type.literalKind === LiteralKind.Bytes) this.text(`b"${escaped(type.value, /[^ -~]|[\\"]/g)}"`);
    else this.text(type.literalKind === LiteralKind.Bool ? (type.value ? "True" : "False") : String(type.value));
  }

  type(type: Type): void {
    const isCompound = type.depth > 0 || type.kind === TypeKind.Function || type.kind === TypeKind.Union;
    if (isCompound && this.depth >= (this.options.brevity?.depth ?? Number.POSITIVE_INFINITY)) {
      if (type.kind === TypeKind.Instance) this.name(type.cls.identity, type);
      this.notation(type.kind === TypeKind.Instance ? "[...]" : "...");
      return;
    }
    this.depth++;
    this.parts(type);
    this.depth--;
  }

  private parts(type: Type): void {
    switch (type.kind) {
      case TypeKind.Dynamic:
        if (type === ANY) this.form(SpecialForm.Any);
        else this.notation(type === DIVERGENT ? "Divergent" : "Unknown");
        break;
      case TypeKind.Never:
        this.form(SpecialForm.Never);
        break;
      case TypeKind.Instance:
        this.materialized(type.cls.known === KnownClass.Type ? Materialization.None : type.materialization, () =>
          this.instance(type),
        );
        break;
      case TypeKind.Literal:
        if (type.literalKind === LiteralKind.LiteralString) this.form(SpecialForm.LiteralString);
        else this.literals([type]);
        break;
      case TypeKind.Union:
        this.union(type);
        break;
      case TypeKind.Intersection:
        this.isWritable = false;
        this.list([...type.positive, ...type.negative], " & ", (part) => {
          if (type.negative.includes(part)) this.text("~");
          this.operand(part);
        });
        break;
      case TypeKind.TypeVar:
        this.variable(type);
        break;
      case TypeKind.SubclassOf:
        this.subscripted(
          () => this.name(knownClass(KnownClass.Type).identity, knownInstance(KnownClass.Type)),
          () => this.bareInstance(type.instance),
        );
        break;
      case TypeKind.Callable:
        printOverloads(this, type.signatures, type.callableKind === CallableKind.Parameters);
        break;
      case TypeKind.Alias:
        this.materialized(type.materialization, () => {
          this.name(type.identity, type);
          this.typeArguments(type.args, semantics.aliasTypeParameters(type.identity));
        });
        break;
      case TypeKind.NewType:
        this.name(type.identity, type);
        break;
      case TypeKind.Guard:
        this.subscripted(
          () => this.form(type.isTypeIs ? SpecialForm.TypeIs : SpecialForm.TypeGuard),
          () => {
            this.type(type.guarded);
            if (type.place !== null) this.notation(` @ ${type.place}`);
          },
        );
        break;
      case TypeKind.TypeForm:
        this.subscripted(
          () => this.form(SpecialForm.TypeForm),
          () => this.type(type.denoted),
        );
        break;
      case TypeKind.Property:
        this.type(type.nominal);
        break;
      default:
        this.isWritable = false;
        this.value(type);
    }
  }

  /** Types of single objects, which annotations cannot spell. */
  private value(type: Type): void {
    switch (type.kind) {
      case TypeKind.ClassLiteral:
      case TypeKind.GenericAlias:
        this.text("<class '");
        if (type.kind === TypeKind.ClassLiteral) this.name(type.cls.identity, type);
        else this.type(type.instance);
        this.text("'>");
        break;
      case TypeKind.Function:
      case TypeKind.BoundMethod:
        this.function(type);
        break;
      case TypeKind.Module:
        this.text("<module '");
        this.text(type.module.name, type);
        this.text("'>");
        break;
      case TypeKind.Truthiness:
        this.text(type.isTruthy ? "AlwaysTruthy" : "AlwaysFalsy");
        break;
      case TypeKind.Super:
        this.pieces(["<super: ", type.pivot, ", ", type.owner, ">"]);
        break;
      case TypeKind.SpecialForm:
        this.pieces([`<special-form '${type.form}'>`]);
        break;
      case TypeKind.KnownValue:
        this.pieces(type.behaviour.display(type));
        break;
      case TypeKind.Structure:
        this.text(
          `<${type.isTypedDict ? "TypedDict with items" : "Protocol with members"} ${type.items.map((item) => `'${item.name}'`).join(", ")}>`,
        );
        break;
    }
  }

  private pieces(pieces: readonly DisplayPiece[]): void {
    for (const piece of pieces) {
      if (typeof piece === "string") this.text(piece);
      else if (piece instanceof Signature) printSignature(this, piece, false);
      else this.type(piece);
    }
  }

  private name(identity: Identity, type: Type): void {
    this.named.push(identity);
    this.text(this.namesakes.has(identity) ? qualifiedName(identity) : identity.name, type);
  }

  private form(form: SpecialForm): void {
    this.text(form.slice(form.lastIndexOf(".") + 1), specialForm(form));
  }

  private subscripted(head: () => void, inside: () => void): void {
    head();
    this.text("[");
    inside();
    this.text("]");
  }

  private materialized(materialization: Materialization, inside: () => void): void {
    if (materialization === Materialization.None) inside();
    else this.subscripted(() => this.notation(materialization === Materialization.Top ? "Top" : "Bottom"), inside);
  }

  /** Inside `type[...]` a number's class is meant exactly, so it needs no star. */
  private bareInstance(type: Type): void {
    if (type.kind === TypeKind.Instance && type === instanceOf(type.cls) && type.tuple === null)
      this.name(type.cls.identity, type);
    else this.type(type);
  }

  private instance(type: Instance): void {
    if (type.cls.known === KnownClass.NoneType) {
      this.text("None", type);
      return;
    }
    if (isNoDefault(type.cls)) {
      this.text("NoDefault", type);
      return;
    }
    this.name(type.cls.identity, type);
    if (type.cls.known === KnownClass.Float || type.cls.known === KnownClass.Complex) this.text("*");
    const shape = type.tuple;
    if (shape === null)
      this.typeArguments(type.args, type.args.length === 0 ? NO_TYPES : semantics.classTypeParameters(type.cls));
    else if (shape.variadic !== null && type.args.length === 1 && !isTypeVarTuple(shape.variadic))
      this.pieces(["[", shape.variadic, ", ...]"]);
    else
      this.subscripted(
        () => {},
        () => this.elements(shape),
      );
  }

  private elements({ prefix, variadic, suffix }: TupleShape): void {
    const parts: DisplayPiece[][] = [
      ...prefix.map((each) => [each]),
      ...(variadic === null ? [] : [["*", isTypeVarTuple(variadic) ? variadic : homogeneousTuple(variadic)]]),
      ...suffix.map((each) => [each]),
    ];
    if (parts.length === 0) this.text("()");
    this.list(parts, ", ", (part) => this.pieces(part));
  }

  private typeArguments(args: readonly Type[], variables: readonly TypeVarType[]): void {
    if (args.length === 0) return;
    const packAt = (index: number) => {
      const arg = args[index];
      return variables[index]?.variableKind === VariableKind.TypeVarTuple && arg.kind === TypeKind.Instance
        ? arg.tuple
        : null;
    };
    const shown = [...args.keys()].filter(
      (index) => args.length === 1 || packAt(index)?.variadic !== null || packAt(index)?.prefix.length !== 0,
    );
    this.subscripted(
      () => {},
      () =>
        this.list(shown, ", ", (index) => {
          const pack = packAt(index);
          if (pack === null) this.type(args[index]);
          else this.elements(pack);
        }),
    );
  }

  private variable(type: TypeVarType): void {
    this.text(type.name, type);
    if (type.owner !== null && indexOfVariable(this.ownVariables, type) < 0) this.text(`@${type.owner.name}`);
    if (type.part !== VariablePart.Whole) this.text(type.part === VariablePart.Args ? ".args" : ".kwargs");
  }

  private literals(literals: readonly LiteralType[]): void {
    const shown =
      this.options.isComplete || this.options.brevity || literals.length <= MAX_SHOWN_LITERALS
        ? literals
        : literals.slice(0, MAX_UNION_MEMBERS);
    this.subscripted(
      () => this.form(SpecialForm.Literal),
      () => {
        this.list(shown, ", ", (literal) => this.literalValue(literal));
        if (shown !== literals) this.notation(`, ... ${literals.length - shown.length} more`);
      },
    );
  }

  private operand(type: Type): void {
    const isSignature =
      type.kind === TypeKind.Callable && type.signatures.length === 1 && type.signatures[0].tail !== Tail.Top;
    const isFunction =
      type.kind === TypeKind.Function ||
      type.kind === TypeKind.BoundMethod ||
      (type.kind === TypeKind.Callable && type.signatures.length > 1);
    const isCompound = type.kind === TypeKind.Intersection && type.positive.length + type.negative.length > 1;
    this.pieces(isSignature || isFunction || isCompound ? ["(", type, ")"] : [type]);
  }

  /** Literals share one `Literal[...]`, classes one `type[...]`, and `int | float` is written `float`. */
  private union({ members }: UnionType): void {
    const literals = members
      .filter((each) => each.kind === TypeKind.Literal)
      .filter((each) => each.literalKind !== LiteralKind.LiteralString);
    const classes = members.filter((each) => each.kind === TypeKind.SubclassOf);
    const has = (known: KnownClass) => members.includes(knownInstance(known));
    const widest =
      has(KnownClass.Int) && has(KnownClass.Float)
        ? has(KnownClass.Complex)
          ? KnownClass.Complex
          : KnownClass.Float
        : null;
    const numbers = widest === null ? NO_TYPES : membersOf(numericUnion(widest));
    const groups: readonly (readonly Type[])[] = [literals, classes, numbers];
    const entries = [...new Set(members.map((member) => groups.find((group) => group.includes(member)) ?? [member]))];
    const shown =
      this.options.isComplete || this.options.brevity || entries.length <= MAX_UNION_MEMBERS + 2
        ? entries
        : entries.slice(0, MAX_UNION_MEMBERS);
    this.list(shown, " | ", (entry) => {
      if (entry === literals) this.literals(literals);
      else if (entry === numbers && widest !== null) this.bareInstance(knownInstance(widest));
      else if (entry === classes)
        this.subscripted(
          () => this.text("type", knownInstance(KnownClass.Type)),
          () => this.classes(classes),
        );
      else this.operand(entry[0]);
    });
    if (shown !== entries) this.notation(` | ... ${entries.length - shown.length} more`);
  }

  private classes(classes: readonly SubclassOfType[]): void {
    if (classes.length === 1) this.bareInstance(classes[0].instance);
    else this.type(rawUnion(classes.map((each) => each.instance)));
  }

  private function(type: FunctionType | BoundMethodType): void {
    const fn = type.kind === TypeKind.Function ? type : type.method;
    const isRepeated = this.openFunctions.includes(fn.identity) || this.openFunctions.length >= MAX_NESTED_FUNCTIONS;
    const signatures = isRepeated
      ? []
      : type.kind === TypeKind.Function
        ? signaturesOf(type)
        : semantics.boundSignatures(type);
    this.openFunctions.push(fn.identity);
    if ((signatures.length > 1 && !this.options.isMultiline) || (signatures.length === 0 && !isRepeated))
      printOverloads(this, signatures, false);
    else {
      this.list(isRepeated ? [null] : signatures, "\n", (signature) => {
        this.pieces(
          type.kind === TypeKind.Function || this.options.isMultiline
            ? ["def "]
            : type.receiver.kind === TypeKind.Intersection
              ? ["bound method (", type.receiver, ")."]
              : ["bound method ", type.receiver, "."],
        );
        this.text(fn.identity.name, fn);
        if (signature === null) this.text("(...)");
        else printSignature(this, signature, this.openFunctions.length === 1);
      });
    }
    this.openFunctions.pop();
  }
}
