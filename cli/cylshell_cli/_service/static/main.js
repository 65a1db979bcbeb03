// Joins the editors to the service and the results.

import { get, onlyLatest, pause, post } from "./api.js";
import { stopComparing } from "./compare.js";
import { byId, element, fillSelect, notify, tabs } from "./dom.js";
import { download, readCase, readTable } from "./files.js";
import { chosenMethod, drawForm, redrawFormIfNeeded, setUpForm } from "./form.js";
import { goToProblem, showProblem } from "./problems.js";
import { setUpResults, showResults, unpin } from "./results.js";
import { canUndo, checkpoint, draft, look, restoreDraft, saveDraft, setLook, undo } from "./state.js";
import { keyOf, write } from "./values.js";

const FIRST_EXAMPLE = "water-tank";
const TYPING_PAUSE = 150;

const [solving, opening] = [onlyLatest(), onlyLatest()];
const tell = (error) => notify(error.message);
let methods = {};
let refusals = {};

function showDraft() {
  if (byId("text").value !== draft.text) byId("text").value = draft.text;
  byId("text").readOnly = draft.ahead === "form";
  byId("form").disabled = byId("method").disabled = draft.ahead === "text";
  byId("file-name").textContent = draft.name;
  byId("undo").disabled = !canUndo();
  const label = (name) => (refusals[name]?.refusal ? `${name} (cannot take this case)` : name);
  const names = new Set(["auto", ...Object.keys(methods), chosenMethod()]);
  fillSelect(
    byId("method"),
    [...names].map((name) => [name, label(name)]),
    chosenMethod(),
  );
  byId("method").title = methods[chosenMethod()]?.summary ?? "The most accurate method that takes the case";
  saveDraft();
}

/** Gives the newest edit to the other editor. */
async function catchUp(signal) {
  const { ahead, text, data } = draft;
  if (!ahead) return;
  const reply = await post("page/edit", ahead === "form" ? { text, data } : { text }, signal);
  Object.assign(draft, ahead === "form" ? { text: reply.text } : { data: reply.data }, { ahead: null });
  showDraft();
  if (ahead === "text") drawForm();
  else redrawFormIfNeeded();
}

function refresh(delay = 0) {
  showDraft();
  stopComparing();
  byId("results").setAttribute("aria-busy", "true");
  const settle = (error) => {
    byId("form-locked").hidden = !(draft.ahead === "text" && error?.code === "bad_input");
    showDraft();
    showProblem(error);
    byId("results").setAttribute("aria-busy", "false");
  };
  return solving(
    async (signal) => {
      await pause(delay, signal);
      await catchUp(signal);
      const view = await post("page/view", { case: draft.text, load_case: look.loading || null }, signal);
      refusals = view.methods;
      setLook({ loading: view.load_case ?? "" });
      showResults(view, draft.text);
      settle(null);
    },
    async (error, signal) => {
      const checked =
        error.code === "unsupported" &&
        (await post("api/v1/validate", { case: draft.text }, signal).catch(() => null));
      if (signal.aborted) return;
      refusals = checked?.methods ?? {};
      settle(error);
    },
  );
}

function changeValue(path, value, typed = false) {
  checkpoint(typed ? keyOf(path) : null);
  write(draft.data, path, value);
  draft.ahead = "form";
  refresh(typed ? TYPING_PAUSE : 0);
}

function replaceCase(name, text) {
  checkpoint();
  Object.assign(draft, { name, text, ahead: "text" });
  byId("form-panel").scrollTop = 0;
  unpin();
  refresh();
}

function openExample(name) {
  return opening(async (signal) => {
    const { text } = await get(`api/v1/examples/${encodeURIComponent(name)}`);
    signal.throwIfAborted();
    notify(null);
    byId("example").value = name;
    replaceCase(`${name}.toml`, text);
  }, tell);
}

function openFiles(files) {
  return opening(async (signal) => {
    const { name, text, notes } = await readCase(files, signal);
    notify(notes.join(" "));
    byId("example").value = "";
    replaceCase(name, text);
  }, tell);
}

function importTable(path) {
  const onchange = ({ target }) =>
    opening(async (signal) => {
      const rows = await readTable(target.files[0], draft.data, path);
      signal.throwIfAborted();
      notify(null);
      changeValue(path, rows);
      drawForm();
    }, tell);
  element("input", { type: "file", onchange }).click();
}

/** The case's text with the newest edit in it, even if that was made a moment ago. */
async function currentText() {
  return draft.ahead === "form"
    ? (await post("page/edit", { text: draft.text, data: draft.data })).text
    : draft.text;
}

const stem = () => draft.name.replace(/\.[^.]*$/, "");

async function saveCase() {
  // With the service gone, the form's values are still a case file, in JSON.
  const text = await currentText().catch(() => JSON.stringify(draft.data, null, 2));
  download(new Blob([text]), `${stem()}.${text.trimStart().startsWith("{") ? "json" : "toml"}`);
}

async function saveReport({ target }) {
  const label = target.textContent;
  if (target.ariaBusy) return;
  Object.assign(target, { ariaBusy: "true", textContent: "Writing…" });
  try {
    const request = { load_case: look.loading || null, case: await currentText() };
    download(await post("api/v1/report", request), `${stem()}-report.html`);
  } catch (error) {
    notify(`There is no report: ${error.message}`);
  } finally {
    Object.assign(target, { ariaBusy: null, textContent: label });
  }
}

function listen() {
  const on = (id, event, action) => byId(id).addEventListener(event, action);
  const selectEditor = tabs(byId("editor-tabs"), (editor) => {
    setLook({ editor });
    byId("field-help").hidden = editor !== "form";
  });
  selectEditor(look.editor);
  on("text", "input", ({ target }) => {
    checkpoint("text");
    Object.assign(draft, { text: target.value, ahead: "text" });
    refresh(TYPING_PAUSE);
  });
  on("method", "change", ({ target }) =>
    changeValue(["analysis", "method"], target.value === "auto" ? undefined : target.value),
  );
  on("loading", "change", ({ target }) => {
    setLook({ loading: target.value });
    refresh();
  });
  on("example", "change", ({ target }) => target.value && openExample(target.value));
  on("open", "click", () => byId("files").click());
  on("files", "change", ({ target }) => {
    if (target.files.length) openFiles([...target.files]);
    target.value = "";
  });
  on("undo", "click", () => {
    undo();
    byId("example").value = "";
    drawForm();
    refresh();
  });
  on("save-case", "click", saveCase);
  on("save-report", "click", saveReport);
  on("show-field", "click", () => goToProblem(selectEditor));
  on("retry", "click", () => refresh());
}

async function start() {
  byId("dismiss").addEventListener("click", () => notify(null));
  const [installed, schema, { examples }] = await Promise.all(
    ["methods", "schema", "examples"].map((path) => get(`api/v1/${path}`)),
  );
  methods = installed.methods;
  byId("example").append(...Object.entries(examples).map(([name, { title }]) => new Option(title, name)));
  setUpForm(schema, methods, { change: changeValue, importTable });
  setUpResults(methods);
  listen();
  if (!restoreDraft()) return openExample(FIRST_EXAMPLE);
  drawForm();
  return refresh();
}

start().catch(tell);
