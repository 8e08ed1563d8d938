// Standard output and standard error: colour, logging, progress, and readers that go away.

import { causeOf } from "../project/files/disk.js";
import { UsageError } from "./exit.js";
import { printable } from "./output/printable.js";

export type ColorChoice = "auto" | "always" | "never";

export enum Verbosity {
  Silent = -2,
  /** Only the closing lines. */
  Quiet,
  Normal,
  Verbose,
  Debug,
}

const PROGRESS_DELAY_MS = 400;
const PROGRESS_INTERVAL_MS = 100;
const PROGRESS_WIDTH = 30;
const ERASE_LINE = "\r\x1b[K";
const ERASE_SCREEN = "\x1b[H\x1b[2J\x1b[3J";

function isCapable(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY === true && process.env.TERM !== "dumb";
}

export function wantsColor(choice: ColorChoice): boolean {
  if (choice !== "auto") return choice === "always";
  const { NO_COLOR, FORCE_COLOR, CLICOLOR_FORCE, CLICOLOR } = process.env;
  if (NO_COLOR) return false;
  return (
    [FORCE_COLOR, CLICOLOR_FORCE].some((value) => value && value !== "0") ||
    (CLICOLOR !== "0" && isCapable(process.stdout))
  );
}

let isOutputClosed = false;

function disregard(): void {}

/** Whether the reader has gone away, as `head` does. That is no failure. */
export function hasNoReader(): boolean {
  return isOutputClosed;
}

export async function print(text: string): Promise<void> {
  if (isOutputClosed || text === "") return;
  // The callback below gets the same error.
  process.stdout.off("error", disregard).on("error", disregard);
  const error = await new Promise<Error | null | undefined>((resolve) => process.stdout.write(text, resolve));
  if (!error) return;
  isOutputClosed = true;
  if (!("code" in error) || error.code !== "EPIPE")
    throw new UsageError(`The output cannot be written: ${causeOf(error)}`);
}

export function clearScreen(): Promise<void> {
  return print(isCapable(process.stdout) ? ERASE_SCREEN : "");
}

/** Everything that goes to standard error. */
export class Log {
  constructor(
    readonly verbosity: Verbosity,
    private readonly showsProgress: boolean,
  ) {}

  warn(message: string): void {
    this.write(Verbosity.Normal, "WARN", message);
  }

  info(message: string): void {
    this.write(Verbosity.Verbose, "INFO", message);
  }

  debug(message: string): void {
    this.write(Verbosity.Debug, "DEBUG", message);
  }

  /** Shows a bar on a terminal while slow work goes on. The work says how its progress can be read. */
  async withProgress<T>(total: number, work: (follow: (count: () => number) => void) => Promise<T>): Promise<T> {
    if (!this.showsProgress || this.verbosity !== Verbosity.Normal || !isCapable(process.stderr)) return work(() => {});
    let count = () => 0;
    const started = performance.now();
    const timer = setInterval(() => {
      if (performance.now() - started < PROGRESS_DELAY_MS) return;
      const done = count();
      const bar = "#".repeat(Math.floor((PROGRESS_WIDTH * done) / Math.max(total, 1))).padEnd(PROGRESS_WIDTH, "-");
      const line = `Checking [${bar}] ${done}/${total} files`;
      process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || line.length + 1) - 1));
    }, PROGRESS_INTERVAL_MS);
    try {
      return await work((given) => {
        count = given;
      });
    } finally {
      clearInterval(timer);
      if (performance.now() - started >= PROGRESS_DELAY_MS) process.stderr.write(ERASE_LINE);
    }
  }

  private write(needed: Verbosity, label: string, message: string): void {
    if (this.verbosity >= needed) console.error(`${label} ${printable(message)}`);
  }
}
