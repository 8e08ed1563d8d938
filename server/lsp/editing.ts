// The requests that edit several files, whose answers may come with something to tell the user.

import {
  type CodeAction,
  ErrorCodes,
  type ExecuteCommandParams,
  type RenameFilesParams,
  type RenameParams,
  ResponseError,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { RefactorArguments } from "../../protocol/extensions.js";
import { APPLY_COMMAND } from "../../protocol/extensions.js";
import { Priority } from "./engine/priority.js";
import type { Scheduler } from "./engine/scheduler.js";
import type { RequestControl, Router } from "./router.js";
import { requireFields } from "./support/validation.js";
import type { Proposal } from "./worker/edits.js";

export const EDITING_REQUESTS = ["textDocument/rename", "workspace/willRenameFiles", "codeAction/resolve"];

function field(value: unknown, name: string): unknown {
  return typeof value === "object" && value !== null ? Reflect.get(value, name) : undefined;
}

function isParameter(value: unknown): boolean {
  const isText = (name: string) => ["string", "undefined"].includes(typeof field(value, name));
  return typeof field(value, "name") === "string" && isText("default") && isText("value");
}

function isRequest(value: unknown): boolean {
  const [kind, parameters] = [field(value, "kind"), field(value, "parameters")];
  if (kind === "move") return typeof field(value, "to") === "string";
  if (kind === "signature") return Array.isArray(parameters) && parameters.every(isParameter);
  return (
    kind === "inlineFunction" || kind === "inlineConstant" || kind === "createDefinition" || kind === "createParameter"
  );
}

/** Fails a request whose document is edited before its answer is ready. */
type Guard = <T>(params: unknown, control: RequestControl, answer: Promise<T>) => Promise<T>;

export class Editing {
  constructor(
    private readonly router: Router,
    private readonly scheduler: Scheduler,
    private readonly guarded: Guard,
  ) {
    router.onRequest("textDocument/rename", (params: RenameParams, control) => {
      requireFields(params, ["textDocument", "position", "newName"]);
      return this.told(
        guarded(params, control, scheduler.run("textDocument/rename", params, Priority.Search, control.signal)),
      );
    });
    router.onRequest("workspace/willRenameFiles", (params: RenameFilesParams, control) => {
      requireFields(params, ["files"]);
      return this.told(scheduler.run("workspace/willRenameFiles", params, Priority.Search, control.signal));
    });
    router.onRequest("codeAction/resolve", async (action: CodeAction, control) =>
      action?.data === undefined
        ? action
        : { ...action, edit: (await this.refactoring(action.data, control)) ?? undefined },
    );
  }

  async execute(params: ExecuteCommandParams, control: RequestControl): Promise<null> {
    const edit =
      params.command === APPLY_COMMAND ? params.arguments?.[0] : await this.refactoring(params.arguments?.[0], control);
    if (edit) await this.router.ask("workspace/applyEdit", { label: "Refactor", edit });
    return null;
  }

  private refactoring(params: RefactorArguments, control: RequestControl): Promise<WorkspaceEdit | null> {
    requireFields(params, ["textDocument", "position"]);
    if (!isRequest(params.request))
      throw new ResponseError(ErrorCodes.InvalidParams, "The `request` is not a refactoring that Tyto knows");
    return this.told(
      this.guarded(params, control, this.scheduler.run("refactor", params, Priority.Search, control.signal)),
    );
  }

  private async told(proposal: Promise<Proposal>): Promise<WorkspaceEdit | null> {
    const { edit, notices } = await proposal;
    for (const notice of notices) this.router.show("warning", notice);
    return edit;
  }
}
