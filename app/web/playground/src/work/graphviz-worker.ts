import { instance } from "@viz-js/viz";
import { serve } from "./serve";

await serve(async () => {
  const graphviz = await instance();
  return (dot: string) => graphviz.renderString(dot, { format: "svg_inline" });
});
