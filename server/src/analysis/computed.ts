import type { Span } from "../base/source-file";
import { trace } from "../shell/interpreter/trace";
import { join, SPACE, type Site, type Value } from "../shell/interpreter/value";
import { isScalar, keysOf, valuesOf, type Variable } from "../shell/interpreter/variables";
import { UNKNOWN_MARK } from "../shell/unknown-mark";
import type { Computed, ComputedVariable, ComputedWord, Origin } from "./model";
import type { Sourcing } from "./sourcing";

/** A class, since thousands are made and most are only asked for their text. */
export class ComputedValue implements Computed {
  readonly text: string;
  readonly isKnown: boolean;
  private splitWords: ComputedWord[] | undefined;

  /** `assignedAt` stands in for text that no file wrote, such as the result of a case change. */
  constructor(
    private readonly sourcing: Sourcing,
    private readonly value: Value,
    private readonly assignedSite?: Site,
  ) {
    this.text = value.text;
    this.isKnown = !value.isUnknown;
  }

  get words(): readonly ComputedWord[] {
    return (this.splitWords ??= Array.from(this.text.matchAll(/[^ \t\n]+/g), ({ 0: text, index: pos }) => ({
      text,
      pos,
      end: pos + text.length,
      isKnown: this.isKnown || !text.includes(UNKNOWN_MARK),
    })));
  }

  originOf(span: Span): Origin {
    const { sourcing, assignedSite } = this;
    const traced = trace(this.value, span, sourcing.file);
    const writer = traced.otherFile ?? (traced.span ? undefined : assignedSite?.file);
    const source = writer && sourcing.sourced.get(writer);
    const assignment =
      assignedSite?.file === sourcing.file ? { pos: assignedSite.pos, end: assignedSite.end } : undefined;
    return {
      span: traced.span ?? source?.via?.span ?? assignment,
      isVerbatim: traced.isVerbatim,
      eclass: source?.eclass.name,
    };
  }
}

export function computedVariable(sourcing: Sourcing, variable: Readonly<Variable>): ComputedVariable {
  const { content, assignedAt: site } = variable;
  const values = valuesOf(variable);
  return Object.assign(new ComputedValue(sourcing, join(values, SPACE), site), {
    items: isScalar(content) ? undefined : values.map((value) => new ComputedValue(sourcing, value, site)),
    keys: content instanceof Map ? keysOf(variable).map(({ text }) => text) : undefined,
    assignedAt: site && { path: site.file.path, span: { pos: site.pos, end: site.end } },
  });
}
