import type { Machine } from "../../system/paths.ts";
import { annotate } from "../annotate/annotate.ts";
import type { Annotation, Part } from "../annotate/annotation.ts";

const mayHoldValue = ({ kind, text }: Part): boolean =>
  kind === "value" ||
  kind === "argument" ||
  kind === "assignment" ||
  (kind === "option" && /^[-+](?:\d|[A-Z]{3})/.test(text));

/** Annotates a command or crontab line and decodes its values. The decoders load only for a line that has some. */
export async function explained(line: string, machine: Machine): Promise<Annotation> {
  const cron = /^[\d*@]/.test(line) ? (await import("./cron.ts")).cronLine(line) : undefined;
  const annotation = await annotate(cron?.command ?? line, machine);
  const parts = annotation.parts.some(mayHoldValue)
    ? (await import("./decode.ts")).decodeValues(annotation)
    : annotation.parts;
  if (!cron) return { ...annotation, parts };
  const schedule: Part = {
    text: cron.text,
    kind: "keyword",
    command: null,
    description: cron.meaning,
    source: "shell",
    depth: 0,
  };
  return { ...annotation, parts: [schedule, ...parts] };
}
