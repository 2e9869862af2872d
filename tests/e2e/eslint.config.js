import js from "@eslint/js";

export default [
  js.configs.recommended,
  // The type checker finds undefined names, and knows the globals of the browser and of Node.js.
  { rules: { "no-undef": "off", eqeqeq: "error", "prefer-const": "error" } },
];
