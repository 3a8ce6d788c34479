// Graphviz's SVG has the user's text in it, so it is not put in the page as it is. Shapes and text
// are copied, and nothing that could run, link or load.
import { element, scroller } from "../dom";

const shapes = new Set(["svg", "g", "path", "polygon", "polyline", "ellipse", "text"]);
const attributes =
  /^(viewBox|transform|d|points|[cr]?[xy]|fill|stroke(-width|-dasharray)?|font-(size|weight|style)|text-(anchor|decoration))$/;

/** Pixels for each of Graphviz's points. A large picture shrinks to the least, and then scrolls. */
const scale = { most: 1.35, least: 0.8 };

function copyOf(source: Element): SVGElement {
  const copy = document.createElementNS("http://www.w3.org/2000/svg", source.localName);
  for (const { name, value } of source.attributes) {
    if (attributes.test(name) && !value.includes("url(")) copy.setAttribute(name, value);
  }
  if (source.localName === "text") copy.textContent = source.textContent;
  else copy.append(...[...source.children].filter((child) => shapes.has(child.localName)).map(copyOf));
  return copy;
}

export function pictureView(svg: string, label: string): HTMLElement {
  const source = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  if (source.localName !== "svg") return element("p", { className: "caption" }, "This picture could not be drawn.");
  const picture = copyOf(source);
  const points = (side: string): number => parseFloat(source.getAttribute(side) ?? "1");
  const width = points("width");
  const fitting = `min(100%, var(--picture-height) * ${width / points("height")})`;
  picture.classList.add("picture");
  picture.style.width = `clamp(${width * scale.least}px, ${fitting}, ${width * scale.most}px)`;
  return scroller(label, picture);
}
