// Loads plotly when it is first needed, and holds what all the plots share.

import { element } from "./dom.js";

export const FONT = { family: "system-ui, sans-serif", size: 12, color: "#1b2733" };
export const GRID_COLOUR = "#e3e8ed";

/** Plotly reads tags in labels, and %{...} in hover text. */
export const plain = (text) => text.replace(/[&<>%$]/g, (letter) => `&#${letter.charCodeAt(0)};`);

let loading = null;

export function loadPlotly() {
  loading ??= new Promise((resolve, reject) => {
    const onerror = () => {
      loading = null;
      reject(new Error("The plotting library did not load. Is the service still running?"));
    };
    document.head.append(element("script", { src: "static/plotly.js", onload: resolve, onerror }));
  });
  return loading;
}

const resizing = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const { width, height } = target.layout;
    const [wide, high] = [target.clientWidth, target.clientHeight];
    if (wide && (wide !== width || high !== height))
      window.Plotly.relayout(target, { width: wide, height: high });
  }
});

export function plot(target, traces, layout) {
  const size = { width: target.clientWidth, height: target.clientHeight };
  const drawn = window.Plotly.react(
    target,
    traces,
    { font: FONT, showlegend: false, separators: ".", ...size, ...layout },
    { displayModeBar: false },
  );
  resizing.observe(target);
  return drawn;
}
