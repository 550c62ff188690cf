// An untrained model of 250 KB that real servers load at once. It reads one token per byte, and writes random letters.
import { gguf } from "./gguf.ts";

const WIDTH = 64;
const [NORMAL, UNKNOWN, CONTROL, BYTE] = [1, 2, 3, 6];
const MEAN_POOLING = 1;
const SPACE = "\u2581";
const END = "<|im_end|>";
const CHATML =
  "{% for turn in messages %}<|im_start|>{{ turn.role }}\n{{ turn.content }}<|im_end|>\n{% endfor %}" +
  "{% if add_generation_prompt %}<|im_start|>assistant\n{% endif %}";

/** The same with tools, in the `<tool_call>` form that both servers parse. */
const CHATML_TOOLS =
  "{% if tools %}<|im_start|>system\n{% for tool in tools %}{{ tool | tojson }}\n{% endfor %}<|im_end|>\n{% endif %}" +
  "{% for turn in messages %}<|im_start|>{{ turn.role }}\n{{ turn.content or '' }}" +
  "{% for call in turn.tool_calls or [] %}<tool_call>\n" +
  '{"name": "{{ call.function.name }}", "arguments": {{ call.function.arguments | tojson }}}\n</tool_call>' +
  "{% endfor %}<|im_end|>\n{% endfor %}{% if add_generation_prompt %}<|im_start|>assistant\n{% endif %}";

/** A model with a `call` makes it until this sign is in its prompt. So an answer shows that a result reached it. */
export const SIGN = "¶";
const SIGN_TOKEN = "<0xB6>";

const TOKENS = [
  { name: "<unk>", type: UNKNOWN },
  ...["<s>", END, "<|im_start|>"].map((name) => ({ name, type: CONTROL })),
  { name: SPACE, type: NORMAL, writes: " " },
  ...Array.from({ length: 256 }, (_, byte) => ({
    name: `<0x${byte.toString(16).toUpperCase().padStart(2, "0")}>`,
    type: BYTE,
    writes: String.fromCharCode(byte),
  })),
];
const idOf = (wanted) => TOKENS.findIndex(({ name }) => name === wanted);

/** All that the model knows of the text so far. */
const PLACES = ["in a word", "after a word", "after a line", "after a call"];
/** The dimension that says whether the sign has been read. */
const SEEN = PLACES.length;

/** One token that spells a whole call. */
function callToken({ name, input }) {
  const text = `<tool_call>\n{"name": "${name}", "arguments": ${JSON.stringify(input)}}\n</tool_call>`;
  return { name: text.replaceAll(" ", SPACE), type: NORMAL, isCall: true };
}

function placeAfter({ writes = "", isCall }) {
  if (isCall) return "after a call";
  if (writes === "\n") return "after a line";
  return /[ \]}]/.test(writes) ? "after a word" : "in a word";
}

/** JSON's closers must beat letters, or Ollama's `top_p` drops them. The rest of ASCII is for when a grammar needs it. */
function logit({ name, writes = "", isCall }, place, endless) {
  if (place === "after a call") return name === END ? 25 : -25;
  if (isCall) return place === "after a line" ? 25 : -25;
  if (name === END) return place === "after a word" && !endless ? 2 : -25;
  if (/[a-z]/.test(writes)) return 0;
  // An answer starts with a letter, so it is never blank.
  if (place !== "after a line" && name === SPACE) return 1;
  if (place !== "after a line" && /["\]}]/.test(writes)) return 0.5;
  return /[!-~]/.test(writes) ? -6 : -25;
}

/** The same small numbers on every run, from Lehmer's generator. */
function noiseSource() {
  let state = 1;
  const next = () => {
    state = (state * 48271) % 0x7fffffff;
    return (state / 0x7fffffff - 0.5) / 100;
  };
  return (length) => Array.from({ length }, next);
}

function weights(tokens, endless) {
  const noise = noiseSource();
  const square = () => Array.from({ length: WIDTH }, () => noise(WIDTH));
  const ones = Array(WIDTH).fill(1);
  // The first dimensions say which place a token leads to. The norm scales the one that is set by √WIDTH.
  const row = (valueAt, seen) => [...PLACES.map(valueAt), seen, ...noise(WIDTH - SEEN - 1)];
  const embed = (token) => row((place) => Number(place === placeAfter(token)), Number(token.name === SIGN_TOKEN));
  const predict = (token) => row((place) => logit(token, place, endless) / Math.sqrt(WIDTH), token.isCall ? -400 : 0);
  // Attention is spread evenly over the prompt, so this carries a trace of the sign to every later token.
  const carry = (gain) =>
    Array.from({ length: WIDTH }, (_, to) => ones.map((_, from) => (to === SEEN && from === SEEN ? gain : 0)));
  const layers = ["attn_q", "attn_k", "ffn_gate", "ffn_up", "ffn_down"];
  return {
    "token_embd.weight": tokens.map(embed),
    "blk.0.attn_norm.weight": ones,
    "blk.0.ffn_norm.weight": ones,
    ...Object.fromEntries(layers.map((layer) => [`blk.0.${layer}.weight`, square()])),
    "blk.0.attn_v.weight": carry(1),
    "blk.0.attn_output.weight": carry(50),
    "output_norm.weight": ones,
    "output.weight": tokens.map(predict),
  };
}

/**
 * The bytes of a GGUF file. `context` is the longest that it claims to take. It ends after a few words, unless it is
 * `endless`. With `embedding`, servers take it for a model that cannot chat. With `call`, a `{name, input}`, it
 * calls that tool until it has read `SIGN`.
 */
export function tinyModel({ context = 32768, endless = false, embedding = false, call } = {}) {
  const tokens = call ? [...TOKENS, callToken(call)] : TOKENS;
  const metadata = {
    "general.architecture": ["string", "llama"],
    "general.name": ["string", "tiny"],
    "general.file_type": ["uint32", 0],
    "llama.context_length": ["uint32", context],
    "llama.block_count": ["uint32", 1],
    "llama.embedding_length": ["uint32", WIDTH],
    "llama.feed_forward_length": ["uint32", WIDTH],
    "llama.rope.dimension_count": ["uint32", WIDTH],
    "llama.attention.head_count": ["uint32", 1],
    "llama.attention.head_count_kv": ["uint32", 1],
    "llama.attention.layer_norm_rms_epsilon": ["float32", 1e-5],
    "llama.vocab_size": ["uint32", tokens.length],
    ...(embedding && { "llama.pooling_type": ["uint32", MEAN_POOLING] }),
    "tokenizer.chat_template": ["string", call ? CHATML_TOOLS : CHATML],
    "tokenizer.ggml.model": ["string", "llama"],
    "tokenizer.ggml.tokens": ["string", tokens.map(({ name }) => name)],
    "tokenizer.ggml.token_type": ["int32", tokens.map(({ type }) => type)],
    "tokenizer.ggml.scores": ["float32", tokens.map(() => 0)],
    "tokenizer.ggml.unknown_token_id": ["uint32", idOf("<unk>")],
    "tokenizer.ggml.bos_token_id": ["uint32", idOf("<s>")],
    "tokenizer.ggml.eos_token_id": ["uint32", idOf(END)],
    // With a space put before the prompt, llama-server's grammar would not match it.
    "tokenizer.ggml.add_space_prefix": ["bool", false],
  };
  return gguf(metadata, weights(tokens, endless));
}
