import { asRecord, asRecords, type JsonRecord } from "../../system/json.ts";
import type { ToolDefinition } from "../types.ts";

/**
 * A tool's schema as a plain object with properties. Anthropic and OpenAI refuse a choice at the top
 * (https://github.com/kenn-io/kata/issues/365), so its branches' properties are offered together.
 */
export function inputSchema({ inputSchema: given }: ToolDefinition): JsonRecord {
  const { oneOf, anyOf, allOf, not: _not, enum: _enum, $schema: _dialect, ...schema } = given;
  const branches = [...[oneOf, anyOf, allOf].flatMap(asRecords), schema];
  const required = [schema, ...asRecords(allOf)].flatMap((part) => (Array.isArray(part.required) ? part.required : []));
  return {
    ...schema,
    type: "object",
    properties: Object.fromEntries(branches.flatMap(({ properties }) => Object.entries(asRecord(properties)))),
    required: required.length > 0 ? [...new Set(required)] : undefined,
  };
}

/** A tool as OpenAI describes one. Ollama does the same. */
export function functionOf(tool: ToolDefinition): JsonRecord {
  return { name: tool.name, description: tool.description, parameters: inputSchema(tool) };
}
