export function inPhase(body: string, phase = "src_compile"): string {
  return `${phase}() {\n${body.replace(/^(?=.)/gm, "\t")}\n}`;
}
