// The words of a text, each with the roles that it seems to play there, kept as hashes.
//
// The scan knows no grammar, and reads comments and strings like code. It may give a word too many roles, so a role
// says where to look and what to suggest, and is never the proof of a mistake.

export enum Role {
  /** Anything but the next two: a variable, a definition, a word in a string, an attribute before `=`. */
  Mention,
  /** After a dot. */
  Attribute,
  /** Written like the keyword of an argument. */
  Keyword,
  /** Among the bases of a class, or renamed with `as`. */
  Base,
  /** The top-level name of a module that is imported. */
  Import,
  /** The same, outside any block, so that the import is not optional. */
  FirmImport,
  /** Assigned as an attribute of anything but `self`. */
  Stored,
  /** Defined as something that a class, a module or an instance has. */
  Member,
  /** Defined as something that a keyword can name. */
  Parameter,
}

export const SEED = 0x811c9dc5 | 0;
const PRIME = 0x01000193;
const OTHER_PRIME = 0x2c9277b5;

function hashOf(bytes: Uint8Array, start: number, end: number, prime: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ (bytes[at] === DASH ? UNDERSCORE : bytes[at]), prime);
  return hash;
}

function hashOfName(name: string, prime: number): number {
  let hash = SEED;
  for (let at = 0; at < name.length; at++) {
    const code = name.charCodeAt(at);
    if (code > 127) return hashOf(Buffer.from(name), 0, Buffer.byteLength(name), prime);
    hash = Math.imul(hash ^ code, prime);
  }
  return hash;
}

/** The first hash of a word, with one more ASCII character. */
export function extendHash(hash: number, code: number): number {
  return Math.imul(hash ^ code, PRIME);
}

/** Thirty bits, which V8 keeps unboxed everywhere. */
export function keyOf(role: Role, hash: number): number {
  return Math.imul(hash ^ (hash >>> 15) ^ (role << 24), 0x85ebca6b) >>> 2;
}

/** Hundreds of spellings are tried for one suggestion, so what can be suggested has a second hash. */
export function keysOf(role: Role, name: string): readonly number[] {
  const first = keyOf(role, hashOfName(name, PRIME));
  return role < Role.Member ? [first] : [first, keyOf(role, hashOfName(name, OTHER_PRIME))];
}

export interface KeySet {
  has(key: number): boolean;
}

export function hasWord(words: KeySet, role: Role, name: string): boolean {
  if (!words.has(keyOf(role, hashOfName(name, PRIME)))) return false;
  return role < Role.Member || words.has(keyOf(role, hashOfName(name, OTHER_PRIME)));
}

/** Sets a bit for each key. The length of `bits` is a power of two. */
export function fillFilter(bits: Int32Array, keys: Int32Array): Int32Array {
  const mask = bits.length - 1;
  for (let index = 0; index < keys.length; index++) bits[(keys[index] >> 5) & mask] |= 1 << (keys[index] & 31);
  return bits;
}

/** False for most keys that were not put in, at the cost of one read. */
export function mayBeIn(bits: Int32Array, key: number): boolean {
  return (bits[(key >> 5) & (bits.length - 1)] & (1 << (key & 31))) !== 0;
}

export function powerOfTwoBelow(count: number): number {
  return 2 ** Math.max(0, 31 - Math.clz32(count));
}

/** After so many searches, a filter in front of the keys repays its making. */
const MANY_SEARCHES = 200;

export class Words implements KeySet {
  private searches = 0;
  private filter: Int32Array | null = null;

  /** `keys` is sorted. */
  constructor(readonly keys: Int32Array) {}

  has(key: number): boolean {
    const { keys, filter } = this;
    if (filter !== null && !mayBeIn(filter, key)) return false;
    if (++this.searches === MANY_SEARCHES) this.filter = fillFilter(new Int32Array(powerOfTwoBelow(keys.length)), keys);
    let low = 0;
    let high = keys.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return low < keys.length && keys[low] === key;
  }

  equals({ keys }: Words): boolean {
    return keys.length === this.keys.length && keys.every((key, index) => key === this.keys[index]);
  }
}

const [NEWLINE, SPACE, OPEN, CLOSE, STAR, COMMA, DASH, DOT, COLON, EQUALS, UNDERSCORE] = Buffer.from("\n ()*,-.:=_");
const [OPEN_BRACKET, CLOSE_BRACKET] = Buffer.from("[]");
const IS_WORD = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(code > 127 || /\w/.test(String.fromCharCode(code))),
);
const [DEF, CLASS, IMPORT, FROM, AS, ASYNC, SELF] = ["def", "class", "import", "from", "as", "async", "self"].map(
  (word) => hashOfName(word, PRIME),
);

/** What the words since the start of a statement have opened. */
enum Header {
  None,
  Function,
  Class,
  Import,
}

const RECENT = 1 << 13;
const OUTSIDE_FUNCTIONS = 0x3fffffff;

/** Gathers the words of one text or of many. */
export class WordCollector {
  private keys = new Int32Array(1 << 12);
  private count = 0;
  /** Spares the sort most repetitions. */
  private readonly recent = new Int32Array(RECENT);

  scan(bytes: Uint8Array): this {
    const { length } = bytes;
    let header = Header.None;
    let depth = 0;
    let opener = 0;
    let functionIndent = OUTSIDE_FUNCTIONS;
    let lineStart = 0;
    let isFirst = true;
    // The last sign, or zero if a word has come since; and the last word.
    let sign = 0;
    let previous = 0;
    for (let at = 0; at < length; ) {
      const code = bytes[at];
      if (IS_WORD[code] === 0) {
        at++;
        if (code === NEWLINE) {
          lineStart = at;
          isFirst = true;
          if (sign === DOT) sign = 0;
          if (header === Header.Import) header = Header.None;
        } else if (code > SPACE) {
          sign = code;
          isFirst = false;
          if (code === OPEN || code === OPEN_BRACKET) depth++;
          else if (code === CLOSE || code === CLOSE_BRACKET) depth--;
          else if (code === COLON && depth <= 0) header = Header.None;
        }
        continue;
      }
      const start = at;
      let hash = SEED;
      for (; at < length && IS_WORD[bytes[at]] === 1; at++) hash = Math.imul(hash ^ bytes[at], PRIME);
      let next = at;
      while (next < length && bytes[next] === SPACE) next++;
      const after = next + 1 < length ? bytes[next] : 0;
      const isAssigned = after === EQUALS && bytes[next + 1] !== EQUALS;
      const isAnnotated = after === COLON && bytes[next + 1] === SPACE;
      const isListed = sign === OPEN || sign === COMMA;
      if (isFirst && header === Header.None && start - lineStart <= functionIndent) functionIndent = OUTSIDE_FUNCTIONS;

      if (sign === DOT) {
        this.add(isAssigned ? Role.Mention : Role.Attribute, hash);
        if (isAssigned) this.define(Role.Member, hash, bytes, start, at);
        if (isAssigned && previous !== SELF) this.add(Role.Stored, hash);
      } else if (header === Header.Function) {
        this.add(Role.Mention, hash);
        if (sign === 0 && previous === DEF) this.define(Role.Member, hash, bytes, start, at);
        else if (depth === 1 && (isListed || sign === STAR)) this.define(Role.Parameter, hash, bytes, start, at);
      } else {
        this.add(isAssigned && isListed && next === at ? Role.Keyword : Role.Mention, hash);
        const isStored = isFirst && !isListed && (isAssigned || isAnnotated) && functionIndent === OUTSIDE_FUNCTIONS;
        if (isStored || (header === Header.Class && previous === CLASS))
          this.define(Role.Member, hash, bytes, start, at);
        if (isStored && isAnnotated) this.define(Role.Parameter, hash, bytes, start, at);
        if (header === Header.Import && (sign === COMMA || previous === opener)) {
          this.add(Role.Import, hash);
          if (bytes[lineStart] > SPACE) this.add(Role.FirmImport, hash);
        }
      }
      if (header === Header.Class && previous !== CLASS) this.add(Role.Base, hash);
      if (hash === AS) this.add(Role.Base, previous);
      if (next === at && after === DASH) this.addDashed(bytes, start, at);

      if (hash === DEF && (isFirst || previous === ASYNC)) {
        [header, depth] = [Header.Function, 0];
        functionIndent = Math.min(functionIndent, start - lineStart - (isFirst ? 0 : "async ".length));
      } else if (hash === CLASS && isFirst) [header, depth] = [Header.Class, 0];
      else if ((hash === FROM || hash === IMPORT) && isFirst) [header, opener] = [Header.Import, hash];
      else if (hash === IMPORT) header = Header.None;
      previous = hash;
      sign = 0;
      isFirst = false;
    }
    return this;
  }

  /** Gives all that has been scanned, and starts afresh. */
  finish(): Words {
    const keys = this.keys.subarray(0, this.count).sort();
    let distinct = 0;
    for (let index = 0; index < keys.length; index++)
      if (index === 0 || keys[index] !== keys[distinct - 1]) keys[distinct++] = keys[index];
    this.count = 0;
    this.recent.fill(0);
    return new Words(keys.slice(0, distinct));
  }

  /** Parsers of command lines make the attribute `dry_run` out of `--dry-run`. */
  private addDashed(bytes: Uint8Array, start: number, dash: number): void {
    if (start > 1 && bytes[start - 1] === DASH && IS_WORD[bytes[start - 2]] === 1) return;
    let end = dash;
    while (end < bytes.length && (IS_WORD[bytes[end]] === 1 || bytes[end] === DASH)) end++;
    this.add(Role.Mention, hashOf(bytes, start, end, PRIME));
  }

  private define(role: Role, hash: number, bytes: Uint8Array, start: number, end: number): void {
    this.add(role, hash);
    this.add(role, hashOf(bytes, start, end, OTHER_PRIME));
  }

  private add(role: Role, hash: number): void {
    const key = keyOf(role, hash);
    if (this.recent[key & (RECENT - 1)] === key) return;
    this.recent[key & (RECENT - 1)] = key;
    if (this.count === this.keys.length) {
      const keys = new Int32Array(2 * this.count);
      keys.set(this.keys);
      this.keys = keys;
    }
    this.keys[this.count++] = key;
  }
}

let collector: WordCollector | null = null;

export function wordsIn(bytes: Uint8Array): Words {
  collector ??= new WordCollector();
  return collector.scan(bytes).finish();
}
