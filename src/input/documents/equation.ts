import { child, children, type Element, textOf } from "./xml.ts";

/** An Office equation on one line. Its letters alone would turn a half into 12. */
export function equationText(element: Element | undefined): string {
  if (!element) return "";
  const part = (name: string): string => equationText(child(element, name));
  const script = (mark: string, name: string): string => part(name).replace(/.+/s, (text) => `${mark}(${text})`);
  const setting = (name: string): string | undefined => child(element, `${element.name}Pr`, name)?.attributes.val;
  const each = (name: string): string[] => children(element, name).map(equationText);
  switch (element.name) {
    case "t":
      return textOf(element);
    case "del":
      return "";
    case "f":
      return `(${part("num")})/(${part("den")})`;
    case "sSup":
    case "sSub":
    case "sSubSup":
      return part("e") + script("_", "sub") + script("^", "sup");
    case "limLow":
      return part("e") + script("_", "lim");
    case "func":
      return `${part("fName")} ${part("e")}`;
    case "rad":
      return part("deg") ? `(${part("e")})^(1/${part("deg")})` : `√(${part("e")})`;
    case "nary":
      return `${setting("chr") ?? "∫"}${script("_", "sub")}${script("^", "sup")} ${part("e")}`;
    case "d":
      return (setting("begChr") ?? "(") + each("e").join(setting("sepChr") ?? "|") + (setting("endChr") ?? ")");
    case "m":
      return each("mr").join("; ");
    case "mr":
    case "eqArr":
      return each("e").join(", ");
    default:
      return children(element).map(equationText).join("");
  }
}
