import type { Host } from "../../system/host.ts";
import { counted } from "../../terminal/counted.ts";
import type { Reporter } from "../../terminal/reporter.ts";
import { outputOnScreen } from "./output.ts";
import { innermostTerminal } from "./terminals.ts";

/** In a pipe the width is not known, but any row that was split is as long as the longest. */
function widthOf(screen: string, { stdout, stderr }: Host): number {
  const terminal = [stderr, stdout].find((stream) => stream.isTerminal);
  return terminal?.columns() ?? screen.split("\n").reduce((most, row) => Math.max(most, Bun.stringWidth(row)), 0);
}

/** What `command` printed, read from the terminal. A notice says how much, or how to pipe it into `yoLine` instead. */
export async function paneOutput(
  command: string,
  yoLine: string,
  host: Host,
  reporter: Reporter,
): Promise<string | undefined> {
  const terminal = await innermostTerminal(host.env);
  const screen = await terminal?.capture(host.env);
  let cause = "The command's output cannot be read in this terminal.";
  if (terminal && screen !== undefined) {
    const output = outputOnScreen(screen, command, terminal.splitsLines && widthOf(screen, host));
    if (output) {
      const amount = `${output.isCut ? "the last " : ""}${counted(output.lines, "line")}`;
      reporter.notice(`Read ${amount} of output from the ${terminal.place}. --no-pane turns this off.`);
      return output.text;
    }
    cause = `The ${terminal.place} shows no output of the command.`;
  } else if (terminal) {
    cause = `The ${terminal.place} could not be read${terminal.needs ? `, which needs ${terminal.needs}` : ""}.`;
  }
  reporter.notice(`${cause} To pipe it in: COMMAND 2>&1 | ${yoLine}`);
  return undefined;
}
