import type { ToolDefinition } from "../providers/types.ts";
import type { JsonRecord } from "../system/json.ts";

/** What the model is told. It is masked and cut to size afterwards. */
export interface ToolResult {
  text: string;
  isError?: boolean;
}

/** Why a call needs the user's yes, and all that they must see to give it. */
export interface Approval {
  /** Exactly what would be run or read, such as the whole command line. */
  action: string;
  /** What "yes for this conversation" covers: any later call of this tool with the same scope. */
  scope: string;
  warnings: string[];
  /** Why the risk is high. With any of these, the user must type "yes" each time. */
  risks: string[];
}

/** A call that has been judged, of which nothing has happened yet. */
export interface PlannedCall {
  /** A few words for the step's line, such as the command or the path. */
  summary: string;
  /** Absent when the call may run unasked. */
  approval?: Approval;
  /** Ends soon after `signal` is aborted, with any program that it started. */
  run(signal: AbortSignal): Promise<ToolResult>;
}

export interface Tool extends ToolDefinition {
  /** `input` fits the tool's schema. A `YoError` from here or from `run` goes to the model as the result. */
  plan(input: JsonRecord): Promise<PlannedCall>;
}
