// What stands for a function of Node that a browser has no use for.

export function unavailable(name: string, module: string): () => never {
  return () => {
    throw new Error(`\`${name}\` of \`${module}\` is not available in a browser`);
  };
}
