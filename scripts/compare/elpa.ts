import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { generateEbuild } from "./generated";
import { needPeer, outputOf, withServer } from "./programs";
import { judge, type Session, type Verdict } from "./session";

/** Prints a line for each package of the index: its name, and then the requirements that Emacs has not built in. */
const LIST_REQUIREMENTS = `(progn
  (require 'package)
  (dolist (entry (cdr (with-temp-buffer (insert-file-contents "archive-contents") (read (current-buffer)))))
    (princ (car entry))
    (pcase-dolist (\`(,name ,version) (aref (cdr entry) 1))
      (unless (or (memq name (list 'emacs (car entry))) (package-built-in-p name version))
        (princ (format " %s" name))))
    (terpri)))`;

/** The mirror is served on loopback. Each ebuild is generated alone, so each dependency keeps the archive's name. */
export async function compareElpa(session: Session): Promise<void> {
  const mirror = session.need("elpa");
  const listing = await outputOf(needPeer("emacs"), ["-Q", "--batch", "--eval", LIST_REQUIREMENTS], { cwd: mirror });
  const packages = listing
    .trimEnd()
    .split("\n")
    .map((line) => line.split(" "));
  const verdicts: Verdict[] = [];
  await withServer(
    (request, response) =>
      void readFile(join(mirror, basename(decodeURIComponent(request.url ?? "")))).then(
        (bytes) => response.end(bytes),
        () => response.writeHead(404).end(),
      ),
    async (url) => {
      for (const [name = "", ...theirs] of session.draw(packages, ([name]) => name ?? "")) {
        const args = ["elpa", name, "--archive", "https://elpa.example.org/", "--stand-in", url, "--no-deps"];
        const { text, complaint } = await generateEbuild(session, args, { DISTDIR: join(session.folder, "distfiles") });
        const ours = text?.match(/(?<=\bapp-emacs\/)[\w+-]+?(?=(-\d[\w.]*)?["\s])/g) ?? [];
        const sorted = (names: readonly string[]) => [...new Set(names)].sort().join(" ");
        verdicts.push(
          text ? judge(name, sorted(ours), sorted(theirs)) : { kind: "different", name, detail: complaint },
        );
      }
    },
  );
  session.report("The dependencies are what Emacs lacks", verdicts);
}
