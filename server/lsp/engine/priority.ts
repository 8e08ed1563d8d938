// How urgent a job is. A job interrupts any that is less so.

export enum Priority {
  Idle,
  Workspace,
  /** Open documents other than the one being edited. */
  Background,
  /** What covers a whole open document: its diagnostics, hints and tokens. */
  Document,
  /** What may have to read the whole project, while the user waits. */
  Search,
  Cursor,
  Typing,
}
