import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react()],
  build: {
    // The content security policy allows no fonts as data addresses.
    assetsInlineLimit: 0,
    // Plotly and MapLibre are this large, and load only with a chart or a map.
    chunkSizeWarningLimit: 1500,
    // The licences of what is bundled ask that their text goes with it.
    license: { fileName: "licences.txt" },
    rolldownOptions: { output: { comments: { legal: true } } },
  },
  worker: { format: "es" },
  server: { proxy: { "/api": "http://127.0.0.1:8000" } },
});
