// The program that queries run against. It is ambient because nearly every type operation needs its builtins.

import type { Program } from "./model.js";

let current: Program | null = null;

export function currentProgram(): Program {
  if (current === null) throw new Error("No program is being analyzed");
  return current;
}

/** Every entry into the checker goes through this. */
export function withProgram<T>(program: Program, work: () => T): T {
  const outer = current;
  current = program;
  try {
    return work();
  } finally {
    current = outer;
  }
}
