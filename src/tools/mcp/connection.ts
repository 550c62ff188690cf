import { Client, type Tool as ListedTool, type RequestOptions, SdkHttpError } from "@modelcontextprotocol/client";
import type { McpServerSettings } from "../../config/types.ts";
import { quoteBody } from "../../providers/wire/quote.ts";
import { interrupted, messageOf } from "../../system/errors.ts";
import { asRecord, asRecords, asString, type JsonRecord } from "../../system/json.ts";
import type { Machine } from "../../system/paths.ts";
import { VERSION } from "../../system/version.ts";
import { Allowance } from "./allowance.ts";
import { httpTransport } from "./http.ts";
import { programOf } from "./program.ts";
import { ProgramTransport } from "./stdio.ts";

const MOST_PAGES = 100;
/** The SDK's own check of a list refuses all of it for one bad tool. */
const AS_IT_COMES = { "~standard": { version: 1, vendor: "yo", validate: (value: unknown) => ({ value }) } } as const;

/** Why a server failed, as one short line. */
export function describeFault(error: unknown): string {
  const { cause } = asRecord(error);
  if (!(error instanceof SdkHttpError)) return quoteBody(messageOf(cause instanceof Error ? cause : error));
  return `It answered HTTP ${error.data.status}. ${quoteBody(asString(error.data.text) ?? "")}`.trim();
}

/** One server, from its start until it fails or yo ends. */
export class Connection {
  private client?: Client;
  private stop?: () => Promise<void>;
  /** Aborted, with the cause, when the server can no longer be used. */
  private broken = new AbortController();
  private readonly allowance = new Allowance();

  constructor(
    private readonly settings: McpServerSettings,
    private readonly machine: Machine,
  ) {}

  get revision(): string | undefined {
    return this.client?.getNegotiatedProtocolVersion();
  }

  /** Starts the server, and returns its tools as it lists them. */
  async open(seconds: number, signal: AbortSignal): Promise<JsonRecord[]> {
    const deadline = AbortSignal.timeout(seconds * 1000);
    const attempt = (mode: "auto" | "legacy"): Promise<JsonRecord[]> =>
      this.within(seconds, signal, deadline, async (options) => this.list(await this.connect(mode, options), options));
    try {
      return await attempt("auto").catch((error) => {
        // Some older servers exit at a first request that is not `initialize`.
        if (!this.settings.command || !this.broken.signal.aborted || this.revision) throw error;
        this.broken = new AbortController();
        return attempt("legacy");
      });
    } catch (error) {
      this.close(error);
      throw error;
    }
  }

  call(tool: JsonRecord, input: JsonRecord, seconds: number, signal: AbortSignal): Promise<unknown> {
    // From the definition, the SDK learns which arguments the current revision repeats in HTTP headers.
    const toolDefinition = { name: tool.name, inputSchema: tool.inputSchema } as ListedTool;
    return this.within(seconds, signal, AbortSignal.timeout(seconds * 1000), async (options) =>
      this.client?.callTool({ name: toolDefinition.name, arguments: input }, { ...options, toolDefinition }),
    );
  }

  close(cause?: unknown): void {
    this.broken.abort(cause);
    this.stop?.().catch(() => {});
  }

  private async connect(mode: "auto" | "legacy", options: RequestOptions): Promise<Client> {
    const { settings, machine, allowance, broken } = this;
    const fail = (cause: unknown): void => void (broken.signal.aborted || this.close(cause));
    const transport = settings.command
      ? new ProgramTransport(programOf(settings, machine), allowance, fail)
      : httpTransport(settings, machine.env, allowance, fail);
    this.stop = () => transport.close();
    // An older program may pass over the probe in silence, and needs time left for its own handshake.
    const probe = settings.command ? { timeoutMs: (options.timeout ?? 0) / 4 } : {};
    this.client = new Client({ name: "yo", version: VERSION }, { versionNegotiation: { mode, probe } });
    await this.client.connect(transport, options);
    return this.client;
  }

  private async list(client: Client, options: RequestOptions): Promise<JsonRecord[]> {
    if (!client.getServerCapabilities()?.tools) return [];
    let tools: JsonRecord[] = [];
    let cursor: string | undefined;
    for (let pages = 0; pages < MOST_PAGES; pages++) {
      const request = { method: "tools/list", params: cursor ? { cursor } : {} };
      const page = asRecord(await client.request(request, AS_IT_COMES, options));
      tools = tools.concat(asRecords(page.tools));
      cursor = asString(page.nextCursor);
      if (!cursor) return tools;
    }
    throw new Error(`Its list of tools has more than ${MOST_PAGES} pages.`);
  }

  /** Ends at once on Ctrl-C, the deadline or the server's failure, which not every wait in the SDK heeds. */
  private async within<T>(
    seconds: number,
    user: AbortSignal,
    deadline: AbortSignal,
    work: (options: RequestOptions) => Promise<T>,
  ): Promise<T> {
    const broken = this.broken.signal;
    const signal = AbortSignal.any([user, deadline, broken]);
    const { promise: ended, reject } = Promise.withResolvers<never>();
    signal.addEventListener("abort", reject);
    this.allowance.renew();
    try {
      signal.throwIfAborted();
      // The SDK's own limit is set past the deadline.
      return await Promise.race([work({ signal, timeout: seconds * 1000 + 1000 }), ended]);
    } catch (error) {
      if (user.aborted) throw interrupted();
      if (broken.aborted) throw broken.reason;
      throw deadline.aborted ? new Error(`It did not answer within ${seconds} s.`) : error;
    } finally {
      signal.removeEventListener("abort", reject);
    }
  }
}
