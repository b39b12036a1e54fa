import css from "@eslint/css";
import js from "@eslint/js";
import baseline from "eslint-plugin-baseline-js";
import imports, { createNodeResolver } from "eslint-plugin-import-x";
import globals from "globals";
import typescript from "typescript-eslint";

// The oldest browsers are Safari 16.4, Chrome 111 and Firefox 121. They have all of Baseline 2022, and these later features.
const IN_OLDEST_BROWSERS = ["aria-attribute-reflection", "array-by-copy", "autonomous-custom-elements", "compression-streams", "constructed-stylesheets", "inert", "keyboard-events", "offscreen-canvas", "print"];
// Where one of these is missing, the code does without.
const OPTIONAL = ["async-clipboard", "execcommand", "fullscreen", "storage-manager"];

// The folders of site/src, from the bottom up. Each imports only from the rows above it, so no screen knows another.
const LAYERS = [["model"], ["runtime"], ["ui/widgets"], ["ui/board"], ["ui/laboratory", "ui/lesson", "ui/experiment", "ui/study", "ui/chase"], ["ui/shell"]];

const inSource = (path) => `site/src/${path}`;
const zones = LAYERS.flatMap((row, i) =>
  row.map((folder) => ({
    target: inSource(folder),
    from: "site/src",
    except: [folder, ...LAYERS.slice(0, i).flat(), "calls.d.ts", "formats.d.ts", "index.d.ts"],
    message: `${folder}/ may import only from the layers above it in eslint.config.js.`,
  })),
);

export default [
  { ignores: ["dist/", "site/third-party/", "site/test/model/built/"] },
  { ...js.configs.recommended, files: ["**/*.{js,mjs,ts}"] },
  ...typescript.configs.recommended.map((config) => ({ ...config, files: ["**/*.ts"] })),
  // Tests and benchmarks run in Node, and send functions into the page.
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },

  {
    files: ["site/src/**/*.ts"],
    ignores: ["**/*.d.ts"],
    plugins: { baseline },
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { "baseline/use-baseline": ["error", { available: 2022, includeWebApis: { preset: "type-aware" }, includeJsBuiltins: { preset: "type-aware" }, ignoreFeatures: [...IN_OLDEST_BROWSERS, ...OPTIONAL] }] },
  },
  {
    files: ["site/src/**/*.ts"],
    plugins: { imports },
    settings: { "import-x/extensions": [".ts"], "import-x/resolver-next": [createNodeResolver({ extensions: [".ts", ".d.ts"], extensionAlias: { ".js": [".js", ".d.ts"] } })] },
    rules: { "imports/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones }], "imports/no-cycle": "error" },
  },
  // The model's own tsconfig.json keeps the DOM out. Node has these too.
  { files: ["site/src/model/**/*.ts"], rules: { "no-restricted-globals": ["error", "fetch", "globalThis", "localStorage", "sessionStorage", "navigator", "process"] } },
  {
    files: ["site/src/ui/**/*.ts"],
    ignores: ["site/src/ui/shell/shell.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: [{ group: ["**/model/lab", "**/model/workspace"], message: "A part takes a Slice of only what it shows." }] }] },
  },
  {
    files: ["site/src/**/*.css"],
    language: "css/css",
    plugins: { css },
    rules: {
      "css/use-baseline": [
        "error",
        {
          available: 2023,
          // The builder adds prefixes for these, or the page only loses a nicety without them.
          allowProperties: ["accent-color", "field-sizing", "overscroll-behavior", "print-color-adjust", "resize", "scrollbar-width", "text-wrap", "user-select"],
          allowPropertyValues: { "align-content": ["safe"], "break-after": ["avoid"] },
          allowAtRules: ["page"],
          allowSelectors: ["fullscreen"],
        },
      ],
    },
  },
];
