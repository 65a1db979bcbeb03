// The results of the latest solve: its verdict, warnings, plots, tables and comparison.

import { compare, stopComparing } from "./compare.js";
import { drawDiagram } from "./diagrams.js";
import { byId, element, fillSelect, showText, table, tabs } from "./dom.js";
import { Grid } from "./grid.js";
import { figure, percent } from "./numbers.js";
import { loadPlotly } from "./plotting.js";
import { drawShell, hasWebGL, magnification } from "./shell.js";
import { look, setLook } from "./state.js";

let methods;
let shown = null;
// Where the user has put the diagrams, as shares of the grid. Until then they go through the peak.
let pinned = {};
let drawing = false;

export function setUpResults(installedMethods) {
  methods = installedMethods;
  tabs(byId("result-tabs"), (tab) => {
    setLook({ tab });
    drawTab();
  })(look.tab);
  byId("quantity").addEventListener("change", ({ target }) => {
    setLook({ quantity: target.value });
    unpin();
    drawTab();
  });
  byId("deformation").value = look.deformation;
  byId("deformation").addEventListener("input", ({ target }) => {
    setLook({ deformation: target.valueAsNumber });
    drawTab();
  });
  for (const [id, line] of [
    ["section-at", "row"],
    ["span-at", "column"],
  ]) {
    byId(id).addEventListener("input", ({ target }) => {
      pinned[line] = shares(shown.grid)[line][target.valueAsNumber];
      drawTab();
    });
  }
}

export function unpin() {
  pinned = {};
}

export function showResults(view, text) {
  shown = { view, grid: view.grid && new Grid(view), request: { case: text, load_case: view.load_case } };
  if (!Object.hasOwn(view.quantities, look.quantity)) setLook({ quantity: "w" });
  const loadings = view.loadings.length > 1 ? view.loadings.map((name) => [name, name]) : [];
  fillSelect(
    byId("loading"),
    [["", loadings.length ? "all together, unfactored" : "all"], ...loadings],
    view.load_case ?? "",
  );
  if (byId("loading").selectedIndex < 0) byId("loading").value = "";
  fillSelect(
    byId("quantity"),
    Object.entries(view.quantities).map(([name, meaning]) => [name, `${name}: ${meaning}`]),
    look.quantity,
  );
  const fact = (before, value, after = "", kind) =>
    element("span", { class: kind }, before, element("strong", {}, value), after);
  byId("verdict").replaceChildren(
    fact("Solved by ", view.method, `: ${methods[view.method]?.theory}`),
    fact(
      "Numerical error ",
      `≤ ${percent(view.error_estimate).replace("<", "")}`,
      view.converged ? "" : `, over the tolerance of ${percent(view.tolerance)}`,
      !view.converged && "missed",
    ),
    fact("Out of balance ", percent(view.residual)),
  );
  byId("warnings").replaceChildren(...view.warnings.map((warning) => element("li", {}, warning)));
  byId("tables").replaceChildren(...view.tables.map(table));
  byId("answer").hidden = false;
  document.title = view.title ? `${view.title} · cylshell` : "cylshell";
  drawTab();
}

/** Each line's place, in a form that stays meaningful when the dimensions change. */
const shares = (grid) => ({
  row: grid.x.map((x, i) => x / grid.x.at(-1) - 1e-9 * grid.isBefore(i)),
  column: grid.segment.map((segment, j) => 2 * segment + grid.fraction[j]),
});

function cutOf(grid) {
  const cut = grid.peak(look.quantity);
  for (const [line, share] of Object.entries(pinned)) {
    const gaps = shares(grid)[line].map((each) => Math.abs(each - share));
    cut[line] = gaps.indexOf(Math.min(...gaps));
  }
  return cut;
}

function drawTab() {
  stopComparing();
  if (!shown) return;
  if (look.tab === "compare") compare(shown, look.quantity, shown.grid && cutOf(shown.grid));
  if (look.tab !== "plots" || drawing) return;
  // However many changes come meanwhile, the plots are drawn once, from the newest.
  drawing = true;
  loadPlotly()
    .then(() => new Promise((resolve) => setTimeout(resolve)))
    .finally(() => (drawing = false))
    .then(() => look.tab === "plots" && drawPlots(shown, look.quantity))
    .catch((error) => {
      byId("figures").hidden = true;
      showText(byId("plot-note"), error.message);
    });
}

function noteOn({ view, grid }, name) {
  if (!grid) return "This case has too many parts to draw here. The tables still hold its results.";
  return [
    methods[view.method]?.neglects.includes(name) &&
      `${view.method} neglects ${name}: zero here is its assumption, not a result.`,
    !grid.covered.every(Boolean) &&
      "The error estimate does not reach close to a concentrated load or singular corner. Curves are dotted there, and the colour scale leaves those points out.",
    !hasWebGL() && "The 3D view needs WebGL, which this browser has turned off.",
  ]
    .filter(Boolean)
    .join(" ");
}

function rangeOf({ view, grid }, name) {
  const exact = view.extremes[name];
  const [low, high] = exact ? [exact.min.value, exact.max.value] : grid.range(name);
  const noted = [
    ["least", exact?.min.note],
    ["greatest", exact?.max.note],
  ].filter(([, note]) => note);
  const caveat = exact
    ? noted.map(([end, note]) => `Note on the ${end}: ${note}.`).join(" ")
    : "Read from the plotted points.";
  return (
    `From ${figure(grid.cleaned(name, low))} to ${figure(grid.cleaned(name, high))} ${view.units[name]}`.trim() +
    `. ${caveat}`
  );
}

function setSlider(id, text, values = {}) {
  Object.assign(byId(id), values).setAttribute("aria-valuetext", text);
  byId(`${id}-value`).textContent = text;
}

async function drawPlots(result, name) {
  const { view, grid } = result;
  showText(byId("plot-note"), noteOn(result, name));
  byId("figures").hidden = !grid;
  if (!grid) return;
  const [cut, factor, values] = [cutOf(grid), magnification(grid, look.deformation), grid.field(name)];
  byId("shell-title").textContent = `${name}: ${view.quantities[name]}`;
  byId("shell-range").textContent = rangeOf(result, name);
  setSlider("deformation", factor ? `× ${figure(factor)}` : "undeformed");
  for (const [way, where, points, max, value] of [
    ["section", grid.rowName(cut.row), grid.row(cut.row), grid.rows - 1, cut.row],
    ["span", grid.columnName(cut.column), grid.column(cut.column), grid.columns - 1, cut.column],
  ]) {
    setSlider(`${way}-at`, where, { max, value });
    const curve = {
      label: "",
      values: points.map((k) => values[k]),
      covered: points.map((k) => grid.covered[k]),
    };
    drawDiagram(byId(way), grid, name, way, where, [curve]);
  }
  if (hasWebGL()) await drawShell(grid, name, factor, cut);
}
