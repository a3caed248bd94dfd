import { expect, it } from "vitest";
import { ancestorsOf, isInside, joinPath, normalizePath, relativePath, resolvePath } from "../../server/src/base/paths";
import { pathOf, uriOf } from "../../server/src/base/positions";
import { encodeText, sourceFromBytes, type Encoding } from "../../server/src/base/source-file";

it.each([
  ["C:\\Users\\Zoë\\my overlay\\", "c:/Users/Zoë/my overlay"],
  ["C:", "c:/"],
  ["\\\\?\\C:\\a", "c:/a"],
  ["\\\\server\\share\\a\\..\\b", "//server/share/b"],
  ["/a//b/./c/../", "/a/b"],
])("spells %s as %s", (path, normal) => expect(normalizePath(path)).toBe(normal));

it("walks Windows paths", () => {
  expect(ancestorsOf("c:/a/b")).toEqual(["c:/a/b", "c:/a", "c:/"]);
  expect(joinPath("c:/", "a")).toBe("c:/a");
  expect(resolvePath("c:/a", "..\\b\\c")).toBe("c:/b/c");
  expect(relativePath("c:/a", "c:/a/b")).toBe("b");
  expect([isInside("c:/a", "c:/a/b"), isInside("c:/a", "c:/ab")]).toEqual([true, false]);
  expect(pathOf("file:///C%3A/a%20b/c")).toBe("c:/a b/c");
});

it("turns any path into a URI and back", () => expect(pathOf(uriOf("/a b/é#%+.ebuild"))).toBe("/a b/é#%+.ebuild"));

const ENCODINGS = (["utf-8", "utf-16le", "utf-16be", "latin1"] as const).flatMap((charset) =>
  (["\n", "\r\n", "\r"] as const).flatMap((lineEnd) =>
    (charset === "latin1" ? [false] : [false, true]).map((hasByteOrderMark): Encoding => ({
      charset,
      lineEnd,
      hasByteOrderMark,
    })),
  ),
);

it.each(ENCODINGS)("reads text saved as %j", (encoding) => {
  const text = "# Zoë\nEAPI=8\n";
  expect(sourceFromBytes("/f", encodeText(text, encoding))).toEqual({ path: "/f", text, encoding });
});
