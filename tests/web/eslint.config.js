import { readFileSync, readdirSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

// A page's scripts share one scope, so the top-level names of each are globals of the others.
function pageGlobals(page) {
  const web = new URL("../../tools/web/", import.meta.url);
  const files = ["common.js", ...readdirSync(new URL(page, web)).map((name) => `${page}/${name}`)].filter((name) => name.endsWith(".js"));
  const names = files.flatMap((file) => [...readFileSync(new URL(file, web), "utf8").matchAll(/^(?:const|class|function) (\w+)/gm)]);
  return Object.fromEntries(names.map(([, name]) => [name, "readonly"]));
}

export default [
  js.configs.recommended,
  { files: ["tests/web/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  ...["viewer", "report"].map((page) => ({
    files: ["tools/web/*.js", `tools/web/${page}/*.js`],
    languageOptions: { sourceType: "script", globals: { ...globals.browser, ...pageGlobals(page) } },
    rules: { "no-redeclare": ["error", { builtinGlobals: false }], "no-unused-vars": ["error", { vars: "local" }] },
  })),
];
