// Small helpers for building query graphs in tests.

import { observeQueries } from "../../server/db/runtime.js";

export const newKey = () => ({ slots: null });

/** The names of the queries that `work` executes, in order. */
export function executed(work) {
  const names = [];
  observeQueries((name) => names.push(name), work);
  return names;
}
