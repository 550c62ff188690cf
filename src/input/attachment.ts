export interface TextAttachment {
  kind: "text";
  /** Its path or address as the user gave it. Standard input has none. */
  name?: string;
  text: string;
}

interface ImageAttachment {
  kind: "image";
  name?: string;
  /** Such as `image/png`. */
  mediaType: string;
  bytes: Uint8Array;
}

export type Attachment = TextAttachment | ImageAttachment;
