// The grid of results that the plots are drawn from: a row for each x, a column for each place across.

import { figure, kindOf } from "./numbers.js";

const unpack = (text) =>
  new Float32Array(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);

export const largest = (values) =>
  values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);

export class Grid {
  #packed;
  #fields = new Map();
  #scales = {};

  constructor({ grid, extremes, units }) {
    const { fields, covered, ...places } = grid;
    Object.assign(this, places, {
      units,
      covered: unpack(covered),
      rows: grid.x.length,
      columns: grid.y.length,
    });
    this.#packed = fields;
    for (const [name, { min, max }] of Object.entries(extremes)) {
      this.#scales[kindOf(name)] = largest([min.value, max.value, this.#scales[kindOf(name)] ?? 0]);
    }
    // A closed cylinder's angle is run on to 360, so that its diagram does not fold back.
    this.across = this.phi
      ? this.phi.map((phi, j) => (this.phi[0] === 0 ? 360 * this.fraction[j] : phi))
      : this.segment.map((segment, j) => segment + this.fraction[j]);
  }

  /** Rounding noise becomes zero, so that it is not drawn as a pattern. NaN stands for infinite. */
  cleaned(name, value) {
    return Math.abs(value) <= 1e-8 * (this.#scales[kindOf(name)] ?? 0) ? 0 : value;
  }

  field(name) {
    if (!this.#fields.has(name))
      this.#fields.set(
        name,
        unpack(this.#packed[name]).map((value) => this.cleaned(name, value)),
      );
    return this.#fields.get(name);
  }

  row(i) {
    return this.across.map((_, j) => i * this.columns + j);
  }

  column(j) {
    return this.x.map((_, i) => i * this.columns + j);
  }

  /** The least and greatest value among the points that the error estimate reaches. */
  range(name) {
    const values = this.field(name).filter((value, k) => this.covered[k] && Number.isFinite(value));
    return values.length
      ? [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))]
      : [0, 0];
  }

  /** The row and column of the first point that has the largest size. */
  peak(name) {
    const most = largest(this.range(name)) * (1 - 1e-6);
    const k = Math.max(
      this.field(name).findIndex((value) => Math.abs(value) >= most),
      0,
    );
    return { row: Math.floor(k / this.columns), column: k % this.columns };
  }

  /** Whether this row is the lesser-x side of a step, ring or support. */
  isBefore(i) {
    return i + 1 < this.rows && this.x[i + 1] - this.x[i] < 1e-12 * this.x.at(-1);
  }

  rowName(i) {
    return `x = ${figure(this.x[i])} ${this.units.x}`.trim() + (this.isBefore(i) ? ", just before" : "");
  }

  columnName(j) {
    return this.phi
      ? `phi = ${figure(this.across[j], 360)}°`
      : `segment ${this.segment[j]} at ${this.fraction[j].toFixed(2)}`;
  }
}
