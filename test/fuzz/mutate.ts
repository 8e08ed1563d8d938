// Seeded changes to Python source: slips of typing, and changes that keep the syntax but break the meaning.

import { TokenKind, tokenize } from "../../server/syntax/tokens.js";

export class Random {
  constructor(private state) {}

  /** The SplitMix32 generator, whose neighbouring seeds give unrelated sequences. */
  below(limit) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
    return ((bits ^ (bits >>> 15)) >>> 0) % Math.max(1, limit);
  }

  pick(items) {
    return items[this.below(items.length)];
  }
}

const FRAGMENTS = [
  ..."()[]{}:,.*=@|#'\"\\\n\t\r\f\0é😀\ud800",
  ...['"""', 'f"{', "**", ":=", "->", "...", "    ", " if ", " for ", " in ", " as ", "lambda ", "await ", "yield "],
  ...["def ", "class ", "async ", "type ", "del ", "global ", "import ", "from ", "match ", "case ", "# type: ignore"],
];
const WRAPPERS = [
  ...['"$"', "*$", "**$", "$()", "$($)", "$[$]", "$[$, ...]", "$[()]", "[$]", "($, $)", "{$: $}", "$ | $", "not $"],
  ...["list[$]", "type[$]", "type($)", "tuple[*$]", "$.__class__", "$.__call__", "(lambda: $)", "($ := $)", "super()"],
  ...["[$ for $ in $]", "($ if $ else None)", "None", "0", "-1", "...", "()", "''", "object", "99999999999999999999"],
];
const STATEMENTS = [
  ...["$ = $", "$: $ = $", "$ += $", "del $", "$.$ = $", "$, *$ = $", "type $ = $", "type $[$: $] = $ | $", "@$"],
  ...["class $($): ...", "class $(metaclass=$): ...", "class $[$]($[$]): ...", "def $($: $ = $) -> $: ...", "return $"],
  ...["for $ in $: $ = $($)", "while $: $ = [$]", "with $ as $: pass", "assert isinstance($, $)", "from main import *"],
  ...["from main import $ as $", "__call__ = $", "__get__ = $", "__new__ = $", "__getattr__ = $", "global $", "$($)"],
];

const splice = (text, start, end, insert) => text.slice(0, start) + insert + text.slice(end);
const indentOf = (line) => /^\s*/.exec(line)[0];

function changeName(text, names, random) {
  const { start, end } = random.pick(names);
  const other = random.pick(names);
  const form = random.below(3) === 0 ? random.pick(WRAPPERS) : "$";
  const name = form !== "$" && random.below(2) === 0 ? text.slice(start, end) : text.slice(other.start, other.end);
  return splice(text, start, end, form.replaceAll("$", name));
}

function changeLines(text, names, random, sources) {
  const lines = text.split("\n");
  const at = random.below(lines.length);
  const inserted = (line) => lines.toSpliced(at, 0, indentOf(lines[at]) + line.trimStart());
  const few = [random.pick(names), random.pick(names)].map(({ start, end }) => text.slice(start, end));
  const changes = [
    () => lines.toSpliced(at, 1 + random.below(2)),
    () => inserted(random.pick(lines)),
    () => inserted(random.pick(random.pick(sources).split("\n"))),
    () => inserted(random.pick(STATEMENTS).replace(/\$/g, () => random.pick(few))),
    () => inserted(random.pick(STATEMENTS).replace(/\$/g, () => random.pick(few))),
    () => lines.with(at, random.below(2) === 0 ? `    ${lines[at]}` : lines[at].trimStart()),
  ];
  return random.pick(changes)().join("\n");
}

function changeCharacters(text, random) {
  const at = random.below(text.length);
  if (random.below(8) === 0) return text.slice(0, at);
  return splice(text, at, at + random.pick([0, 0, 1, 5, 20]), random.below(4) === 0 ? "" : random.pick(FRAGMENTS));
}

export function namesIn(text) {
  return tokenize(text).filter(({ kind }) => kind === TokenKind.Name);
}

export function mutate(text, random, sources) {
  const names = namesIn(text);
  const choice = random.below(10);
  if (names.length === 0 || choice < 2) return changeCharacters(text, random);
  return choice < 7 ? changeName(text, names, random) : changeLines(text, names, random, sources);
}
