// The program that queries run against. It is ambient because nearly every type operation needs its builtins.

import { Attachment } from "../db/query.js";
import type { Program } from "./model.js";

let current: Program | null = null;

export function currentProgram(): Program {
  if (current === null) throw new Error("No program is being analyzed");
  return current;
}

const holders: { forgetLast(): void }[] = [];

/** Lets go of the programs that were used last, so that those which nobody else holds can be collected. */
export function releasePrograms(): void {
  for (const holder of holders) holder.forgetLast();
}

/** Data that each program has one of. It is read so often that the last program's is kept at hand. */
export class PerProgram<V> {
  private readonly values: Attachment<Program, V>;
  private last: { readonly program: Program; readonly value: V } | null = null;

  constructor(create: () => V) {
    this.values = new Attachment(create);
    holders.push(this);
  }

  forgetLast(): void {
    this.last = null;
  }

  get(program: Program = currentProgram()): V {
    if (this.last?.program !== program) this.last = { program, value: this.values.get(program) };
    return this.last.value;
  }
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
