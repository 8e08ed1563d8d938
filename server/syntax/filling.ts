// Stores into a collection that an attribute holds, as in `self.items.append(x)` and `self.index[key] = x`.

export const FILLING_METHODS: ReadonlySet<string> = new Set(
  "append appendleft extend extendleft insert add update setdefault".split(" "),
);

/** How a body's `assignedAttributes` lists an attribute that it stores into. */
export function filledName(attribute: string): string {
  return `${attribute}[]`;
}

export function isFilledName(name: string): boolean {
  return name.endsWith("[]");
}
