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

/** Adds lines to a class's body, after a line that is there. */
function addition(file: string, inClass: string, find: string, lines: readonly string[]): Patch {
  return { file, inClass, find, replace: find + lines.map((line) => `    ${line}\n`).join("") };
}

export const PATCHES: readonly Patch[] = [
  { file: "builtins.pyi", inClass: "dict", ...LENIENT_GET },
  { file: "typing.pyi", inClass: "Mapping", ...LENIENT_GET },
  {
    file: "builtins.pyi",
    inClass: "dict",
    find: "def pop(self, key: _KT, default:",
    replace: "def pop(self, key: object, default:",
  },
  // What `wraps` makes is a function, so it binds as a method.
  { file: "functools.pyi", find: "from typing import (\n", replace: "from typing import (\n    Concatenate,\n" },
  {
    file: "functools.pyi",
    find: "_PWrapper = ParamSpec(",
    replace: '_PRest = ParamSpec("_PRest")\n_PWrapper = ParamSpec(',
  },
  addition("functools.pyi", "_Wrapped", "    __qualname__: str\n", [
    "@overload",
    "def __get__(self, instance: None, owner: type | None = None, /) -> Self: ...",
    "@overload",
    "def __get__(",
    "    self: Callable[Concatenate[Any, _PRest], object], instance: object, owner: type | None = None, /",
    ") -> _Wrapped[_PWrapped, _RWrapped, _PRest, _RWrapper]: ...",
  ]),
  // A dispatching method keeps `register` when it is read.
  {
    file: "functools.pyi",
    inClass: "singledispatchmethod",
    find: "cls: type[_S] | None = None) -> Callable[..., _T]",
    replace: "cls: type[_S] | None = None) -> _SingleDispatchCallable[_T]",
  },
  // A proxy hands writes on, as it does reads.
  ...["CallableProxyType", "ProxyType"].map((name) =>
    addition("weakref.pyi", name, "    def __getattr__(self, attr: str) -> Any: ...\n", [
      "def __setattr__(self, attr: str, value: Any, /) -> None: ...",
    ]),
  ),
  // A view's format is not known from its annotation.
  {
    file: "builtins.pyi",
    find: '_I = TypeVar("_I", default=int)',
    replace: '_I = TypeVar("_I", int, bytes, float, bool, default=Any)',
  },
  {
    file: "logging/__init__.pyi",
    inClass: "Handler",
    find: "lock: threading.Lock |",
    replace: "lock: threading.RLock |",
  },
  // The name under which Python 3.15 has it.
  { file: "typing_extensions.pyi", find: '    "Sentinel",\n', replace: '    "Sentinel",\n    "sentinel",\n' },
  { file: "typing_extensions.pyi", find: "class Sentinel:\n", replace: "sentinel = Sentinel\n\nclass Sentinel:\n" },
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
    replace: "class _own_version(_version_info): ...\n    version: _own_version\n",
  },
];
