// One row of the form: a label, a control and a unit.

import { element, fillSelect } from "./dom.js";
import { draft } from "./state.js";
import { dimensionOf, folded, format, formOf, keyOf, parse, read, unitOf } from "./values.js";

/** `change(path, value, typed)` and `importTable(path)`, given when the form is set up. */
export const actions = {};

export const valueAt = (...path) => read(draft.data, path);
const spoken = (name) => name.replaceAll("_", " ");

export const smallButton = (text, label, onclick, more = "") =>
  element("button", { class: `small ${more}`, "aria-label": label, onclick }, text);

export function field(part, path, required, onChoice) {
  const [key, name] = [keyOf(path), path.at(-1)];
  const choices = part.type === "boolean" ? [true, false] : part.enum;
  const control = choices ? chooser(part, path, choices, onChoice) : textBox(part, path);
  const unit = unitOf(
    dimensionOf(part),
    format(valueAt("units", "length")),
    format(valueAt("units", "force")),
  );
  control.id = `field-${key}`;
  control.title = part.description ?? "";
  control.setAttribute("aria-describedby", `about-${encodeURIComponent(key)}`);
  if (required) control.setAttribute("aria-required", "true");
  const about = [part.description, unit && `Unit: ${unit}`, TYPING[formOf(part)]].filter(Boolean);
  return element(
    "div",
    { class: name === "title" ? "field wide" : "field", "data-key": key },
    element("label", { for: control.id }, path.at(-2) === "factors" ? name : spoken(name)),
    control,
    unit && element("span", { class: "unit" }, unit),
    element(
      "small",
      { id: `about-${encodeURIComponent(key)}` },
      about.map((text) => text.replace(/\.?$/, ".")).join(" "),
    ),
    formOf(part) === "rows" &&
      name !== "points" &&
      smallButton(
        "From a CSV file…",
        `Read ${key} from a CSV file`,
        () => actions.importTable(path),
        "import",
      ),
  );
}

const TYPING = {
  list: "Separate values by a comma and a space",
  "number or list": "Separate values by a comma and a space",
  rows: "One row on each line, as in “0, 1.5”",
};

function chooser(part, path, choices, onChoice = (value) => actions.change(path, value)) {
  const label = (choice) => (typeof choice === "boolean" ? (choice ? "yes" : "no") : spoken(choice));
  const given = valueAt(...path) ?? undefined;
  const chosen =
    choices.find((choice) => typeof choice === typeof given && folded(choice) === folded(given)) ?? given;
  const values = [
    undefined,
    ...choices,
    ...(chosen === undefined || choices.includes(chosen) ? [] : [chosen]),
  ];
  const blank = part.default === undefined || part.default === null ? "—" : `default: ${label(part.default)}`;
  const text = (value) =>
    value === undefined ? blank : choices.includes(value) ? label(value) : JSON.stringify(value);
  const select = element("select", { onchange: () => onChoice(values[select.selectedIndex]) });
  fillSelect(
    select,
    values.map((value) => [format(value), text(value)]),
    format(chosen),
  );
  return select;
}

function textBox(part, path) {
  const [form, text] = [formOf(part), format(valueAt(...path))];
  const box = element(form === "rows" ? "textarea" : "input", {
    type: form !== "rows" && "text",
    rows: form === "rows" && Math.min(Math.max(text.split("\n").length, 2), 8),
    placeholder: format(part.default),
    spellcheck: "false",
    autocomplete: "off",
    oninput: () => actions.change(path, parse(box.value, form), true),
  });
  // The case's own unit would mislead beside a value such as "6 m".
  const markUnit = () => box.classList.toggle("has-unit", /\d\s*(?!e[+-]?\d)[a-z°"']/i.test(box.value));
  box.addEventListener("input", markUnit);
  box.value = text;
  markUnit();
  return box;
}
