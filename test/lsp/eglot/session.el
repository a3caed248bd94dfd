;;; session.el --- Edit an ebuild through Eglot, and print what happened as JSON  -*- lexical-binding: t -*-

;; emacs --batch -l session.el EBUILD SERVER-COMMAND...

(package-initialize)
(require 'eglot)

(define-derived-mode ebuild-mode prog-mode "Ebuild")

(defun session-wait (predicate)
  (with-timeout (60 (error "Still waiting for %S" predicate))
    (while (not (funcall predicate))
      (accept-process-output nil 0.05))))

(defun session-findings ()
  (mapcar #'flymake-diagnostic-text (flymake-diagnostics)))

(defun session-go-after (text)
  (goto-char (point-min))
  (search-forward text))

(defun session-complete (typed)
  "Type TYPED and complete it, as C-M-i does."
  (insert typed)
  (eglot--signal-textDocument/didChange)
  (completion-at-point))

(let* ((file (pop command-line-args-left))
       (eglot-server-programs `((ebuild-mode . ,command-line-args-left)))
       (eglot-sync-connect 60)
       findings hover)
  (setq command-line-args-left nil)
  (find-file file)
  (ebuild-mode)
  (apply #'eglot (eglot--guess-contact))
  (flymake-start)
  (session-wait #'session-findings)
  (setq findings (session-findings))

  (session-go-after "dob")
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
  (set-window-buffer nil (current-buffer))
  (session-wait (lambda () hover))

  (session-go-after "SLOT=0")
  (let ((last-nonmenu-event ?a)
        (completing-read-function (lambda (_prompt actions &rest _) (caar actions))))
    (eglot-code-actions (point) (1+ (point)) nil t))

  (session-go-after "MY_")
  (eglot-rename "MY_TOOL")

  (goto-char (point-max))
  (session-complete "src_compil")

  (let ((process (jsonrpc--process (eglot-current-server)))
        (outline (seq-filter #'stringp (flatten-tree (eglot-imenu)))))
    (jsonrpc-request (eglot-current-server) :shutdown nil)
    (setf (eglot--shutdown-requested (eglot-current-server)) t)
    (jsonrpc-notify (eglot-current-server) :exit nil)
    (session-wait (lambda () (not (process-live-p process))))
    (princ (json-encode `((findings . ,findings)
                          (hover . ,hover)
                          (outline . ,outline)
                          (text . ,(buffer-string))
                          (status . ,(process-exit-status process)))))))
