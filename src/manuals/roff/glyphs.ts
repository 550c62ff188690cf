/** Pairs of a roff character name and its text. */
const NAMED = `aq ' dq " lq “ rq ” oq ‘ cq ’ ga \` aa ´ em — en – hy - mi - pl + eq = mu × di ÷ +- ± bu • co © rg ® tm ™
de ° ti ~ ha ^ a~ ~ a^ ^ rs \\ sl / ba | br | bv | or | ul _ ru _ at @ sh # Do $ lB [ rB ] lC { rC } la < ra > fo ‹ fc ›
Fo « Fc » <= ≤ >= ≥ != ≠ == ≡ ~~ ≈ ~= ≈ ap ~ -> → <- ← <> ↔ rA ⇒ lA ⇐ ua ↑ da ↓ ** * sc § ps ¶ dg † dd ‡ ct ¢ Po £ Eu €
eu € Ye ¥ 12 ½ 14 ¼ 34 ¾ if ∞ mc µ *m μ *p π *a α *b β *W Ω ss ß ae æ AE Æ /o ø /O Ø oa å oA Å fi fi fl fl ff ff fm ′
sq □ ci ○ pc · md ⋅ no ¬ S2 ² S3 ³`;
const ACCENTS = new Map(
  Object.entries({ "'": "\u0301", "`": "\u0300", "^": "\u0302", "~": "\u0303", ":": "\u0308", ",": "\u0327" }),
);

let named: Map<string, string> | undefined;

function fromCodePoint(code: number): string {
  return code <= 0x10ffff ? String.fromCodePoint(code) : "";
}

/** The text of a special character such as `\(em` or `\[u00E9]`; nothing if it is unknown, as in roff. */
export function glyph(name: string): string {
  named ??= new Map([...NAMED.matchAll(/(\S+)\s(\S+)/g)].map(([, key = "", text = ""]) => [key, text]));
  const known = named.get(name);
  if (known) return known;
  if (/^u[\dA-F]{4,6}(?:_[\dA-F]{4,6})*$/i.test(name)) {
    const codes = name.slice(1).split("_");
    return codes.map((hex) => fromCodePoint(Number.parseInt(hex, 16))).join("");
  }
  if (/^char\d+$/.test(name)) return fromCodePoint(Number(name.slice(4)));
  const accent = name.length === 2 && ACCENTS.get(name.charAt(0));
  return accent ? (name.charAt(1) + accent).normalize() : "";
}
