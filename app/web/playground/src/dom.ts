export type Child = Node | string | undefined;

/** An element with these properties and children. A string becomes text, whatever it holds. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== undefined));
  return made;
}

export function button(label: string, onclick: () => void, className = "button"): HTMLButtonElement {
  return element("button", { type: "button", className, onclick }, label);
}

/** A box that scrolls sideways, so that the page need not. The keyboard can reach it. */
export function scroller(label: string, content: Node): HTMLElement {
  return element("div", { className: "scroller", tabIndex: 0, role: "group", ariaLabel: label }, content);
}

/** One of the elements of index.html. */
export function part(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`the page has no #${id}`);
  return found;
}

/** Replaces the children. If one had the focus, the new element with its id takes that over. */
export function refill(parent: HTMLElement, children: Child[]): void {
  const focused = parent.contains(document.activeElement) ? document.activeElement?.id : undefined;
  parent.replaceChildren(...children.filter((child) => child !== undefined));
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}
