// The server's log, on standard error or in a file. Standard output belongs to the protocol.

import { appendFileSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf } from "../../project/files/disk.js";

const LEVELS = ["error", "warn", "info", "debug", "trace"] as const;
type LogLevel = (typeof LEVELS)[number];

class Log {
  private level: LogLevel = "info";
  private file: string | null = null;

  configure(level: LogLevel, file: string | null): void {
    this.level = level;
    this.file = file;
  }

  error(message: string): void {
    this.write("error", message);
  }

  warn(message: string): void {
    this.write("warn", message);
  }

  info(message: string): void {
    this.write("info", message);
  }

  debug(message: string): void {
    this.write("debug", message);
  }

  private write(level: LogLevel, message: string): void {
    if (LEVELS.indexOf(level) > LEVELS.indexOf(this.level)) return;
    const line = `${new Date().toISOString()} ${level.toUpperCase()} ${message}\n`;
    if (this.file !== null) {
      try {
        mkdirSync(dirname(this.file), { recursive: true });
        appendFileSync(this.file, line);
        return;
      } catch (error) {
        process.stderr.write(`The log file ${this.file} cannot be written: ${causeOf(error)}\n`);
        this.file = null;
      }
    }
    process.stderr.write(line);
  }
}

export const log = new Log();

export function describeError(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
