// CodeMirror's language client, set up for Tyto.

import { LSPClient, type LSPClientConfig, type Transport } from "@codemirror/lsp-client";
import DOMPurify from "dompurify";
import { type ClientCapabilities, LSPErrorCodes } from "vscode-languageserver";
import { uriOfPath } from "../../../server/lsp/support/uris.js";
import { PROJECT_ROOT } from "../host/places.js";
import type { Choices } from "../state/project.js";

/** The worker's own watchdog ends what takes too long. This only has to outlast a slow download. */
const TIMEOUT_MS = 600_000;

/** Docstrings come from links, so they get formatting, and nothing that loads, leads elsewhere or takes input. */
const PROSE_TAGS = "p br hr pre code span em strong ul ol li blockquote h1 h2 h3 h4 h5 h6 table thead tbody tr th td";

const clientCapabilities: ClientCapabilities = {
  // The page reports every change itself, so the server need not watch.
  workspace: { didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport: true } },
  textDocument: {
    diagnostic: { relatedInformation: true },
    completion: { completionItem: { snippetSupport: false, labelDetailsSupport: true } },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
      dataSupport: true,
      resolveSupport: { properties: ["edit"] },
    },
  },
};

export function settingsOf({ python, preset }: Choices): object {
  return { configuration: { ...(preset && { preset }), ...(python && { environment: { "python-version": python } }) } };
}

/** The library refuses every request of a server, and a refused watcher would make the server watch by itself. */
export function acceptingRegistrations(transport: Transport): Transport {
  const handlers = new Set<(json: string) => void>();
  transport.subscribe((json) => {
    const { id, method }: { id?: number; method?: string } = JSON.parse(json);
    if (method === "client/registerCapability" || method === "client/unregisterCapability")
      transport.send(JSON.stringify({ jsonrpc: "2.0", id, result: null }));
    else for (const handler of handlers) handler(json);
  });
  return {
    send: (json) => transport.send(json),
    subscribe: (handler) => handlers.add(handler),
    unsubscribe: (handler) => handlers.delete(handler),
  };
}

export function createClient(config: Pick<LSPClientConfig, "workspace" | "notificationHandlers">): LSPClient {
  // The library leaves a request for signature help unhandled when the next keystroke overtakes it.
  addEventListener("unhandledrejection", (event) => {
    if (event.reason?.code === LSPErrorCodes.ContentModified) event.preventDefault();
  });
  return new LSPClient({
    ...config,
    rootUri: uriOfPath(PROJECT_ROOT),
    timeout: TIMEOUT_MS,
    extensions: [{ clientCapabilities }],
    sanitizeHTML: (html) =>
      DOMPurify.sanitize(html, {
        ALLOWED_TAGS: PROSE_TAGS.split(" "),
        ALLOWED_ATTR: ["class"],
        ALLOW_DATA_ATTR: false,
        ALLOW_ARIA_ATTR: false,
      }),
  });
}
