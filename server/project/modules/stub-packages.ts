// The packages of stubs that exist for well-known libraries without types. Those that Tyto bundles are not listed.

import type { Listing } from "../files/listing.js";
import { childPath } from "../files/paths.js";
import { Origin } from "../model.js";
import type { ProgramSettings } from "../settings.js";

const STUB_PACKAGES: ReadonlyMap<string, string> = new Map([
  ["asyncpg", "asyncpg-stubs"],
  ["boto3", "boto3-stubs"],
  ["botocore", "botocore-stubs"],
  ["celery", "celery-types"],
  ["django", "django-stubs"],
  ["lxml", "types-lxml"],
  ["pandas", "pandas-stubs"],
  ["plotly", "plotly-stubs"],
  ["pyarrow", "pyarrow-stubs"],
  ["rest_framework", "djangorestframework-stubs"],
  ["scipy", "scipy-stubs"],
  ["sklearn", "scikit-learn-stubs"],
]);

/** By top-level name, the stubs to install for each library that is there and has none. */
export function missingStubs(
  { searchPaths }: ProgramSettings,
  list: (path: string) => Listing,
): ReadonlyMap<string, string> {
  const folders = searchPaths.filter(({ origin }) => origin === Origin.SitePackages).map(({ path }) => list(path));
  return new Map(
    [...STUB_PACKAGES].filter(([name]) => {
      const home = folders.find((each) => each.hasDirectory(name));
      if (home === undefined || folders.some((each) => each.hasDirectory(`${name}-stubs`))) return false;
      return !list(childPath(home.path, name)).hasFile("py.typed");
    }),
  );
}
