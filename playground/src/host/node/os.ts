// Stands in for `node:os`.

import { HOME } from "../places.js";

export function homedir(): string {
  return HOME;
}

export function tmpdir(): string {
  return "/tmp";
}
