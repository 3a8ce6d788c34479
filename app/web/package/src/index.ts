// codb converts, normalises and compares terms with binders, and reasons about them.
//
//   codb.nf("mul 6 7", { prelude: true, fold: true }); // "42"
//
// Each command of `codb` is a function here, and a method of Session. Texts are in place of files, and
// options in place of flags: `{ maxSteps: 100 }` is `--max-steps 100`.
import { Session } from "./session.js";

export { version } from "./connection.js";
export type { Options, RunOptions, SessionOptions } from "./options.js";
export type { Answer, Diagnostic, Result, ResultRecord } from "./results.js";
export { CodbError, CodbError as Error, NoAnswer } from "./results.js";
export { Session };

// It has no options and no definitions, but keeps its last few descriptions and preludes read.
const shared = new Session();

export const nf: Session["nf"] = shared.nf.bind(shared);
export const convert: Session["convert"] = shared.convert.bind(shared);
export const subst: Session["subst"] = shared.subst.bind(shared);
export const draw: Session["draw"] = shared.draw.bind(shared);
export const execute: Session["execute"] = shared.execute.bind(shared);
export const equal: Session["equal"] = shared.equal.bind(shared);
export const diff: Session["diff"] = shared.diff.bind(shared);
export const check: Session["check"] = shared.check.bind(shared);
export const trace: Session["trace"] = shared.trace.bind(shared);
export const info: Session["info"] = shared.info.bind(shared);
export const type: Session["type"] = shared.type.bind(shared);
export const unify: Session["unify"] = shared.unify.bind(shared);
export const derive: Session["derive"] = shared.derive.bind(shared);
export const confluence: Session["confluence"] = shared.confluence.bind(shared);
export const generate: Session["generate"] = shared.generate.bind(shared);
export const falsify: Session["falsify"] = shared.falsify.bind(shared);
export const run: Session["run"] = shared.run.bind(shared);
