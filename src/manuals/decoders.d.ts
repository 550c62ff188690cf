declare module "seek-bzip" {
  export function decode(input: Buffer, output: { writeByte(byte: number): void }, multistream: boolean): void;
}

// This package offers its sources as its types, and they do not pass our stricter checks.
declare module "lzma1" {
  export function decompress(input: Uint8Array): Uint8Array;
}
