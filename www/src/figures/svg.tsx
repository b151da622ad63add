// A whole drawing as an SVG file that needs nothing else, in the light theme.

import { render } from "preact";
import styles from "../styles/drawing.css?raw";
import theme from "../styles/theme.css?raw";
import type { Drawing } from "./drawing";
import { grown } from "./geometry";

const MARGIN = 16;

/** Few programs besides browsers know CSS variables. */
function withoutVariables(css: string): string {
  const declarations = theme.matchAll(/(--[\w-]+):\s+(?:light-dark\((#\w+),|([^;]+);)/g);
  const values = new Map(
    Array.from(declarations, ([, name, light, only]) => [name, light ?? only]),
  );
  return css.replace(/var\((--[\w-]+)\)/g, (use, name: string) => values.get(name) ?? use);
}

export function standaloneSvg({ shapes, bounds }: Drawing, title: string): string {
  const box = grown(bounds, MARGIN);
  const holder = document.createElement("div");
  render(
    <svg
      class="drawing"
      width={Math.ceil(box.width)}
      height={Math.ceil(box.height)}
      viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`}
    >
      <title>{title}</title>
      <style>{withoutVariables(styles.replace(/\/\*[^]*?\*\//g, ""))}</style>
      <rect class="paper" {...box} />
      {shapes.map(({ draw }) => draw())}
    </svg>,
    holder,
  );
  // The serialiser escapes whatever is in users' names.
  const markup = new XMLSerializer().serializeToString(holder.firstChild ?? holder);
  render(null, holder);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${markup}\n`;
}
