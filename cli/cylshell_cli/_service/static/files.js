// Opens and downloads files. The service decodes their bytes, just as the command would.

import { post } from "./api.js";
import { element } from "./dom.js";
import { format, keyOf, read, write } from "./values.js";

const isCsv = (file) => /\.(csv|tsv)$/i.test(file.name);
const baseName = (reference) => reference.split(/[\\/]/).at(-1).toLowerCase();
const namesFile = (reference, file) => baseName(reference) === file.name.toLowerCase();
const withoutColumn = (reference) => reference.replace(/#[^#]*$/, "");

function naming(file, error) {
  const cause = ["case", "the table"].includes(error.key) ? error.cause : error.message;
  return new Error(`${file.name}: ${cause}`);
}

/** The rows for the key at `path`. If that now says "name.csv#heading", they come from that column. */
export async function readTable(file, data, path) {
  const [reference, value] = [format(read(data, path)), read(data, [...path.slice(0, -1), "value"])];
  const column = reference.includes("#") && !namesFile(reference, file) ? reference.split("#").at(-1) : null;
  const address = await new Promise((resolve, reject) => {
    const reader = Object.assign(new FileReader(), {
      onload: () => resolve(reader.result),
      onerror: () => reject(reader.error),
    });
    reader.readAsDataURL(file);
  });
  const content = address.includes(",") ? address.slice(address.lastIndexOf(",") + 1) : "";
  const request = { key: path.at(-1), content, column, value: typeof value === "string" ? value : null };
  const reply = await post("page/table", request).catch((error) => Promise.reject(naming(file, error)));
  return reply.rows;
}

/** From a case file and the CSV tables chosen with it: its name, its text with them written in, and notes. */
export async function readCase(files, signal) {
  const cases = files.length === 1 ? files : files.filter((file) => !isCsv(file));
  const file = cases.find((each) => /\.(toml|json)$/i.test(each.name)) ?? cases[0];
  if (!file || isCsv(file))
    throw new Error("Choose a TOML or JSON case file, together with any CSV tables that it names.");
  const { text, guessed } = await post("page/decode", file, signal).catch((error) =>
    Promise.reject(naming(file, error)),
  );
  const notes = guessed
    ? [`${file.name} is not Unicode, so it was read as Windows-1252. Check any names in it.`]
    : [];
  // Text that cannot be read is still opened, so that it can be mended here.
  const { data } = await post("page/edit", { text }, signal).catch(() => ({ data: {} }));
  const used = new Set([file]);
  const paths = tablePaths(data);
  const references = paths.map((path) => read(data, path));
  const found = references.map((reference) => {
    // A chosen file has no folder, so it cannot stand for one of two like-named files.
    const own = withoutColumn(reference);
    const ambiguous = references
      .map(withoutColumn)
      .some((other) => other !== own && baseName(other) === baseName(own));
    return (
      !ambiguous &&
      (files.find((each) => namesFile(reference, each)) ?? files.find((each) => namesFile(own, each)))
    );
  });
  let changed = false;
  for (const [i, path] of paths.entries()) {
    const name = references[i];
    if (!found[i]) {
      notes.push(
        `${keyOf(path)} names the file ${name}, which a page cannot fetch for itself. ` +
          "Choose it together with the case under Open, or use “From a CSV file” beside that field.",
      );
      continue;
    }
    used.add(found[i]);
    try {
      write(data, path, await readTable(found[i], data, path));
      notes.push(`The rows of ${name} are now written in the case.`);
      changed = true;
    } catch (error) {
      notes.push(error.message);
    }
  }
  notes.push(...files.filter((each) => !used.has(each)).map((each) => `${each.name} was not used.`));
  return {
    name: file.name,
    text: changed ? (await post("page/edit", { text, data }, signal)).text : text,
    notes,
  };
}

function tablePaths(data) {
  const loads = read(data, ["load"]);
  return (Array.isArray(loads) ? loads : [])
    .flatMap((_, i) => ["along", "around"].map((key) => ["load", i, key]))
    .filter((path) => typeof read(data, path) === "string");
}

export function download(blob, name) {
  const address = URL.createObjectURL(blob);
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
