// What libraries do at run time that their source does not say. Each framework implements `Framework`, an interface of
// `infer`, and is asked only about classes and calls that come from its library. None runs any code of the project.

import type { Framework } from "../infer/index.js";
import { ATTRS } from "./attrs/attrs.js";
import { DJANGO } from "./django/django.js";
import { PYDANTIC } from "./pydantic/pydantic.js";
import { PYTEST } from "./pytest/pytest.js";

/** The first that has an answer gives it. */
export const FRAMEWORKS: readonly Framework[] = [PYDANTIC, ATTRS, DJANGO, PYTEST];
