// Paths are from the root of the repository, where ./dev lint runs this.
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { files: ["app/editors/**/*.js", "tests/web/editors/*.mjs"], extends: [js.configs.recommended] },
  {
    files: ["app/web/**/*.ts", "tests/web/**/*.ts"],
    extends: [js.configs.recommended, typescript.configs.strict, typescript.configs.stylistic],
    rules: { eqeqeq: "error" },
  },
  {
    files: ["app/web/**/*.ts"],
    extends: [typescript.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Users' text must stay text, so nothing is parsed as HTML.
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property })),
      ],
    },
  },
);
