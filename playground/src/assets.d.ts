// The names of the site's files, which the build fills in.

declare const LOADER_URL: string;
declare const ENGINE_URL: string;
declare const STUBS_URL: string;
declare const THIRD_PARTY_STUBS_URL: string;

/** The worker that `early.ts` has started, until the page takes it. */
declare var earlyWorker: { readonly worker: Worker; failure: string | null } | undefined;
/** The standard library's pack, which the loader fetches while the engine's script loads. */
declare var loadingStubs: Promise<ArrayBuffer>;
declare function importScripts(url: string): void;
