// Diagrams of one quantity across the section or along the span.

import { largest } from "./grid.js";
import { figure, withUnit } from "./numbers.js";
import { GRID_COLOUR, plain, plot } from "./plotting.js";

const COLOURS = ["#1b62ab", "#d55e00", "#0b7a55", "#a8478a", "#b08400", "#3a9fd0", "#555555"];
const DASHES = ["solid", "dash", "dashdot", "longdash"];

const title = (text) => ({ text: plain(text), standoff: 6, font: { size: 12 } });

function placeAxis(grid, way) {
  if (way === "span") return { title: title(withUnit("x", grid.units.x)) };
  if (grid.phi)
    return { title: title("phi [deg]"), dtick: grid.across.at(-1) - grid.across[0] > 180 ? 45 : undefined };
  const count = grid.segment.at(-1) + 1;
  return { title: title("segment + fraction"), tick0: 0, dtick: Math.ceil(count / 16) };
}

/** One curve's traces. It is broken between segments, and dotted where the error estimate does not reach. */
function traces(grid, way, { label, values, covered }, n, alone) {
  const places = way === "span" ? grid.x : grid.across;
  const steps = places.flatMap((_, k) =>
    way === "section" && k && grid.segment[k] !== grid.segment[k - 1] ? [null, k] : [k],
  );
  const curve = (kept, more) => ({
    mode: "lines",
    name: plain(label),
    x: steps.map((k) => places[k] ?? null),
    y: steps.map((k) => (k !== null && kept(k) && Number.isFinite(values[k]) ? values[k] : null)),
    hovertemplate: `%{y:.4~g} at %{x:.4~g}${alone ? "<extra></extra>" : ""}`,
    ...more,
  });
  const color = COLOURS[n % COLOURS.length];
  const sure = curve((k) => covered[k], { line: { color, width: 2, dash: DASHES[n % DASHES.length] } });
  if (covered.every(Boolean)) return [alone ? { ...sure, fill: "tozeroy", fillcolor: "#1b62ab1f" } : sure];
  const unsure = (k) => [k - 1, k, k + 1].some((near) => near in covered && !covered[near]);
  return [sure, curve(unsure, { line: { color, width: 1.5, dash: "dot" }, showlegend: false })];
}

/** `way` is "section" or "span". Each curve has a `label`, and `values` and `covered` at the grid's places. */
export function drawDiagram(target, grid, name, way, where, curves) {
  const alone = curves.length === 1 && !curves[0].label;
  const most = largest(curves.flatMap(({ values, covered }) => values.filter((_, k) => covered[k])));
  target.setAttribute(
    "aria-label",
    `Diagram of ${name} at ${where}. Its largest size is ${figure(most)} ${grid.units[name]}`.trim(),
  );
  const axis = {
    gridcolor: GRID_COLOUR,
    automargin: true,
    ticklabelstandoff: 3,
    fixedrange: true,
    exponentformat: "e",
    minexponent: 4,
  };
  return plot(
    target,
    curves.flatMap((curve, n) => traces(grid, way, curve, n, alone)),
    {
      margin: { l: 62, r: 14, t: 8, b: 46 },
      showlegend: !alone,
      legend: { orientation: "h", y: 1, yanchor: "bottom" },
      xaxis: { ...axis, zeroline: false, ...placeAxis(grid, way) },
      yaxis: {
        ...axis,
        rangemode: "tozero",
        zerolinecolor: "#8a97a5",
        title: title(withUnit(name, grid.units[name])),
      },
    },
  );
}
