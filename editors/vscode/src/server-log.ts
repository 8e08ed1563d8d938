// Copies the server's log into the output channel, which adds a time and a level of its own to each line.

import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { LogOutputChannel } from "vscode";

const ENTRY = /^\d{4}-\S+Z ([A-Z]+) (.*)$/;

export function copyServerLog(input: Readable, log: LogOutputChannel): void {
  createInterface({ input, crlfDelay: Infinity }).on("line", (line) => {
    // Anything else is a stack trace, or the last words of a process.
    const [, level, message] = ENTRY.exec(line) ?? [line, "ERROR", line];
    if (level === "ERROR") log.error(message);
    else if (level === "WARN") log.warn(message);
    // `tyto.logLevel` has let this line through, so the channel's own level must not hide it.
    else log.info(message);
  });
}
