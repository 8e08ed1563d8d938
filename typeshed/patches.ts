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
  // The family of an address tells its shape.
  {
    file: "socket.pyi",
    find: "list[tuple[AddressFamily, SocketKind, int, str, tuple[str, int] | tuple[str, int, int, int] | tuple[int, bytes]]]",
    replace:
      "list[tuple[Literal[AddressFamily.AF_INET], SocketKind, int, str, tuple[str, int]] | " +
      "tuple[Literal[AddressFamily.AF_INET6], SocketKind, int, str, tuple[str, int, int, int] | tuple[int, bytes]]]",
  },
  // An implementation's own version is not the language's, which the checker knows `sys._version_info` to hold.
  {
    file: "sys/__init__.pyi",
    inClass: "_implementation",
    find: "version: _version_info\n",
    replace: [
      "class _version_info(tuple[int, int, int, _ReleaseLevel, int]):",
      ...["major: int", "minor: int", "micro: int", "releaselevel: _ReleaseLevel", "serial: int"].map(
        (field) => `        ${field}`,
      ),
      "    version: _version_info\n",
    ].join("\n"),
  },
];
