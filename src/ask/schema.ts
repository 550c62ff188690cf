import { createReadStream } from "node:fs";
import { dereference, type OutputUnit, type SchemaDraft, validate } from "@cfworker/json-schema";
import { decodeText } from "../system/decode.ts";
import { messageOf, YoError } from "../system/errors.ts";
import { describeFileFault } from "../system/file-faults.ts";
import { readBounded } from "../system/http.ts";
import { isRecord, type JsonRecord, parseJson } from "../system/json.ts";
import { META_SCHEMA } from "../system/meta-schema.ts";

export interface Schema {
  json: JsonRecord;
  /** The answer as bare JSON text. Throws when it does not fit. */
  check(answer: string): string;
}

/** Says where and why a value does not fit, or nothing when it does. */
type Checker = (value: unknown) => string | undefined;

const SCHEMA_LIMIT = 1024 * 1024;
const LONGEST_REASON = 300;
const EXAMPLE = 'Give a JSON Schema, such as {"type": "object", "properties": {"name": {"type": "string"}}}.';
/** What is most often wrong with JSON that was typed or pasted. */
const JSON_FAULTS: [sign: RegExp, advice: string][] = [
  [/^```/, "Remove the Markdown fence lines."],
  [/^[ \t]*(?:\/[/*]|#)/m, "Remove the comments."],
  [/,\s*[\]}]/, "Remove the comma before a closing bracket."],
  [/[{,]\s*['“”]/, 'Use straight double quotes (").'],
];

async function readText(path: string): Promise<string> {
  const { bytes, isComplete } = await readBounded(createReadStream(path), SCHEMA_LIMIT).catch((error) => {
    const { cause } = describeFileFault(error);
    throw new YoError("input", `Could not read the schema ${path}: ${cause}.`, "Check the path after --schema.");
  });
  if (isComplete) return decodeText(bytes).trim();
  throw new YoError("input", `${path} is over the 1 MiB limit for a schema.`, "Keep only what the answer needs.");
}

/** The validator tests keys with `in`, which would find `constructor` in any ordinary object. */
function parseBare(text: string): unknown {
  return JSON.parse(text, (_key, value) => (isRecord(value) ? Object.setPrototypeOf(value, null) : value));
}

function draftOf({ $schema }: JsonRecord): SchemaDraft {
  if (/draft-0[34]/.test(String($schema))) return "4";
  return /draft-0[67]/.test(String($schema)) ? "7" : "2020-12";
}

/** Errors run from the outside in, so the first leaf is the cause. No one branch of a choice is to blame. */
function describe(errors: OutputUnit[]): string | undefined {
  const wrappers = /^(?:\$ref|allOf|if|properties|patternProperties|items|prefixItems|(?:additional|unevaluated).*)$/;
  const cause = errors.find(({ keyword }) => !wrappers.test(keyword)) ?? errors.at(-1);
  if (!cause) return undefined;
  const place = cause.instanceLocation === "#" ? "the top level" : decodeURI(cause.instanceLocation.slice(1));
  const reason = cause.keyword === "false" ? "It is not allowed here." : cause.error.replace(/^Instance/, "The value");
  return `at ${place}: ${reason.length > LONGEST_REASON ? `${reason.slice(0, LONGEST_REASON)}…` : reason}`;
}

function compile(schema: JsonRecord): Checker {
  const lookup = dereference(schema);
  for (const part of Object.values(lookup)) {
    if (typeof part === "boolean" || !part.__absolute_ref__ || part.__absolute_ref__ in lookup) continue;
    throw new Error(`$ref "${part.$ref}" is not in the file, and yo fetches none.`);
  }
  return (value) => describe(validate(value, schema, draftOf(schema), lookup).errors);
}

function compileChecked(schema: JsonRecord): Checker {
  const fault = compile(META_SCHEMA)(schema);
  if (fault) throw new Error(fault);
  const keywords = Object.keys(schema);
  // Any object is a valid schema, so a sample of the answer, given by mistake, would let everything through.
  if (keywords.length > 0 && !keywords.some((keyword) => Object.hasOwn(META_SCHEMA.properties, keyword))) {
    throw new Error('it has no keyword such as "type" or "properties".');
  }
  const checker = compile(schema);
  try {
    checker(null);
  } catch {
    throw new Error("a $ref leads only back to itself.");
  }
  return checker;
}

/** The whole answer, then each fenced block in it. */
function* candidates(answer: string): Generator<string> {
  yield answer.trim();
  const oneLine = /^```(?:json)?(.*)```$/is.exec(answer.trim())?.[1];
  if (oneLine) yield oneLine.trim();
  // A line break in a JSON string is escaped, so no line of JSON starts with a fence.
  const pieces = answer.split(/^[ \t]*(?:```|~~~).*$/m);
  for (let at = 1; at < pieces.length; at += 2) yield (pieces[at] ?? "").trim();
}

function checkAnswer(answer: string, checker: Checker, path: string): string {
  let firstFault: string | undefined;
  for (const text of candidates(answer)) {
    if (parseJson(text) === undefined) continue;
    let fault: string | undefined;
    try {
      fault = checker(parseBare(text));
    } catch (error) {
      fault = `as it could not be checked: ${messageOf(error)}`;
    }
    if (!fault) return text;
    firstFault ??= fault;
  }
  const message = firstFault ? `The answer does not fit ${path} ${firstFault}` : "The answer is not JSON.";
  throw new YoError("schema", message, "Ask again, or try a larger model. If it was cut short, raise -n.");
}

/** Reads the file of `--schema`. Every fault in it is found here, before anything is sent. */
export async function loadSchema(path: string): Promise<Schema> {
  const text = await readText(path);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    // The parser's message quotes the file, which may be a file of keys given by mistake.
    const hint = JSON_FAULTS.find(([sign]) => sign.test(text))?.[1] ?? EXAMPLE;
    throw new YoError("input", `The schema ${path} is ${text ? "not valid JSON" : "empty"}.`, hint);
  }
  if (!isRecord(json)) throw new YoError("input", `The schema ${path} is not a JSON object.`, EXAMPLE);
  try {
    const checker = compileChecked(parseBare(text) as JsonRecord);
    return { json, check: (answer) => checkAnswer(answer, checker, path) };
  } catch (error) {
    throw new YoError("input", `${path} is not a usable JSON Schema: ${messageOf(error)}`, EXAMPLE, { cause: error });
  }
}
