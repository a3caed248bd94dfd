import { getOrCompute } from "../../base/lazy";
import { widthOf, type Line, type Lines } from "./lines";

/** How a line is indented, from an earlier line or else from the margin. */
export type Placement =
  /** By one of `steps` tabs more than the anchor; by the first, unless it already has another. */
  | { readonly kind: "nested"; readonly anchor: Line | undefined; readonly steps: readonly [number, ...number[]] }
  /** It goes on with what the anchor began. People align such lines in many ways, so any tidy way stays. */
  | { readonly kind: "continued"; readonly anchor: Line; readonly mayBeLevel: boolean };

export const AT_MARGIN: Placement = { kind: "nested", anchor: undefined, steps: [0] };

export function nested(anchor: Line, step: number, ...otherSteps: number[]): Placement {
  return { kind: "nested", anchor, steps: [step, ...otherSteps] };
}

export function continued(anchor: Line, mayBeLevel = false): Placement {
  return { kind: "continued", anchor, mayBeLevel };
}

/** Collects the placements of a script's lines, the outer construct first, and works out their indentation. */
export class Indentation {
  private readonly placements = new Map<Line, Placement>();
  private readonly keptBeside = new Map<Line, Line>();
  private readonly indents = new Map<Line, string>();
  private readonly firstContinuations = new Map<Line, Line>();

  constructor(private readonly lines: Lines) {}

  place(line: Line, placement: Placement): void {
    this.placements.set(line, placement);
  }

  /** Leaves `line` where it is for as long as the earlier line `anchor` stays. */
  keepBeside(line: Line, anchor: Line): void {
    this.keptBeside.set(line, anchor);
  }

  /** The line that began what `line` goes on with; itself if it begins something. */
  startOf(line: Line): Line {
    const placement = this.placements.get(line);
    return placement?.kind === "continued" ? placement.anchor : line;
  }

  /** Ask from the top down, once all is placed. */
  of(line: Line): string {
    return getOrCompute(this.indents, line, () => this.workOut(line));
  }

  private workOut(line: Line): string {
    const neighbour = this.keptBeside.get(line);
    if (neighbour && this.isSettled(neighbour)) return line.indent;
    const placement = this.placements.get(line) ?? AT_MARGIN;
    const { anchor } = placement;
    const base = anchor ? this.of(anchor).replaceAll(" ", "") : "";
    if (this.lines.startsInData(line))
      return placement.kind === "nested" ? base + "\t".repeat(placement.steps[0]) : base;
    if (placement.kind === "continued") return this.continuation(line, placement, base);
    const choices = placement.steps.map((step) => base + "\t".repeat(step));
    const hasMoved = anchor !== undefined && !this.isSettled(anchor);
    if (hasMoved && placement.steps.includes(0) && isLevel(line, anchor)) return base;
    return choices.find((choice) => !hasMoved && choice === line.indent) ?? (choices[0] as string);
  }

  private continuation(line: Line, { anchor, mayBeLevel }: Placement & { kind: "continued" }, base: string): string {
    const first = getOrCompute(this.firstContinuations, anchor, () => line);
    const isTidy = /^\t+ *$/.test(line.indent) && line.indent.startsWith(base) && line.indent !== base;
    if (isTidy && this.isSettled(anchor)) return line.indent;
    // One argument that sticks out of an indented list of them is a mistake, but `|| die` may.
    const sticksOut = /^["'-]/.test(line.content) && first !== line && this.of(first) !== base;
    if (mayBeLevel && !sticksOut && base !== "" && isLevel(line, anchor)) return base;
    const isDeeper = widthOf(line) > widthOf(first) && widthOf(first) > widthOf(anchor);
    return base + (isDeeper ? "\t\t" : "\t");
  }

  /** How a line stands to its anchor shows a choice only while the anchor is where it belongs. */
  private isSettled(anchor: Line): boolean {
    return this.lines.startsInData(anchor) || this.of(anchor) === anchor.indent;
  }
}

/** Two lines at the margin may just have lost their indentation. */
function isLevel(line: Line, other: Line): boolean {
  return line.indent !== "" && widthOf(line) === widthOf(other);
}
