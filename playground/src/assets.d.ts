// The names of the site's files, which the build fills in.

declare const CHARACTER_NAMES_URL: string;
declare const ENGINE_URL: string;
declare const STUBS_URL: string;
declare const THIRD_PARTY_STUBS_URL: string;

/** The worker that `early.ts` has started, until the page takes it. */
declare var earlyLaunch: import("./engine/launch.js").Launch | undefined;
