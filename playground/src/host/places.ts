// The folders of the file system in memory.

export const PROJECT_ROOT = "/project";
export const HOME = "/home/guest";
/** Where the engine finds its packed stubs. */
export const INSTALLATION = "/tyto";
