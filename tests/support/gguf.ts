// Writes the model format of llama.cpp and Ollama: https://github.com/ggml-org/ggml/blob/master/docs/gguf.md
const VERSION = 3;
const ALIGNMENT = 32;
const ARRAY = 9;
const FLOAT_TENSOR = 0;

const bytesOf = (numbers) => Buffer.from(numbers.buffer);
const u32 = (value) => bytesOf(Uint32Array.of(value));
const u64 = (value) => bytesOf(BigUint64Array.of(BigInt(value)));
const text = (value) => Buffer.concat([u64(Buffer.byteLength(value)), Buffer.from(value)]);
const padded = (bytes) => Buffer.concat([bytes], Math.ceil(bytes.length / ALIGNMENT) * ALIGNMENT);

const TYPES = {
  uint32: { id: 4, encode: u32 },
  int32: { id: 5, encode: (value) => bytesOf(Int32Array.of(value)) },
  float32: { id: 6, encode: (value) => bytesOf(Float32Array.of(value)) },
  bool: { id: 7, encode: (value) => Buffer.of(Number(value)) },
  string: { id: 8, encode: text },
};

function field([name, [type, value]]) {
  const { id, encode } = TYPES[type];
  if (!Array.isArray(value)) return [text(name), u32(id), encode(value)];
  return [text(name), u32(ARRAY), u32(id), u64(value.length), ...value.map(encode)];
}

/** `metadata` maps a key to `[type, value or list]`, and `tensors` a name to a list of numbers or a list of rows. */
export function gguf(metadata, tensors) {
  const fields = Object.entries(metadata);
  const index = [];
  const data = [];
  let offset = 0;
  for (const [name, rows] of Object.entries(tensors)) {
    const shape = Array.isArray(rows[0]) ? [rows[0].length, rows.length] : [rows.length];
    const bytes = padded(bytesOf(Float32Array.from(rows.flat())));
    index.push(text(name), u32(shape.length), ...shape.map(u64), u32(FLOAT_TENSOR), u64(offset));
    data.push(bytes);
    offset += bytes.length;
  }
  const counts = [u32(VERSION), u64(data.length), u64(fields.length)];
  return Buffer.concat([
    padded(Buffer.concat([Buffer.from("GGUF"), ...counts, ...fields.flatMap(field), ...index])),
    ...data,
  ]);
}
