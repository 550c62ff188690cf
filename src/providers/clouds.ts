// The addresses of OpenAI's own service, Azure and Vertex AI, as people copy them from those consoles.

/** Source: openai/openai-node, README.md and src/azure.ts. `.us` and `.cn` are the sovereign clouds. */
const AZURE_HOST = /\.(?:openai|cognitiveservices|services\.ai)\.azure\.(?:com|us|cn)$/;
const AZURE_ROUTE = /\/openai(?:\/(?:v1|deployments|responses|chat)(?:\/.*)?)?$/;
const AZURE_OPERATION = /\/openai\/(?:.*\/)?(?:chat\/completions|responses)$/;

const pathOf = (url: URL): string => url.pathname.replace(/\/+$/, "");

/**
 * Azure's v1 route, from a resource's address or from a deployment's whole "target URI". That route serves every
 * deployment, and takes no dated `api-version`.
 * Source: https://learn.microsoft.com/en-us/azure/foundry/openai/api-version-lifecycle
 */
export function azureBaseUrl(endpoint: string): string {
  const url = URL.parse(endpoint);
  if (!url) return endpoint;
  url.pathname = `${pathOf(url).replace(AZURE_ROUTE, "")}/openai/v1`;
  if (/^\d/.test(url.searchParams.get("api-version") ?? "")) url.searchParams.delete("api-version");
  url.hash = "";
  return url.href;
}

/** Whether an address is one that Azure's console shows, which no path can follow as it stands. */
export function isCopiedFromAzure(address: string, isAzurePreset: boolean): boolean {
  const url = URL.parse(address);
  if (!url) return false;
  const isAzure = AZURE_HOST.test(url.hostname);
  return (isAzure && !pathOf(url)) || ((isAzure || isAzurePreset) && AZURE_OPERATION.test(pathOf(url)));
}

/** The deployment that an Azure address names. */
export function azureDeployment(address: string): string | undefined {
  return /\/openai\/deployments\/([\w.-]+)/.exec(address)?.[1];
}

/** Whether the Responses API is sure to be there. A gateway may lack it, and Azure's route for one deployment does. */
export function servesResponses(url: URL): boolean {
  if (AZURE_HOST.test(url.hostname)) return pathOf(url).endsWith("/openai/v1");
  return /(?:^|\.)api\.openai\.com$/.test(url.hostname);
}

/**
 * What lies between a base URL on Vertex AI and a model's name. Undefined for any other address.
 * Source: googleapis/js-genai, `tModel` in src/_transformers.ts.
 */
export function vertexModelsPath(url: URL): string | undefined {
  const path = pathOf(url);
  if (path.endsWith("/publishers/google/models")) return "";
  if (path.endsWith("/publishers/google")) return "/models";
  return /\/projects\/[^/]+\/locations\/[^/]+$/.test(path) ? "/publishers/google/models" : undefined;
}
