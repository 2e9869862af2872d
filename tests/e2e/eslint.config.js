import js from "@eslint/js";
import typescript from "typescript-eslint";

export default [
  js.configs.recommended,
  // The type checker finds undefined names, and knows the globals of the browser and of Node.js.
  { rules: { "no-undef": "off", eqeqeq: "error", "prefer-const": "error" } },
  ...typescript.config({
    files: ["**/*.ts"],
    extends: typescript.configs.recommendedTypeChecked,
    languageOptions: { parserOptions: { projectService: true } },
  }),
];
