// Stands in for `node:timers`. The server's only interval looks for changes to the disk, and the page reports those.

export function setInterval() {
  return { unref: () => null };
}

export function clearInterval(): void {}
