/** How long one wait may last. Only a failing test uses it up, so it allows for a heavily loaded machine. */
export const DEADLINE_MS = 90_000;
