import { fail, unsupported } from "./errors";
import { makeDict } from "./members";
import { countFrom, integerArgument } from "./operators";
import { callable, object, sequence, toText, type Value } from "./values";

/** The names that every template has. */
export const GLOBALS: ReadonlyMap<string, Value> = new Map(
  Object.entries({
    range: callable((positional) => {
      const [first = fail("`range` needs an argument."), second, step = 1] = positional.map(integerArgument);
      if (step === 0) fail("The step of `range` cannot be zero.");
      return sequence("range", second === undefined ? countFrom(0, first, 1) : countFrom(first, second, step));
    }, "<class 'range'>"),
    dict: callable(makeDict, "<class 'dict'>"),
    namespace: callable(
      (positional, named) =>
        object(
          "namespace",
          Object.fromEntries([...makeDict(positional, named)].map(([key, item]) => [toText(key), item])),
        ),
      "<class 'jinja2.utils.Namespace'>",
    ),
    joiner: callable(([separator = ", "]) => {
      let calls = 0;
      return callable(() => (calls++ === 0 ? "" : separator));
    }),
    cycler: callable(() => unsupported("`cycler`")),
    lipsum: callable(() => unsupported("`lipsum`")),
  }),
);
