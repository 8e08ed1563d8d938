// What Tyto adds to the Language Server Protocol.

/** A request for what the server has chosen for a document, or without one, for the first workspace folder. */
export const ENVIRONMENT_REQUEST = "tyto/environment";

export interface EnvironmentParams {
  readonly uri?: string;
}

export interface EnvironmentReport {
  /** As in `3.13`. */
  readonly pythonVersion: string;
  /** The environment's `sys.prefix`; null if none was found. */
  readonly environment: string | null;
  readonly root: string;
  /** Whether the settings keep the document from being checked. */
  readonly isExcluded: boolean;
  /** Every choice with its reason. */
  readonly sections: readonly {
    readonly title: string;
    readonly entries: readonly { readonly value: string; readonly reason: string }[];
  }[];
}

/** A notification without parameters: the answer to `tyto/environment` may have changed. */
export const ENVIRONMENT_CHANGED = "tyto/environmentChanged";

/** What `workspace/diagnostic` takes besides its standard parameters. */
export interface WorkspacePullOptions {
  /** Check the workspace whatever `diagnosticMode` says, and answer even if there is nothing new. */
  readonly once?: boolean;
}

/** A command that answers with the explanation of every project, the settings and the memory in use. */
export const DEBUG_COMMAND = "tyto.printDebugInformation";

/** A command that applies a refactoring of several files. Its one argument is `RefactorArguments`. */
export const REFACTOR_COMMAND = "tyto.refactor";

export interface RefactorArguments {
  readonly textDocument: { readonly uri: string };
  readonly position: { readonly line: number; readonly character: number };
  readonly request: RefactoringRequest;
}

/** One parameter of a changed signature, after the receiver. */
export interface PlannedParameter {
  /** A name that the function does not have yet makes a new parameter. */
  readonly name: string;
  readonly isKeywordOnly?: boolean;
  /** For a new one, Python source: its default, or else the value that existing calls pass. */
  readonly default?: string;
  readonly value?: string;
}

export type RefactoringRequest =
  | { readonly kind: "inlineFunction" | "inlineConstant" | "createDefinition" | "createParameter" }
  /** The path may be relative to the document's folder. A file that does not exist is created. */
  | { readonly kind: "move"; readonly to: string }
  | { readonly kind: "signature"; readonly parameters: readonly PlannedParameter[] };

/** A command that applies its one argument, a `WorkspaceEdit`. It stands for a code action in a client that takes only commands. */
export const APPLY_COMMAND = "tyto.applyEdit";

/** A request for the environments that a document's project could use. It takes `EnvironmentParams`. */
export const INTERPRETERS_REQUEST = "tyto/interpreters";

export interface Interpreter {
  /** The environment's `sys.prefix`, which the setting `interpreter` takes. */
  readonly path: string;
  readonly version: string | null;
  /** How it was found. */
  readonly reason: string;
}

/** The client's command behind a lens that counts. Its arguments are a URI, a position and a list of locations. */
export const SHOW_LOCATIONS_COMMAND = "tyto.showLocations";

/** The client's command behind a lens that runs something. Its one argument is `Runnable`. */
export const RUN_COMMAND = "tyto.run";

export interface Runnable {
  readonly program: string;
  readonly args: readonly string[];
  readonly cwd: string;
}
