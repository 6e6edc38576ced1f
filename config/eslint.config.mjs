import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, d3: "readonly", uPlot: "readonly" } },
    rules: {
      eqeqeq: ["error", "smart"],
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "max-lines": ["error", 300],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML", "html"].map((property) => ({
          property,
          message: "Names come from the feed: set them as text.",
        })),
      ],
      "no-restricted-syntax": [
        "error",
        {
          selector: [
            "ImportDefaultSpecifier",
            "ImportNamespaceSpecifier",
            "ExportDefaultDeclaration",
            "ExportAllDeclaration",
            "ExportSpecifier",
          ].join(", "),
          message: "Scripts.java joins only `import { a }` and `export function|class|const`.",
        },
      ],
    },
  },
];
