import { defineConfig, passthroughImageService } from "astro/config";

export default defineConfig({
  srcDir: "./site",
  // The run to show is in its data/. `queens site` fills it, and always starts Astro.
  publicDir: process.env.QUEENS_PUBLIC,
  outDir: "./.astro/site",
  cacheDir: "./.astro/cache",
  // No page has a picture to resize, so Sharp and its image decoders are never loaded.
  image: { service: passthroughImageService() },
  devToolbar: { enabled: false },
  // Pages lie side by side and every link is relative, so one build works under any base path.
  build: { format: "file", assets: "assets", assetsPrefix: ".", inlineStylesheets: "always" },
  vite: {
    cacheDir: "./.astro/vite",
    // The bundle runs once and is thrown away, so to shake it would only take time.
    build: { assetsInlineLimit: 0, reportCompressedSize: false, rollupOptions: { treeshake: false } },
    experimental: {
      renderBuiltUrl: (file, { hostType }) => (hostType === "js" ? { relative: true } : `./${file}`),
    },
    plugins: [
      {
        name: "woff2-only",
        enforce: "pre",
        transform: (code, id) =>
          id.endsWith(".css") ? code.replaceAll(/,\s*url\([^)]+\.(woff|ttf)\) format\([^)]+\)/g, "") : undefined,
      },
    ],
  },
});
