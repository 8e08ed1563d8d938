// What libraries do at run time that their source does not say. Each framework implements `Framework`, an interface of
// `infer`, and is asked only about classes and calls that come from its library. None runs any code of the project.

import type { Framework } from "../infer/index.js";
import { ATTRS } from "./attrs/attrs.js";
import { CELERY } from "./celery/celery.js";
import { DJANGO } from "./django/django.js";
import { MOCK } from "./mock/mock.js";
import { NUMPY } from "./numpy/numpy.js";
import { PANDAS } from "./pandas/pandas.js";
import { PYDANTIC } from "./pydantic/pydantic.js";
import { PYTEST } from "./pytest/pytest.js";
import { SQLALCHEMY } from "./sqlalchemy/sqlalchemy.js";
import { ZOPE } from "./zope/zope.js";

/** The first that has an answer gives it. */
export const FRAMEWORKS: readonly Framework[] = [
  SQLALCHEMY,
  PYDANTIC,
  ATTRS,
  DJANGO,
  PYTEST,
  PANDAS,
  NUMPY,
  CELERY,
  MOCK,
  ZOPE,
];
