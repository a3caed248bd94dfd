import { fail, unsupported } from "./errors";
import { makeDict } from "./members";
import { countFrom, integerArgument } from "./operators";
import { callable, object, toText, type Value } from "./values";

/** The names that every template has. */
export const GLOBALS: ReadonlyMap<string, Value> = new Map(
  Object.entries({
    range: callable((positional) => {
      const [first = fail("`range` needs an argument."), second, step = 1] = positional.map(integerArgument);
      if (step === 0) fail("The step of `range` cannot be zero.");
      const [start, stop] = second === undefined ? [0, first] : [first, second];
      const text = `range(${start}, ${stop}${step === 1 ? "" : `, ${step}`})`;
      return { type: "range", items: countFrom(start, stop, step), text };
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
    cycler: callable((items) => {
      let position = 0;
      const cycler = object("Cycler", { current: items[0] ?? null });
      const moveTo = (next: number) => {
        position = next % items.length;
        cycler.attributes.set("current", items[position] ?? null);
      };
      const step = () => {
        const current = items[position] ?? null;
        moveTo(position + 1);
        return current;
      };
      const reset = () => {
        moveTo(0);
        return null;
      };
      cycler.attributes.set("next", callable(step)).set("reset", callable(reset));
      return cycler;
    }),
    lipsum: callable(() => unsupported("`lipsum`")),
  }),
);
