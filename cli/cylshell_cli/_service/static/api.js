// Talks to the service.

import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";

/** An error from the service, with its `code`, `key` and `cause`. */
export class Failure extends Error {
  constructor(details) {
    super(details.message);
    Object.assign(this, details);
  }
}

let token = recall("token", ["sessionStorage"]);
let asking = null;

function askForToken() {
  asking ??= new Promise((resolve) => {
    const dialog = byId("token-dialog");
    byId("token-error").hidden = !token;
    byId("token").value = "";
    dialog.onclose = () => {
      token = byId("token").validity.valid ? byId("token").value.trim() : null;
      remember("token", token, ["sessionStorage"]);
      asking = null;
      resolve();
    };
    dialog.showModal();
  });
  return asking;
}

async function send(path, options) {
  for (;;) {
    const sent = token;
    const headers = { ...options.headers, ...(sent && { Authorization: `Bearer ${sent}` }) };
    const response = await fetch(path, { ...options, headers }).catch(() => {
      options.signal?.throwIfAborted();
      const message = "The service does not answer. Your edits are kept in this browser.";
      throw new Failure({ code: "unreachable", message });
    });
    if (response.ok) return response;
    if (response.status !== 401) {
      const body = await response.json().catch(() => ({}));
      throw new Failure(
        body.error ?? { code: "failed", message: `The reply had status ${response.status}.` },
      );
    }
    if (sent === token) await askForToken();
  }
}

export const get = async (path) => (await send(path, {})).json();

/** `body` is an object or a file. Once `signal` is aborted this can only throw, so no late reply is seen. */
export async function post(path, body, signal) {
  const isFile = body instanceof Blob;
  const response = await send(path, {
    method: "POST",
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : JSON.stringify(body),
    signal,
  });
  const reply = await (response.headers.get("Content-Type").includes("json")
    ? response.json()
    : response.blob());
  signal?.throwIfAborted();
  return reply;
}

/** A series of tasks in which starting one aborts the one before. */
export function onlyLatest() {
  let current = null;
  return async (task, onFailure) => {
    current?.abort();
    current = new AbortController();
    const { signal } = current;
    try {
      await task?.(signal);
    } catch (error) {
      if (!signal.aborted) await onFailure(error, signal);
    }
  };
}

export async function pause(milliseconds, signal) {
  await new Promise((resolve) => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}
