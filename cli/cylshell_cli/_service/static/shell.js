// The 3D view: contours on the deformed shell, over its undeformed outline.

import { byId } from "./dom.js";
import { largest } from "./grid.js";
import { figure, rounded, withUnit } from "./numbers.js";
import { GRID_COLOUR, plain, plot } from "./plotting.js";

const BLUE_TO_RED = [
  [33, 92, 166],
  [94, 164, 209],
  [205, 227, 238],
  [244, 243, 238],
  [252, 214, 178],
  [232, 131, 92],
  [172, 28, 42],
];
const HOME = {
  eye: { x: 1.1, y: -1.4, z: 0.85 },
  center: { x: 0, y: 0, z: -0.05 },
  up: { x: 0, y: 0, z: 1 },
};

let camera = structuredClone(HOME);
let listening = false;

export const hasWebGL = (() => {
  let found;
  return () => (found ??= Boolean(document.createElement("canvas").getContext("webgl")));
})();

/** `share` runs from -1 to 1. */
function colour(share) {
  const at = ((share + 1) / 2) * (BLUE_TO_RED.length - 1);
  const i = Math.min(Math.floor(at), BLUE_TO_RED.length - 2);
  return `rgb(${BLUE_TO_RED[i].map((low, k) => Math.round(low + (BLUE_TO_RED[i + 1][k] - low) * (at - i)))})`;
}

/** Bands between round levels: blue below zero and red above. */
function contours([low, high]) {
  const size = Math.max(-low, high);
  const step = size ? rounded(Math.max(high - low, 1e-3 * size) / 14) : 1;
  const first = Math.floor(low / step + 1e-4);
  const count = Math.max(Math.ceil(high / step - 1e-4) - first, 1);
  const levels = Array.from({ length: count + 1 }, (_, i) => (first + i) * step);
  const zero = Math.min(Math.max(0, levels[0]), levels[count]);
  const reach = Math.max(levels[count] - zero, zero - levels[0]);
  const colorscale = levels.slice(1).flatMap((level, i) => {
    const share = size ? (level - step / 2 - zero) / reach : 0;
    // Even the bands next to zero show their sign.
    const shade = colour(0.85 * share + 0.15 * Math.sign(share));
    return [
      [i / count, shade],
      [(i + 1) / count, shade],
    ];
  });
  const ticks = size ? levels : [0];
  return {
    cmin: levels[0],
    cmax: levels[count],
    colorscale,
    tickvals: ticks,
    ticktext: ticks.map((level) => figure(level, step)),
  };
}

/** The factor at which the largest displacement is about `strength` hundredths of the shell's size. */
export function magnification(grid, strength) {
  const extent = (values) => Math.max(...values) - Math.min(...values);
  const section = Math.hypot(extent(grid.y), extent(grid.z));
  const most = Math.max(...["u", "uy", "uz"].map((name) => largest(grid.range(name))));
  return most && strength
    ? Number(((0.013 * strength * Math.max(section, grid.x.at(-1) / 3)) / most).toPrecision(2))
    : 0;
}

function positions(grid, factor) {
  const moved = (name, at) => grid.field(name).map((shift, k) => at(k) + factor * (shift || 0));
  const x = moved("u", (k) => grid.x[Math.floor(k / grid.columns)]);
  const [y, z] = [
    ["uy", grid.y],
    ["uz", grid.z],
  ].map(([name, places]) => moved(name, (k) => places[k % grid.columns]));
  return grid.standing ? { x: y, y: z, z: x } : { x, y, z };
}

/** No cell spans a fold, and none is drawn where theory gives no finite value. */
function triangles(grid, values) {
  const [i, j, k] = [[], [], []];
  for (let a = 0; a < (grid.rows - 1) * grid.columns; a++) {
    const column = a % grid.columns;
    const [b, c, d] = [a + grid.columns, a + grid.columns + 1, a + 1];
    if (
      grid.segment[column] !== grid.segment[column + 1] ||
      Number.isNaN(values[a] + values[b] + values[c] + values[d])
    )
      continue;
    i.push(a, a);
    j.push(c, d);
    k.push(b, c);
  }
  return { i, j, k };
}

/** Lines through these lists of points. A line is broken where it would jump to another segment. */
function lines(grid, points, paths, line) {
  const segmentOf = (k) => grid.segment[k % grid.columns];
  const steps = paths.flatMap((path) =>
    path.flatMap((k, n) => (n && segmentOf(k) === segmentOf(path[n - 1]) ? [k] : [null, k])),
  );
  const [x, y, z] = ["x", "y", "z"].map((axis) => steps.map((k) => (k === null ? null : points[axis][k])));
  return { type: "scatter3d", mode: "lines", x, y, z, line, hoverinfo: "skip" };
}

function outline(grid) {
  const edges = grid.segment.flatMap((segment, j) =>
    segment !== grid.segment[j - 1] || segment !== grid.segment[j + 1] ? [j] : [],
  );
  const seamOnly = grid.phi?.[0] === 0;
  return [grid.row(0), grid.row(grid.rows - 1), ...(seamOnly ? [] : edges.map((j) => grid.column(j)))];
}

function scene(grid, target, ...shapes) {
  const names = grid.standing ? { x: "y", y: "z", z: "x" } : { x: "x", y: "y", z: "z" };
  const ends = (axis, pick) => pick(...shapes.map((points) => points[axis].reduce((a, b) => pick(a, b))));
  const spans = ["x", "y", "z"].map((axis) => [axis, ends(axis, Math.min), ends(axis, Math.max)]);
  const size = Math.hypot(...spans.map(([, low, high]) => high - low));
  // Plotly fits the scene to the height alone, so a narrow view needs a smaller shell.
  const fit = 1.3 * Math.min((target.clientWidth - 110) / target.clientHeight, 1);
  const layout = {
    camera: structuredClone(camera),
    dragmode: "turntable",
    aspectmode: "manual",
    aspectratio: {},
  };
  for (const [axis, low, high] of spans) {
    const margin = 0.02 * size;
    layout.aspectratio[axis] = (fit * (high - low + 2 * margin)) / size;
    layout[`${axis}axis`] = {
      title: { text: plain(withUnit(names[axis], grid.units.x)), font: { size: 12 } },
      range: [low - margin, high + margin],
      nticks: Math.round(2 + (7 * (high - low)) / size),
      tickfont: { size: 10, color: "#566473" },
      gridcolor: GRID_COLOUR,
      zeroline: false,
      showspikes: false,
    };
  }
  return layout;
}

export async function drawShell(grid, name, factor, cut) {
  const [values, moved, rest] = [grid.field(name), positions(grid, factor), positions(grid, 0)];
  const { tickvals, ticktext, ...bands } = contours(grid.range(name));
  const [rowNames, columnNames] = [
    grid.x.map((_, i) => plain(grid.rowName(i))),
    grid.across.map((_, j) => grid.columnName(j)),
  ];
  const label = (value, k) =>
    `${name} = ${figure(value)} ${plain(grid.units[name])}${grid.covered[k] ? "" : " (not converged)"}<br>` +
    `${rowNames[Math.floor(k / grid.columns)]}<br>${columnNames[k % grid.columns]}`;
  const surface = {
    type: "mesh3d",
    ...moved,
    ...triangles(grid, values),
    ...bands,
    intensity: values.map((value) => Math.min(Math.max(value || 0, bands.cmin), bands.cmax)),
    text: Array.from(values, label),
    hoverinfo: "text",
    hoverlabel: { bgcolor: "#fff" },
    lighting: {
      ambient: 0.88,
      diffuse: 0.16,
      specular: 0,
      fresnel: 0,
      facenormalsepsilon: 0,
      vertexnormalsepsilon: 0,
    },
    colorbar: {
      tickvals,
      ticktext,
      thickness: 12,
      len: 0.8,
      outlinewidth: 0,
      title: { text: plain(grid.units[name]), side: "right", font: { size: 12 } },
    },
  };
  const stiffeners = [...grid.rings.map((i) => grid.row(i)), ...grid.beams.map((j) => grid.column(j))];
  const traces = [
    surface,
    lines(grid, rest, outline(grid), { color: "#9aa6b2", width: 1.5 }),
    lines(grid, moved, outline(grid), { color: "#3c4a58", width: 2 }),
    lines(grid, moved, stiffeners, { color: "#1b2733", width: 9 }),
    lines(grid, moved, [grid.row(cut.row), grid.column(cut.column)], { color: "#0b7a55", width: 5 }),
  ];
  const target = byId("shell");
  await plot(target, traces, { margin: { l: 0, r: 0, t: 0, b: 0 }, scene: scene(grid, target, moved, rest) });
  if (listening) return;
  listening = true;
  target.on("plotly_relayout", (change) => (camera = change["scene.camera"] ?? camera));
  target.addEventListener("keydown", steer);
}

function steer(event) {
  const move = {
    ArrowLeft: [0.2, 0, 1],
    ArrowRight: [-0.2, 0, 1],
    ArrowUp: [0, -0.15, 1],
    ArrowDown: [0, 0.15, 1],
    "+": [0, 0, 0.85],
    "=": [0, 0, 0.85],
    "-": [0, 0, 1 / 0.85],
    Home: [0, 0, 1],
  }[event.key];
  if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  const from = event.key === "Home" ? HOME : camera;
  const { x, y, z } = from.eye;
  const bearing = Math.atan2(y, x) + move[0];
  const height = Math.min(Math.max(Math.atan2(z, Math.hypot(x, y)) + move[1], -1.5), 1.5);
  const distance = Math.hypot(x, y, z) * move[2];
  const level = distance * Math.cos(height);
  camera = {
    ...from,
    eye: { x: level * Math.cos(bearing), y: level * Math.sin(bearing), z: distance * Math.sin(height) },
  };
  window.Plotly.relayout(byId("shell"), { "scene.camera": structuredClone(camera) });
}
