// Changes made to the standard-library stubs as they are packed. The build fails if one no longer applies.

export interface Patch {
  /** Relative to the standard library's folder, with forward slashes. */
  readonly file: string;
  /** The class to search, nested in nothing but `if` blocks. Without it, the whole file is searched. */
  readonly inClass?: string;
  /** Every occurrence is replaced. */
  readonly find: string;
  readonly replace: string;
}

// Looking up a key of another type is harmless when there is a default to fall back on.
const LENIENT_GET = { find: "def get(self, key: _KT,", replace: "def get(self, key: object," };

export const PATCHES: readonly Patch[] = [
  { file: "builtins.pyi", inClass: "dict", ...LENIENT_GET },
  { file: "typing.pyi", inClass: "Mapping", ...LENIENT_GET },
  {
    file: "builtins.pyi",
    inClass: "dict",
    find: "def pop(self, key: _KT, default:",
    replace: "def pop(self, key: object, default:",
  },
];
