// Whether a name is a slip of the hand: nothing defines it, and something defines a name that is one slip away.

import { sameItems } from "../../../db/equality.js";
import { Query, TableQuery } from "../../../db/query.js";
import type { SourceFile } from "../../../project/model.js";
import { standardWords } from "../../../project/vocabulary/libraries.js";
import { slipsOf } from "../../../project/vocabulary/slips.js";
import { wordsOf } from "../../../project/vocabulary/vocabulary.js";
import { hasWord, keysOf, Role, type Words } from "../../../project/vocabulary/words.js";
import { Access, type Node, NodeKind } from "../../../syntax/ast.js";
import { forEachChild } from "../../../syntax/visit.js";

/** Shorter names lie so close together that nearly any has a neighbour. */
const CHECKED_NAME = /^(?!__)_?[A-Za-z]\w{3,}$/;

export interface NameKind {
  /** The roles that show that such a name exists. A library's use in any role does. */
  readonly evidence: readonly Role[];
  /** The role of a use, which the scan cannot always tell from a definition. */
  readonly use: Role;
  readonly definition: Role;
}

const ATTRIBUTE: NameKind = { evidence: [Role.Mention, Role.Keyword], use: Role.Attribute, definition: Role.Member };
const KEYWORD: NameKind = { evidence: [Role.Mention, Role.Attribute], use: Role.Keyword, definition: Role.Parameter };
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

/** A name of the file's own is likelier than one of the project's, and that than a library's. */
function likeliest(file: SourceFile, name: string, role: Role): string | undefined {
  const { vocabulary } = file.program;
  const slips = slipsOf(name).map((slip) => ({ slip, keys: keysOf(role, slip) }));
  const definedIn = (words: Words) =>
    slips.filter(({ keys }) => keys.every((key) => words.has(key))).map(({ slip }) => slip);
  const [own, standard] = [wordsOf(file), standardWords()];
  const defined = [
    ...definedIn(own),
    ...vocabulary.slipsOf(role, name),
    ...definedIn(standard),
    ...[...new Set(vocabulary.imported(file))].flatMap(definedIn),
  ];
  return defined.find((each) => hasWord(own, Role.Attribute, each) || hasWord(own, Role.Keyword, each)) ?? defined[0];
}

/** The cheap tests come first, so that most names never cause a scan. */
function correct(file: SourceFile, name: string, { evidence, use, definition }: NameKind): string | null {
  const { vocabulary } = file.program;
  if (evidence.some((role) => hasWord(wordsOf(file), role, name))) return null;
  if (evidence.some((role) => vocabulary.has(role, name)) || usedIn(vocabulary.imported(file), name)) return null;
  const meant = likeliest(file, name, definition);
  if (meant === undefined || usedIn(vocabulary.importedIndirectly(file), name)) return null;
  return [file, ...vocabulary.filesWith(use, name)].some((each) => storedNames.get(each).includes(name)) ? null : meant;
}

function corrector(kind: NameKind): (file: SourceFile, name: string) => string | null {
  const corrections = new TableQuery("correctSpelling", (file: SourceFile, name: string) => correct(file, name, kind));
  const isChecked = new Map<string, boolean>();
  return (file, name) => {
    let checks = isChecked.get(name);
    if (checks === undefined) {
      checks = CHECKED_NAME.test(name) && !usedIn([standardWords()], name);
      isChecked.set(name, checks);
    }
    return checks ? corrections.get(file, name) : null;
  };
}

/** Each gives the name that was meant, or null if this one may well be right. */
export const correctAttribute = corrector(ATTRIBUTE);
export const correctKeyword = corrector(KEYWORD);
