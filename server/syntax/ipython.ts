// What IPython does to a cell before Python sees it. Every offset stays where it is.

/** Cell magics that run the rest of their cell as Python in the notebook's own namespace. */
const PYTHON_CELL_MAGICS = new Set(["capture", "debug", "ipytest", "prun", "time", "timeit"]);

const LINE_MAGICS =
  "autoreload cat cd clear conda cp env history load_ext ls lsmagic matplotlib mkdir mv pip pwd pylab reset rm rmdir run time timeit uv who whos";

/** IPython runs a one-line cell as a magic even without the `%`. */
const AUTOMAGIC = new RegExp(
  `^\\s*(${LINE_MAGICS.replaceAll(" ", "|")})(?: +(?!(?:and|if|in|is|not|or)\\b|[=,(])[^\\r\\n]*)?\\s*$`,
);

/** Unless the notebook has a variable of that name. */
function isAutomagic(source: string, cells: readonly string[]): boolean {
  const name = AUTOMAGIC.exec(source)?.[1];
  if (name === undefined) return false;
  const binding = new RegExp(
    `\\b${name} *(?:,[\\w, ]*)?=(?!=)|\\b(?:import|as|def|class|for) +(?:[\\w, ]*, *)?${name}\\b`,
  );
  return /^\s*\w+ +[\w~]/.test(source) || !cells.some((each) => binding.test(each));
}

function blanked(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

/** A form feed puts the count of a line's indentation back to zero. */
function skipped(prefix: string): string {
  return prefix === "" ? "" : `${" ".repeat(prefix.length - 1)}\f`;
}

/** The prompts of a pasted session go, and so does the indentation of a cell's first line, from every line. */
function withoutPrefixes(source: string): string {
  const first = /^(?:[ \t]*\r?\n)*(?:(>>>(?: |$)|In \[\d*\]: )|([ \t]+)(?=[^\s#]))/.exec(source);
  if (first === null) return source;
  const prompts = first[1]?.startsWith(">") ? /^(?:>>>|\.\.\.)(?: |$)/gm : /^(?:In \[\d*\]:| *\.{3,}:)(?: |$)/gm;
  return source.replace(first[2] === undefined ? prompts : new RegExp(`^${first[2]}`, "gm"), skipped);
}

/** `cells` are all of the notebook's. */
export function pythonOfCell(source: string, cells: readonly string[]): string {
  const magic = /^\s*%%(\w*)[^\r\n]*/.exec(source);
  if (magic === null) return isAutomagic(source, cells) ? blanked(source) : withoutPrefixes(source);
  const length = PYTHON_CELL_MAGICS.has(magic[1]) ? magic[0].length : source.length;
  return blanked(source.slice(0, length)) + source.slice(length);
}

/** Stands for all names, after a magic that runs code from elsewhere. */
export const ANY_NAME = "*";

const BINDING_MAGICS = [
  /^\s*%%capture(?: +--[\w-]+)* +(\w+)/gm,
  /^\s*%%\w+ .*?--(?:out|err)[ =](\w+)/gm,
  /^\s*%%\w+ +(\w+) *<</gm,
  /^\s*%store +-r +([\w ]+)/gm,
  /^\s*%+R .*?-o +([\w,]+)/gm,
  /^\s*%aimport +([\w, ]+)/gm,
];

/** These write their cell to a file, or hand it to another program. */
const ISOLATED_CELL = /^\s*%%(?:bash|sh|script|file|writefile|python[23]?|html|js|javascript|latex|markdown|svg)\b/;

const BINDING_LINES = /^(?:%\w+ +)?(?:(?:def|class) +(\w+)|(?:from +\S+ +)?import +([\w., ]+)|([\w, ]+)=(?!=))/gm;

/** An extension's magic may run its text as Python in the notebook, so what that text seems to bind may exist. */
function namesInUnreadCode(source: string): readonly string[] {
  const magic = /^\s*%%(\w*)/.exec(source)?.[1];
  if (ISOLATED_CELL.test(source)) return [];
  const isUnread = magic !== undefined && !PYTHON_CELL_MAGICS.has(magic);
  return [...source.matchAll(BINDING_LINES)]
    .filter(([line]) => isUnread || (line.startsWith("%") && !line.startsWith("%timeit")))
    .flatMap(([, ...names]) => names.join(" ").match(/\w+/g) ?? []);
}

export function namesBoundByMagics(source: string): readonly string[] {
  if (/^\s*(?:%?(?:run +[^\s=]|pylab\b)|%load +\S|%store +-r *$|%%(?:cython|fortran|pythran)\b)/m.test(source))
    return [ANY_NAME];
  const matches = BINDING_MAGICS.flatMap((pattern) => [...source.matchAll(pattern)]);
  return [...matches.flatMap((match) => match[1].split(/[ ,]+/)), ...namesInUnreadCode(source)];
}
