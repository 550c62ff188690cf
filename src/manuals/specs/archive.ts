import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import type { Option } from "../manual.ts";

export interface SpecOption extends Pick<Option, "names" | "description" | "valueName"> {
  /** Missing when the option takes no value. */
  readonly value?: "required" | "optional";
  /** Whether every subcommand below accepts it too. */
  readonly persistent?: true;
}

export interface SpecOperand {
  readonly name: string;
  readonly description: string;
  readonly optional?: true;
  readonly repeats?: true;
}

/** A command or subcommand, reduced to what explains it. */
export interface Spec {
  readonly names: readonly string[];
  readonly description: string;
  readonly options?: readonly SpecOption[];
  readonly operands?: readonly SpecOperand[];
  readonly subcommands?: readonly Spec[];
  /** The key of the spec that holds the rest of this one. */
  readonly link?: string;
}

export interface Archive {
  has(key: string): boolean;
  read(key: string): Spec | undefined;
}

const LENGTH_BYTES = 4;

function compress(value: unknown): Buffer {
  return brotliCompressSync(JSON.stringify(value), { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } });
}

function expand<Value>(bytes: Buffer): Value {
  return JSON.parse(brotliDecompressSync(bytes).toString());
}

/** The length of the index, the index, then each spec compressed alone so that it can be read alone. */
export function packArchive(specs: ReadonlyMap<string, Spec>): Buffer {
  const chunks = [...specs.keys()].sort().map((key) => ({ key, bytes: compress(specs.get(key)) }));
  const index = compress(chunks.map(({ key, bytes }) => [key, bytes.length]));
  const head = Buffer.alloc(LENGTH_BYTES);
  head.writeUInt32LE(index.length);
  return Buffer.concat([head, index, ...chunks.map(({ bytes }) => bytes)]);
}

export function openArchive(bytes: Buffer): Archive {
  let end = LENGTH_BYTES + bytes.readUInt32LE();
  const places = new Map<string, [start: number, end: number]>();
  for (const [key, length] of expand<[string, number][]>(bytes.subarray(LENGTH_BYTES, end))) {
    places.set(key, [end, end + length]);
    end += length;
  }
  return {
    has: (key) => places.has(key),
    read(key) {
      const place = places.get(key);
      return place && expand<Spec>(bytes.subarray(...place));
    },
  };
}
