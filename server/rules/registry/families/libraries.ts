// Rules about the names that libraries look up in keywords and strings.

import type { RuleFamily } from "../declaration.js";

export const LIBRARY_RULES = {
  "unknown-field": {
    level: "error",
    summary: "A query or a constructor names a field that its Django, SQLAlchemy or SQLModel class does not have.",
    details:
      "The library raises an exception, or SQLModel drops the value. Where a model or a query may have been given more fields, only a near miss is reported.",
    remedy: "Correct the name.",
    example: `
      from sqlalchemy.orm import DeclarativeBase

      class User(DeclarativeBase):
          email: str

      User(emial="a@example.com")  # error
    `,
  },
  "unresolved-patch-target": {
    level: "error",
    summary: "`mock.patch` or `monkeypatch.setattr` is given a name that does not exist.",
    details: "Starting the patch raises `AttributeError`.",
    remedy:
      "Name the attribute where the code under test finds it. To patch one that is made later, pass `create=True`.",
    example: `
      from unittest import mock

      mock.patch("os.getcdw")  # error
    `,
  },
} satisfies RuleFamily;
