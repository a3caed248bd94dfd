;;; build-archive.el --- Emacs's own answers for emacs.test.ts  -*- lexical-binding: t -*-

;; Builds archive/ from the packages in sources/, installs widget from it, and
;; prints that with the answers to questions.json.

(require 'package-x)
(require 'json)

(let* ((questions (json-read-file "questions.json"))
       (package-archive-upload-base (expand-file-name "archive"))
       (package-archives `(("test" . ,package-archive-upload-base)))
       (package-user-dir (expand-file-name "installed"))
       (lists (mapcar (lambda (text) (ignore-errors (version-to-list text)))
                      (alist-get 'versions questions)))
       (valid (remq nil lists)))
  ;; Compiling takes most of the time, and decides nothing.
  (advice-add 'package--compile :override #'ignore)
  (make-directory package-archive-upload-base)
  (mapc #'package-upload-file (directory-files "sources" t "^[^.]"))
  (package-initialize)
  (package-refresh-contents)
  (package-install 'widget)
  (require 'finder-inf)
  (princ
   (json-encode
    `((emacs . ,emacs-version)
      (installed . ,(vconcat (mapcar (lambda (entry) (package-desc-full-name (cadr entry))) package-alist)))
      (lists . ,(vconcat (mapcar #'vconcat lists)))
      (joined . ,(vconcat (mapcar #'package-version-join valid)))
      (isLess . ,(vconcat (mapcar (lambda (left)
                                    (vconcat (mapcar (lambda (right) (if (version-list-< left right) 1 0)) valid)))
                                  valid)))
      (builtins . ,(mapcar (lambda (entry) (cons (car entry) (vconcat (cdr entry)))) package--builtin-versions))))))
