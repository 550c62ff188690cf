// The schemas that each provider's documentation says it refuses or does not support.
import { LOCAL_MODEL } from "./mock-provider-models.ts";

const words = (text) => text.split(" ");
const isType = (node, type) => [node.type].flat().includes(type);

/** Every schema within a schema, itself first. */
function nodesOf(node) {
  if (typeof node !== "object" || node === null) return [];
  const named = words("properties $defs definitions").flatMap((keyword) => Object.values(node[keyword] ?? {}));
  const direct = words("items prefixItems anyOf oneOf allOf additionalProperties").flatMap((keyword) => node[keyword]);
  return [node, ...[...named, ...direct].flatMap(nodesOf)];
}

const firstFault = (schema, faultOf) => nodesOf(schema).map(faultOf).find(Boolean);

function isRecursive(root, node = root, above = []) {
  return nodesOf(node).some(({ $ref }) => {
    if (!$ref) return false;
    const target = $ref.split("/").reduce((found, step) => (step === "#" ? root : found?.[step]), root);
    return above.includes($ref) || isRecursive(root, target, [...above, $ref]);
  });
}

const NOT_STRICT = words("allOf oneOf not if then else dependentRequired patternProperties uniqueItems contains");

function strictFault(node) {
  const refused = NOT_STRICT.find((keyword) => keyword in node);
  if (refused) return `'${refused}' is not permitted.`;
  if (node.$ref) return Object.keys(node).length > 1 && "$ref cannot have keywords.";
  if (!node.type && !node.anyOf) return "schema must have a 'type' key.";
  if (node.format === "uri") return "'uri' is not a valid format.";
  if (!isType(node, "object")) return undefined;
  if (node.additionalProperties !== false) return "'additionalProperties' is required to be supplied and to be false.";
  const missing = Object.keys(node.properties ?? {}).find((name) => !node.required?.includes(name));
  return missing && `'required' must include every key in properties. Missing '${missing}'.`;
}

function openAiFault(format) {
  if (!format) return undefined;
  const { schema, strict } = format;
  if (schema.type !== "object") return `schema must be a JSON Schema of 'type: "object"'.`;
  if (words("anyOf oneOf allOf enum not").some((keyword) => keyword in schema)) return "No choice at the top level.";
  const lacksItems = (node) => isType(node, "array") && !node.items && "array schema missing items.";
  return firstFault(schema, lacksItems) || (strict && firstFault(schema, strictFault));
}

const NOT_ANTHROPIC = words(
  "oneOf not minimum maximum exclusiveMinimum exclusiveMaximum multipleOf minLength maxLength maxItems uniqueItems",
);

function anthropicFault(node) {
  const refused = NOT_ANTHROPIC.find((keyword) => keyword in node);
  if (refused) return `property '${refused}' is not supported.`;
  if (node.anyOf && (node.type || node.properties)) return "anyOf cannot stand beside other keywords.";
  if (node.enum && Array.isArray(node.type)) return "Enum value does not match declared type.";
  if (node.minItems > 1) return "'minItems' values other than 0 or 1 are not supported.";
  if (node.enum?.some((value) => value && typeof value === "object"))
    return "Complex types in enums are not supported.";
  return isType(node, "object") && node.additionalProperties !== false && "'additionalProperties' must be false.";
}

/** The sizes at which the real service was recorded to give up. It may do so sooner. */
function isTooComplex(schema) {
  const nodes = nodesOf(schema);
  const optional = nodes.flatMap((node) =>
    Object.keys(node.properties ?? {}).filter((name) => !node.required?.includes(name)),
  );
  return optional.length >= 24 || nodes.filter((node) => node.anyOf || Array.isArray(node.type)).length >= 16;
}

const GEMINI = words(
  "$id $defs $ref $anchor type format title description enum items prefixItems minItems maxItems minimum maximum " +
    "anyOf oneOf properties additionalProperties required propertyOrdering",
);

function geminiFault(node) {
  const keywords = Object.keys(node);
  const unknown = keywords.find((keyword) => !GEMINI.includes(keyword));
  if (unknown) return `'${unknown}' is not supported.`;
  if (node.$ref && keywords.some((keyword) => !keyword.startsWith("$"))) return "$ref cannot have other properties.";
  const unlisted = node.required?.find((name) => !node.properties?.[name]);
  return unlisted && `schema requires unspecified property '${unlisted}'.`;
}

/** Why the provider would answer 400 to the structured output that a request asks for, if it would. */
export function schemaFault({ api, model, body }, vendor) {
  if (api.startsWith("openai") && LOCAL_MODEL.test(model) && vendor !== "deepseek") return undefined;
  if (api === "openai-responses") {
    const lacksProperties = (node) => isType(node, "object") && !node.properties && "object schema missing properties.";
    return openAiFault(body.text?.format) || firstFault(body.text?.format.schema, lacksProperties);
  }
  if (api === "gemini") return firstFault(body.generationConfig?.responseJsonSchema, geminiFault);
  if (api === "anthropic" && body.output_config?.format) {
    const { schema } = body.output_config.format;
    if (model.startsWith("claude-3")) return `'${model}' does not support output format.`;
    if (isTooComplex(schema)) return "Schema is too complex for compilation.";
    return isRecursive(schema) ? "Recursive schemas are not supported." : firstFault(schema, anthropicFault);
  }
  if (!body.response_format) return undefined;
  if (body.response_format.type === "json_object") {
    return !/json/i.test(JSON.stringify(body.messages)) && "'messages' must contain the word 'json' in some form.";
  }
  if (vendor === "deepseek") return "This response_format type is unavailable now.";
  return openAiFault(body.response_format.json_schema);
}
