// The settings, each shown only where it applies.
import { element, part, refill } from "../dom";
import { inForce, offers, readsTerms } from "../state/offers";
import type { Choice, State, Switch } from "../state/state";
import { hintOf, settingNames, valueName } from "./wording";

export function showControls(chosen: State, change: (change: Partial<State>) => void): void {
  const offered = offers(chosen);
  const state = inForce(chosen);

  const radios = (name: Choice): HTMLElement[] =>
    offered[name].map((value) => {
      const checked = value === state[name];
      const input = element("input", { type: "radio", name, id: `${name}-${value}`, checked });
      input.onchange = () => change({ [name]: value });
      return element("label", {}, input, element("span", {}, valueName(name, value, state)));
    });

  const menu = (name: Choice): HTMLElement | undefined => {
    if (offered[name].length < 2) return undefined;
    const options = offered[name].map((value) => new Option(valueName(name, value, state), value));
    const select = element("select", { id: name, onchange: () => change({ [name]: select.value }) }, ...options);
    select.value = state[name];
    return element("div", { className: "menu" }, element("label", { htmlFor: name }, settingNames[name]), select);
  };

  const checkbox = (name: Switch): HTMLElement | undefined => {
    if (!offered[name]) return undefined;
    const input = element("input", { type: "checkbox", id: name, checked: state[name] });
    input.onchange = () => change({ [name]: input.checked });
    return element("label", { className: "switch" }, input, settingNames[name]);
  };

  refill(part("languages"), radios("language"));
  refill(part("commands"), radios("command"));
  refill(part("notation"), [menu("from")]);
  refill(part("reading"), [checkbox("prelude"), checkbox("letters")]);
  refill(part("writing"), [menu("picture"), menu("strategy"), menu("to"), checkbox("fold"), checkbox("eta"), checkbox("fromOne")]);
  part("hint").textContent = hintOf(state);
  part("terms-title").textContent = state.command === "derive" ? "Goals" : "Terms";
  part("terms-panel").hidden = !readsTerms(state.command);
  part("description-panel").hidden = part("description-help").hidden = state.language === "lambda";
  part("lambda-help").hidden = state.language !== "lambda";
}
