// Which settings make sense together. The page shows only those, and the engine is given only those.
import { type Choice, choices, type State, type Switch } from "./state";

type Offers = { [Name in Choice]: readonly State[Name][] } & Record<Switch, boolean>;

const onlyForLambda: readonly string[] = ["type", "blc", "ski"];
const onlyForDescribed: readonly string[] = ["derive", "falsify", "confluence"];

function among<Value>(values: readonly Value[], value: Value): Value {
  return values.includes(value) ? value : (values[0] ?? value);
}

/** Whether the command works on the terms, and not on the description alone. */
export function readsTerms(command: State["command"]): boolean {
  return command !== "falsify" && command !== "confluence";
}

function formsOf(command: State["command"]): readonly State["to"][] {
  if (command === "convert") return choices.to;
  if (command === "nf") return choices.to.filter((form) => form !== "all");
  return command === "trace" ? ["default", "named", "index", "level", "codb"] : ["default"];
}

function strategiesOf(command: State["command"], isLambda: boolean): readonly State["strategy"][] {
  if (command === "trace" && isLambda) return choices.strategy.filter((strategy) => strategy !== "auto");
  return command === "nf" || command === "trace" ? choices.strategy : ["auto"];
}

/** The values that each choice may have, and whether each switch applies. */
export function offers(state: State): Offers {
  const isLambda = state.language === "lambda";
  const suits = (value: string): boolean => !(isLambda ? onlyForDescribed : onlyForLambda).includes(value);
  const commands = choices.command.filter(suits);
  const command = among(commands, state.command);
  const from = readsTerms(command) && command !== "derive" ? choices.from.filter(suits) : (["named"] as const);
  // For lambda terms, `named` is the default form. For a description it is the prefix form.
  const to = formsOf(command).filter((form) => suits(form) && !(isLambda && form === "named"));
  const forms: string[] = [among(from, state.from), among(to, state.to)];
  const draws = command === "draw" ? state.picture : undefined;
  const printsNames = ["default", "named", "latex"].includes(among(to, state.to));
  return {
    language: choices.language,
    command: commands,
    from,
    to,
    strategy: strategiesOf(command, isLambda),
    picture: draws ? choices.picture : ["tree"],
    prelude: isLambda,
    letters: isLambda && ["named", "index", "level"].includes(among(from, state.from)),
    eta: isLambda && (["step", "nf", "trace", "check"].includes(command) || draws === "steps"),
    fold: readsTerms(command) && command !== "type" && command !== "convert" && draws !== "graph" && printsNames,
    fromOne: forms.some((form) => ["index", "level", "all"].includes(form)),
  };
}

/** The state with every setting that does not apply switched off. The user's own keeps them for later. */
export function inForce(state: State): State {
  const offered = offers(state);
  return {
    ...state,
    command: among(offered.command, state.command),
    from: among(offered.from, state.from),
    to: among(offered.to, state.to),
    strategy: among(offered.strategy, state.strategy),
    prelude: offered.prelude && state.prelude,
    letters: offered.letters && state.letters,
    eta: offered.eta && state.eta,
    fold: offered.fold && state.fold,
    fromOne: offered.fromOne && state.fromOne,
  };
}
