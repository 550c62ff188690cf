// Scales down the images that a provider would refuse.
import { type ImagePart, type Message, type Part, partsOfType } from "../message.ts";
import { YoError } from "../system/errors.ts";
import type { ChatRequest, Provider, StreamEvent } from "./types.ts";

/** Sizes are in MB of base64, which is a third larger than the file. */
interface ImageLimits {
  eachMb?: number;
  requestMb?: number;
  side?: number;
  megapixels?: number;
}

const MB = 1_000_000;
/** Of a request's limit, the rest is left for its text. */
const IMAGES_SHARE = 0.9;
const MAX_TRIES = 6;

function limitsOf({ api, name, baseUrl }: Provider, model: string, count: number): ImageLimits | undefined {
  // https://docs.claude.com/en/docs/build-with-claude/vision. Gateways pass these limits on.
  if (api === "anthropic" || /\bclaude-/.test(model))
    return { eachMb: 5, requestMb: 32, side: count > 20 ? 2000 : 8000 };
  // https://ai.google.dev/gemini-api/docs/image-understanding
  if (api === "gemini") return { requestMb: 20 };
  // https://console.groq.com/docs/vision
  if (name === "groq" || baseUrl.includes("//api.groq.com/")) return { requestMb: 4, megapixels: 33 };
  // https://docs.mistral.ai/capabilities/vision and https://docs.x.ai/docs/guides/image-understanding
  if (name === "mistral" || name === "xai" || /\/\/api\.(?:mistral|x)\.ai\//.test(baseUrl)) return { eachMb: 10 };
  return undefined;
}

/** The most that one image may take, once the small ones have had what they need. */
function maxLength(images: ImagePart[], { eachMb = Infinity, requestMb = Infinity }: ImageLimits): number {
  const lengths = images.map(({ base64 }) => base64.length).sort((one, other) => one - other);
  let room = requestMb * MB * IMAGES_SHARE;
  for (const [at, length] of lengths.entries()) {
    const share = Math.min(room / (lengths.length - at), eachMb * MB);
    if (length > share) return share;
    room -= length;
  }
  return eachMb * MB;
}

function describe({ eachMb, requestMb, side, megapixels }: ImageLimits): string {
  const parts = [
    eachMb && `${eachMb} MB an image`,
    requestMb && `${requestMb} MB a request`,
    side && `${side} pixels a side`,
    megapixels && `${megapixels} megapixels`,
  ];
  return parts.filter(Boolean).join(", ");
}

async function* fitImage(
  image: ImagePart,
  length: number,
  limits: ImageLimits,
  provider: string,
): AsyncGenerator<StreamEvent, ImagePart> {
  const bytes = Buffer.from(image.base64, "base64");
  // An image whose header cannot be read here is for the provider to judge.
  const { width, height } = await new Bun.Image(bytes).metadata().catch(() => ({ width: 1, height: 1 }));
  const { side = Infinity, megapixels = Infinity } = limits;
  let scale = Math.min(1, side / Math.max(width, height), Math.sqrt((megapixels * 1e6) / (width * height)));
  if (scale === 1 && image.base64.length <= length) return image;
  const named = `${provider}'s limits (${describe(limits)})`;
  // JPEG would lose a transparent background, and blur a screenshot's text.
  const isPhoto = image.mediaType === "image/jpeg";
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const scaled = (size: number): number => Math.max(1, Math.floor(size * scale));
    const resized = new Bun.Image(bytes).resize(scaled(width), scaled(height), { fit: "inside" });
    const base64 = await (isPhoto ? resized.jpeg({ quality: 85 }) : resized.png()).toBase64().catch(() => undefined);
    if (base64 === undefined) break;
    if (base64.length <= length) {
      const change = scale === 1 ? "compressed" : `scaled down to ${resized.width}x${resized.height}`;
      const frames = image.mediaType === "image/gif" ? " Only its first frame was kept." : "";
      yield { type: "notice", text: `An image of ${width}x${height} was ${change} to fit ${named}.${frames}` };
      return { type: "image", mediaType: isPhoto ? "image/jpeg" : "image/png", base64 };
    }
    scale *= 0.95 * Math.sqrt(length / base64.length);
  }
  const hint = "Shrink it first: magick FILE -resize 2000x2000 small.jpg";
  throw new YoError("input", `An image is past ${named}, and yo could not scale it down.`, hint);
}

/** The request with every image, those of earlier turns too, within the provider's limits. */
export async function* fitImages(provider: Provider, request: ChatRequest): AsyncGenerator<StreamEvent, ChatRequest> {
  const images = request.messages.flatMap((message) => partsOfType(message, "image"));
  const limits = limitsOf(provider, request.model, images.length);
  if (!limits) return request;
  const length = maxLength(images, limits);
  const messages: Message[] = [];
  for (const message of request.messages) {
    const parts: Part[] = [];
    for (const part of message.parts) {
      parts.push(part.type === "image" ? yield* fitImage(part, length, limits, provider.name) : part);
    }
    messages.push({ ...message, parts });
  }
  return { ...request, messages };
}
