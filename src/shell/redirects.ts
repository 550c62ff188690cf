import type { Redirection } from "unbash";

const STREAMS = ["standard input", "standard output", "standard error"];

function streamName(descriptor: number | string): string {
  return STREAMS[Number(descriptor)] ?? `descriptor ${descriptor}`;
}

function redirectedStream({ descriptor, operator }: Redirection): string {
  if (operator.startsWith("&")) return "standard output and standard error";
  if (descriptor?.type === "FileDescriptorVariable") return `a descriptor kept in $${descriptor.name}`;
  return streamName(descriptor?.value ?? (operator.startsWith("<") ? 0 : 1));
}

function describeWrite(stream: string, target: string, appends: boolean): string {
  if (target === "/dev/null") return `Discard ${stream}.`;
  if (target.startsWith(">(")) return `Send ${stream} to the commands inside.`;
  if (target.startsWith("/dev/")) return `Write ${stream} to ${target}.`;
  return appends ? `Add ${stream} to the end of ${target}.` : `Write ${stream} to ${target}, replacing what it holds.`;
}

/** One sentence on where a redirect sends a stream, or takes it from. */
export function describeRedirect(node: Redirection): string {
  const stream = redirectedStream(node);
  if (node.type === "HereDoc") {
    const how = node.delimiter?.quoted ? "exactly as written" : "with variables and substitutions expanded";
    const tabs = node.operator === "<<-" ? " Leading tabs are removed." : "";
    const end = node.delimiter?.value ?? "an end marker";
    return `Here-document: feed the lines up to ${end} to ${stream}, ${how}.${tabs}`;
  }
  if (node.type === "HereString") return `Here-string: feed this text and a newline to ${stream}.`;
  const target = node.target?.value ?? "a file";
  if (node.operator === ">&" || node.operator === "<&") {
    if (target === "-") return `Close ${stream}.`;
    const [, other, moved] = /^(\d+|\$.+?)(-?)$/.exec(target) ?? [];
    if (other === undefined && node.operator === ">&") {
      return describeWrite("standard output and standard error", target, false);
    }
    const from = streamName(other ?? target);
    const copy = node.operator === ">&" ? `Send ${stream} to where ${from} now goes` : `Read ${stream} from ${from}`;
    return moved ? `${copy}, and close the latter.` : `${copy}.`;
  }
  if (node.operator === "<") return `Read ${stream} from ${target.startsWith("<(") ? "the commands inside" : target}.`;
  if (node.operator === "<>") return `Open ${target} as ${stream}, for both reading and writing.`;
  if (node.operator === ">|") return `Write ${stream} to ${target}, replacing it even if noclobber is set.`;
  return describeWrite(stream, target, node.operator.endsWith(">>"));
}
