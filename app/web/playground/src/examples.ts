import church from "../../../../samples/church.lam";
import derivative from "../../../../samples/derivative.syn";
import derivativeTerms from "../../../../samples/derivative.terms";
import lambda from "../examples/lambda.syn";
import typed from "../examples/typed.syn";
import unsound from "../examples/unsound.syn";
import { defaults, type State } from "./state/state";

interface Example {
  title: string;
  state: State;
}

function example(title: string, settings: Partial<State>, ...lines: string[]): Example {
  const language = settings.description === undefined ? "lambda" : "described";
  return { title, state: { ...defaults, language, ...settings, terms: lines.join("\n").trimEnd() } };
}

/** A file of samples/, without the lines that are about files and the command line. */
function sample(text: string): string {
  return text.replace(/^-- (Try:|Expressions over) .*\n/gm, "").replaceAll("\\", "λ").trimStart();
}

const first = example(
  "A first reduction",
  { command: "step" },
  "-- Try your own. Type \\ for λ.",
  "(λf x. f (f x)) ((λy. y) g) a",
);

export const firstExample = first.state;
export const firstDescription = lambda;

export const examples: { subject: string; list: Example[] }[] = [
  {
    subject: "Lambda calculus",
    list: [
      first,
      example(
        "Avoiding capture",
        { command: "trace" },
        "-- The argument is a free y, so the bound y",
        "-- is renamed to keep the two apart.",
        "",
        "(λx y. x y) y",
      ),
      example(
        "Booleans",
        { command: "step", fold: true },
        "-- A boolean chooses one of two things.",
        "true  = λt f. t",
        "false = λt f. f",
        "not   = λb. b false true",
        "and   = λa b. a b false",
        "",
        "and true (not false)",
      ),
      example("Church numerals", { command: "nf", fold: true }, sample(church)),
      example(
        "The order matters",
        { command: "step" },
        "-- One redex ends the reduction at once.",
        "-- The other can go on for ever.",
        "",
        "(λx. y) ((λx. x x) (λx. x x))",
      ),
      example(
        "Recursion with Y",
        { command: "nf", prelude: true, fold: true },
        "-- This uses the standard definitions.",
        "fact = Y (λself n.",
        "  if (iszero n) 1 (mul n (self (pred n))))",
        "",
        "fact 3",
        "fact 5",
      ),
      example(
        "Checking your work",
        { command: "check", prelude: true },
        "-- Equal, after any number of steps.",
        "S K K == I",
        "add 2 2 == mul 2 2",
        "",
        "-- One step at a time.",
        "(λx. x x) I -> I I -> I",
        "",
        "-- This step has a mistake.",
        "(λx y. x) y -> λy. y",
      ),
      example(
        "Simple types",
        { command: "type" },
        "λf g x. f (g x)",
        "λx y z. x z (y z)",
        "",
        "-- Self-application has no simple type.",
        "λx. x x",
      ),
    ],
  },
  {
    subject: "Pictures",
    list: [
      example("A syntax tree", { command: "draw", picture: "tree" }, "-- The combinator S.", "λx y z. x z (y z)"),
      example(
        "All roads to a normal form",
        { command: "draw", picture: "steps" },
        "-- Any order gives the same result.",
        "(λx. x x) ((λy. y) z)",
      ),
      example(
        "A co-de-Bruijn graph",
        { command: "draw", picture: "graph" },
        "-- Here x z and y z are one node, used twice.",
        "λx y z. x z (y z)",
      ),
    ],
  },
  {
    subject: "Notations",
    list: [
      example("One term, many notations", { command: "convert", to: "all" }, "-- The numeral 2.", "λf x. f (f x)"),
      example(
        "From de Bruijn indices",
        { command: "convert", from: "index" },
        "-- 0 is bound by the nearest λ, 1 by the next.",
        "λ λ 1",
        "λ λ λ 2 0 (1 0)",
      ),
      example(
        "To combinators",
        { command: "convert", to: "ski" },
        "-- S, K, I, B and C can stand in for every λ.",
        "λx y. y x",
        "λf x. f (f x)",
      ),
    ],
  },
  {
    subject: "Your own language",
    list: [
      example("Running a small language", { command: "step", description: typed }, "(fun f => f (f 1)) (fun n => n + (2 + 3))"),
      example(
        "A typing derivation",
        { command: "derive", description: typed },
        "-- What is the type of this program?",
        "(fun n => n + 1) 41 : ?t",
        "",
        "-- A type error: 1 is not a function.",
        "1 2 : ?t",
      ),
      example("A falsified property", { command: "falsify", description: unsound }, "if false then zero else true"),
      example("Differentiation by rules", { command: "nf", description: sample(derivative) }, sample(derivativeTerms)),
    ],
  },
];
