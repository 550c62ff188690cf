import { asRecord, asRecords, asString, type JsonRecord } from "../../system/json.ts";
import type { ToolResult } from "../tool.ts";

function blockText(block: JsonRecord): string {
  const content = block.type === "resource" ? asRecord(block.resource) : block;
  const facts = [block.type, content.uri, content.mimeType].filter((fact) => typeof fact === "string");
  return asString(content.text) ?? `[Not text, so left out: ${facts.join(", ")}]`;
}

/** A server's result as text. What is not text is named. */
export function resultOf(reply: unknown): ToolResult {
  const { content, structuredContent, isError } = asRecord(reply);
  const blocks = asRecords(content);
  const lines = blocks.map(blockText);
  if (structuredContent !== undefined && !blocks.some(({ type }) => type === "text")) {
    lines.push(JSON.stringify(structuredContent));
  }
  return { text: lines.join("\n") || "The tool returned nothing.", isError: isError === true };
}
