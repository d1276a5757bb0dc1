// A student's form: keeps the draft, and shows how each number was read.
"use strict";

const PAUSE = 900;
const RETRY = 5000;
const form = document.getElementById("answers");
const state = document.getElementById("draft-state");
let queue = Promise.resolve(); // one request at a time, so that the newest draft is the one kept
let timer;
let edits = 0;
let savedEdits = 0;

function saveAfter(delay) {
  clearTimeout(timer);
  timer = setTimeout(() => (queue = queue.then(saveDraft)), delay);
}

async function saveDraft() {
  const sent = edits;
  try {
    const body = new URLSearchParams(new FormData(form));
    const reply = await (await fetch(form.dataset.draft, { method: "POST", body })).json();
    savedEdits = sent;
    if (sent !== edits) return;
    state.textContent = reply.error ?? form.dataset.saved;
    for (const place of reply.readings ? form.querySelectorAll("[data-reading]") : []) {
      const reading = reply.readings[place.dataset.reading];
      if (place.textContent !== reading.text) place.textContent = reading.text;
      place.classList.toggle("fault", !reading.readable);
    }
  } catch {
    state.textContent = form.dataset.offline;
    saveAfter(RETRY);
  }
}

form.addEventListener("input", () => {
  edits += 1;
  state.textContent = "";
  saveAfter(PAUSE);
});
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  const fields = [...form.querySelectorAll("input, select")];
  fields[fields.indexOf(event.target) + 1]?.focus();
});
// On the window, so that it runs after the question that may cancel the sending.
addEventListener("submit", (event) => {
  if (event.defaultPrevented) return;
  clearTimeout(timer);
  savedEdits = edits;
});
addEventListener("beforeunload", (event) => savedEdits !== edits && event.preventDefault());
