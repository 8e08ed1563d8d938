// Whether a name is a slip of the hand: nothing defines it, and something defines a name that is one slip away.

import { contains } from "../../../binder/parts.js";
import { sameItems } from "../../../db/equality.js";
import { Query, TableQuery } from "../../../db/query.js";
import type { SourceFile } from "../../../project/model.js";
import { standardWords } from "../../../project/vocabulary/libraries.js";
import { slipsIn } from "../../../project/vocabulary/slips.js";
import { wordsOf } from "../../../project/vocabulary/vocabulary.js";
import { hasWord, keysOf, Role, type Words } from "../../../project/vocabulary/words.js";
import { Access, type Node, NodeKind } from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";

/** Shorter names lie so close together that nearly any has a neighbour. */
const CHECKED_NAME = /^(?!__)_?[A-Za-z]\w{3,}$/;

interface NameKind {
  /** The roles that show that such a name exists. A library's use in any role does. */
  readonly evidence: readonly Role[];
  /** The role of a use, which the scan cannot always tell from a definition. */
  readonly use: Role;
  readonly definition: Role;
}

const ANY_ROLE = [Role.Mention, Role.Attribute, Role.Keyword];

/** The attributes that a file assigns, and its parameters and variables, as the parser sees them. */
const storedNames = new Query(
  "storedNames",
  (file: SourceFile): readonly string[] => {
    const names = new Set<string>();
    const visit = (node: Node): void => {
      if (node.kind === NodeKind.Attribute && node.access === Access.Store) names.add(node.attribute.name);
      else if (node.kind === NodeKind.Name && node.access === Access.Store) names.add(node.name);
      else if (node.kind === NodeKind.Parameter) names.add(node.name.name);
      forEachChild(node, visit);
    };
    visit(file.parsedInFull().module);
    return [...names];
  },
  { equals: sameItems },
);

function usedIn(libraries: Iterable<Words>, name: string): boolean {
  const keys = ANY_ROLE.flatMap((role) => keysOf(role, name));
  for (const words of libraries) if (keys.some((key) => words.has(key))) return true;
  return false;
}

/** The same few hundred names are read all the time. */
const standardNames = new Set<string>();

function isStandard(name: string): boolean {
  if (standardNames.has(name)) return true;
  const isThere = usedIn([standardWords()], name);
  if (isThere) standardNames.add(name);
  return isThere;
}

/** A name of the file's own is likelier than one of the project's, and that than a library's. */
function likeliest(file: SourceFile, name: string, role: Role): string | undefined {
  const { vocabulary } = file.program;
  const [own, standard] = [wordsOf(file), standardWords()];
  const imported = [...vocabulary.importedBy(file)];
  const nearby = [own, standard, ...imported];
  const slips = slipsIn({ has: (key) => nearby.some((words) => words.has(key)) }, role, name);
  const definedIn = (words: Words) => slips.filter((slip) => hasWord(words, role, slip));
  const defined = [
    ...definedIn(own),
    ...vocabulary.slipsOf(role, name),
    ...definedIn(standard),
    ...imported.flatMap(definedIn),
  ];
  const likely = defined.filter((each) => makesNonWord(file, name, each));
  return likely.find((each) => hasWord(own, Role.Attribute, each) || hasWord(own, Role.Keyword, each)) ?? likely[0];
}

/** Of the packages that the file does not import, only the names that an importer of theirs uses are suggested. */
function usedElsewhere(file: SourceFile, name: string, { use, definition }: NameKind): string | undefined {
  const { vocabulary } = file.program;
  // The index may mistake one of so many spellings for a word that it has, and a scan of the packages is dear.
  const usersOf = (slip: string) => vocabulary.filesWith(use, slip).filter((each) => contains(each, slip));
  const isDefinedFor = (user: SourceFile, slip: string) =>
    [...vocabulary.importedBy(user)].some((words) => hasWord(words, definition, slip));
  return vocabulary
    .slipsOf(use, name)
    .find((slip) => makesNonWord(file, name, slip) && usersOf(slip).some((user) => isDefinedFor(user, slip)));
}

/** Nearly any two letters name a variable somewhere, so only these count as words. */
const SHORT_WORDS = new Set("as at by id if in is no of on or to up".split(" "));
const MIN_WORD_LENGTH = 3;

function wordsOfName(name: string): readonly string[] {
  return name.split(/_+|(?<=[a-z\d])(?=[A-Z])/).filter((word) => word !== "");
}

function isWord(file: SourceFile, part: string, name: string): boolean {
  const word = part.toLowerCase();
  if (word.length < MIN_WORD_LENGTH) return SHORT_WORDS.has(word);
  return word !== name.toLowerCase() && (isStandard(word) || file.program.vocabulary.has(Role.Mention, word));
}

/**
 * A library that cannot be seen may well have `get_text` beside our `gettext`, or `row_types` beside `row_dtypes`.
 * It will not have `row_tpyes`.
 */
function makesNonWord(file: SourceFile, name: string, meant: string): boolean {
  if (name.replaceAll("_", "") === meant.replaceAll("_", "")) return false;
  const kept = wordsOfName(meant);
  return wordsOfName(name).some((word) => !kept.includes(word) && !isWord(file, word, name));
}

/** Judges the names of one kind. Its questions get dearer in this order, and most names stop at the first. */
export class Speller {
  private readonly unknownNames = new TableQuery("isUnknownToProject", (file: SourceFile, name: string) => {
    const { evidence } = this.kind;
    if (evidence.some((role) => hasWord(wordsOf(file), role, name))) return false;
    return !evidence.some((role) => file.program.vocabulary.has(role, name));
  });

  private readonly suggestions = new TableQuery("suggestSpelling", (file: SourceFile, name: string) =>
    wordsOfName(name).every((word) => isWord(file, word, name)) ||
    usedIn(file.program.vocabulary.importedBy(file), name)
      ? null
      : (likeliest(file, name, this.kind.definition) ?? usedElsewhere(file, name, this.kind) ?? null),
  );

  private readonly undefinedNames = new TableQuery("isDefinedNowhere", (file: SourceFile, name: string) => {
    const { vocabulary } = file.program;
    const users = [file, ...vocabulary.filesWith(this.kind.use, name)];
    return (
      !usedIn(vocabulary.dependenciesOf(file), name) && !users.some((each) => storedNames.get(each).includes(name))
    );
  });

  constructor(private readonly kind: NameKind) {}

  /** Whether neither the standard library nor the project seems to have the name. */
  isUnknown(file: SourceFile, name: string): boolean {
    return CHECKED_NAME.test(name) && !isStandard(name) && this.unknownNames.get(file, name);
  }

  suggest(file: SourceFile, name: string): string | null {
    return this.suggestions.get(file, name);
  }

  /** For a name that is unknown: the parser and the dependencies have the last word. */
  isDefinedNowhere(file: SourceFile, name: string): boolean {
    return this.undefinedNames.get(file, name);
  }
}

export const ATTRIBUTES = new Speller({
  evidence: [Role.Mention, Role.Keyword],
  use: Role.Attribute,
  definition: Role.Member,
});
export const KEYWORDS = new Speller({
  evidence: [Role.Mention, Role.Attribute],
  use: Role.Keyword,
  definition: Role.Parameter,
});
