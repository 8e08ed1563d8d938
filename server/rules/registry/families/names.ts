// Rules about names, imports and declarations.

import type { RuleFamily } from "../declaration.js";

export const NAME_RULES = {
  "unresolved-reference": {
    level: "error",
    summary: "A name is used where nothing defines it.",
    details:
      "Reading it raises `NameError`. The usual causes are a typo, a missing import, or a name that only a newer Python has.",
    remedy: "Correct the name, or import or define it before this use.",
    example: `
      def greet(name: str) -> str:
          return "Hello, " + nmae  # error
    `,
  },
  "possibly-unresolved-reference": {
    level: "ignore",
    summary: "A name is used where only some paths have defined it.",
    details:
      "On the other paths, reading it raises `NameError`. The rule is off by default, because a checker cannot see that two conditions always agree.",
    remedy: "Give the name a value before the branches, or in each of them.",
    example: `
      def label(count: int) -> str:
          if count > 0:
              text = "some"
          return text  # error
    `,
  },
  "unresolved-global": {
    level: "warn",
    summary: "A `global` statement names something that the module neither assigns nor declares.",
    details:
      "The variable exists only once the function has run, and other code cannot know its type. If the function assigns it, it is reported only beside a similar name, or under `analysis.report-harmless`.",
    remedy: "Correct the name, or declare it at the top level of the module.",
    example: `
      session = None

      def connect() -> None:
          global sesion  # error
          sesion = object()
    `,
  },
  "undefined-reveal": {
    level: "warn",
    summary: "`reveal_type` is used without being imported.",
    details: "The checker understands it anyway, but Python raises `NameError`.",
    remedy: "Import it from `typing`, or take the call out before you commit.",
    example: `
      reveal_type(len("abc"))  # error
    `,
  },
  "conflicting-declarations": {
    level: "error",
    summary: "A variable is assigned where declarations with different types reach it.",
    details: "It is then unclear which type the value has to have.",
    remedy: "Declare the variable once, with a union if need be.",
    example: `
      def choose(precise: bool) -> None:
          if precise:
              amount: float
          else:
              amount: str
          amount = "none"  # error
    `,
  },
  "invalid-declaration": {
    level: "error",
    summary: "A variable is declared with a type that its present value does not have.",
    details: "Code after the declaration would trust a type that is untrue.",
    remedy: "Declare the variable before its first assignment, or use another name.",
    example: `
      port = "8080"
      port: int  # error
    `,
  },
  "invalid-type-checking-constant": {
    level: "error",
    summary: "`TYPE_CHECKING` is given a value other than `False`, or a type other than `bool`.",
    details:
      "Checkers take every variable of this name to be true for them and false at run time. Any other definition makes the two disagree.",
    remedy: "Import it from `typing`, or assign it `False`.",
    example: `
      TYPE_CHECKING = True  # error
    `,
  },
  "import-not-found": {
    level: "error",
    summary: "An imported module is not on any search path.",
    details: "The import raises `ModuleNotFoundError`, or Tyto is looking at the wrong environment.",
    remedy:
      "Correct the name, or install the package. `tyto explain environment` shows where Tyto looks, and `--python` names another environment.",
    example: `
      import colections  # error
    `,
  },
  "missing-module-member": {
    level: "error",
    summary: "A `from` import asks for a name that the module does not have.",
    details: "The import raises `ImportError`. The name may be misspelt, or belong to another version of the module.",
    remedy: "Correct the name. If only some versions of Python have it, import it under a test of `sys.version_info`.",
    example: `
      from pathlib import Folder  # error
    `,
  },
  "possibly-missing-import": {
    level: "ignore",
    summary: "A `from` import asks for a name that the module defines only on some paths.",
    details: "On the other paths, the import raises `ImportError`.",
    remedy: "Define the name on every path of that module, or import it under the same condition.",
    example: {
      "settings.py": `
        import os

        if os.getenv("CI"):
            TIMEOUT = 600
      `,
      "main.py": `
        from settings import TIMEOUT  # error
      `,
    },
  },
  "possibly-missing-submodule": {
    level: "warn",
    summary: "A submodule is used as an attribute of its package, without having been imported.",
    details:
      "Importing a package does not import its submodules, so this works only if some other code happens to have done so.",
    remedy: "Import the submodule itself, as in `import xml.dom`.",
    example: `
      import xml

      xml.dom  # error
    `,
  },
  "invalid-module-getattr-call": {
    level: "error",
    summary: "An import falls back on a module's `__getattr__`, which cannot take the name.",
    details: "Python calls that function with the name as its only argument, and the import fails with the call.",
    remedy: "Let `__getattr__` take one `str` and nothing else, or define the name in the module.",
    example: {
      "plugins.py": `
        def __getattr__(name: str, group: str) -> object:
            return (group, name)
      `,
      "main.py": `
        from plugins import exporter  # error
      `,
    },
  },
  "missing-direct-dependency": {
    level: "ignore",
    summary: "An imported package is installed, but the project does not list it as a dependency.",
    details:
      "It is there only because another package needs it, and can vanish with any update. The rule needs the `project-manager` setting. Imports under `TYPE_CHECKING` do not count.",
    remedy: "Add the package to the dependencies in `pyproject.toml`.",
    example: {
      "pyproject.toml": `
        [project]
        name = "shop"
        dependencies = []

        [tool.tyto]
        project-manager.project = "uv"
      `,
      ".venv/pyvenv.cfg": `
        home = /usr/bin
        version = 3.14.0
      `,
      ".venv/lib/python3.14/site-packages/pricing.py": `
        RATE = 2
      `,
      ".venv/lib/python3.14/site-packages/pricing-1.0.dist-info/RECORD": `
        pricing.py,,
      `,
      "main.py": `
        import pricing  # error
      `,
    },
  },
  deprecated: {
    level: "warn",
    summary: "Something marked with `@deprecated` is used.",
    details: "Its authors mean to remove it.",
    remedy: "Move to the replacement, which the message in the diagnostic often names.",
    example: `
      from warnings import deprecated

      @deprecated("Use \`fetch\`")
      def download() -> None: ...

      download()  # error
    `,
  },
} satisfies RuleFamily;
