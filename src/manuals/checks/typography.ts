import type { ProgramUse } from "../annotate/annotation.ts";

/** Dashes and quotes that a word processor put in, which a shell reads as ordinary letters. */
export function typographyWarnings({ name, args }: ProgramUse): string[] {
  return args.flatMap(({ text }) => {
    const isOption = /^-?[‐‑‒–—−]+-?[A-Za-z]/.test(text) && name !== "echo";
    if (isOption) return [`${text} starts with a typographic dash: type - or --.`];
    return /^(?:[\w-]+=)?[“”„‘]/.test(text) ? [`${text} has a typographic quote: type ' or ".`] : [];
  });
}
