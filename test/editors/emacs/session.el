;;; session.el --- Opens main.py under Eglot, and prints what a user would see  -*- lexical-binding: t -*-

(require 'eglot)

(defun tyto-test-wait (condition)
  "Process the server's output until CONDITION holds, for DEADLINE_MS at most."
  (let ((deadline (+ (float-time) (/ (string-to-number (getenv "DEADLINE_MS")) 1000))))
    (while (and (not (funcall condition)) (< (float-time) deadline))
      (accept-process-output nil 0.05)
      (flymake-start))))

(defun tyto-test-underlined ()
  "The texts that Flymake underlines."
  (mapcar (lambda (it) (buffer-substring-no-properties (flymake-diagnostic-beg it) (flymake-diagnostic-end it)))
          (flymake-diagnostics)))

(find-file "main.py")
;; `eglot-ensure' connects after the next command, and batch mode runs none.
(run-hooks 'post-command-hook)
(tyto-test-wait #'flymake-diagnostics)
(princ (format "before: %S\n" (tyto-test-underlined)))

(search-forward "missing")
(replace-match "len")
(eglot--signal-textDocument/didChange)
(tyto-test-wait (lambda () (null (flymake-diagnostics))))
(princ (format "after: %S\n" (tyto-test-underlined)))
