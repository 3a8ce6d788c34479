// The strip under the header, for one message at a time.
import { button, type Child, element, part, refill } from "../dom";

export function dismissNotice(): void {
  refill(part("notice"), []);
}

export function notify(text: string, ...more: Child[]): void {
  const close = Object.assign(button("×", dismissNotice, "close"), { ariaLabel: "Dismiss" });
  refill(part("notice"), [element("div", { className: "notice" }, element("p", {}, text), ...more, close)]);
}
