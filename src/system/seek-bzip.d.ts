declare module "seek-bzip" {
  export function decode(input: Buffer, output: { writeByte(byte: number): void }, multistream: boolean): void;
}
