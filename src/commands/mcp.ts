import { YoCommand } from "./command.ts";

export class McpCommand extends YoCommand {
  static override paths = [["mcp"]];
  static override usage = YoCommand.Usage({
    description: "Offer this machine's manuals to a coding agent",
    details:
      "An MCP server on standard input and output, for an agent to start. Its tools are explain_command, check_command, read_manual and find_examples. It runs no command and calls no model.",
    examples: [["The command to give the agent", "yo mcp"]],
  });

  async execute(): Promise<void> {
    const { host, reporter } = this.context;
    if (host.stdin.kind() === "terminal") {
      reporter.notice("Waiting for an MCP client. Add `yo mcp` to your agent's servers; Ctrl-C ends this one.");
    }
    const { serve } = await import("../tools/mcp/server.ts");
    await serve(host, (text) => reporter.warn(text));
  }
}
