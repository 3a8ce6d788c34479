import { serve } from "./serve";

// codb loads its WebAssembly as it is imported. Importing it here lets a failure reach the page.
await serve(async () => (await import("./commands")).outcomeOf);
