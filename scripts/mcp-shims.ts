// Stands in for the MCP SDK's `_shims` in the executable. The SDK's choice for Node is Ajv, which is far larger.
import process from "node:process";

export { CfWorkerJsonSchemaValidator as DefaultJsonSchemaValidator } from "@modelcontextprotocol/client/validators/cf-worker";
export { process };
export const CORS_IS_POSSIBLE = false;
