// Starts the page, and runs the bar at its top. Each pane is a module that draws itself when the design changes.

import { button, byId, element, replace } from "./dom.js";
import { design, inTurn, onChange, refresh } from "./design.js";
import { sendOrTell } from "./dialog.js";
import { openFiles, quit, save, showOutputs, write } from "./files.js";
import { focusInput } from "./inputs.js";
import { withLabels } from "./labels.js";
import { post } from "./server.js";
import { editSettings } from "./settings.js";
import { forgetTypedInput, hasRefusedInput, hasTypedInput } from "./typing.js";
import { isStopped, showStopped, startWatching } from "./watch.js";
import { badge, fileName, say, words } from "./words.js";
import "./bearings.js";
import "./results.js";
import "./questions.js";
import "./viewer.js";

const BUTTONS = {
  undo: () => step("undo"),
  redo: () => step("redo"),
  open: () => byId("files").click(),
  choose: () => byId("files").click(),
  settings: editSettings,
  outputs: showOutputs,
  save,
  write,
  quit: async () => (await quit()) && showStopped(words.has_quit),
};
const SHORTCUTS = { s: save, z: BUTTONS.undo, y: BUTTONS.redo, Z: BUTTONS.redo };

let dismissedNotes = null;

for (const [id, action] of Object.entries(BUTTONS)) byId(id).addEventListener("click", action);
byId("single").addEventListener("submit", calculateOneBearing);
byId("files").addEventListener("change", takeChosenFiles);
addEventListener("keydown", runShortcut);
addEventListener("beforeunload", askBeforeLeaving);
addEventListener("dragover", (event) => showDropping(event, true));
addEventListener("dragleave", (event) => showDropping(event, false));
addEventListener("drop", (event) => {
  showDropping(event, false);
  openFiles([...event.dataTransfer.files]);
});
onChange(renderFrame, { first: true });
startWatching();
const first = await refresh();
if (!first.ok) showStopped(first.error.message);

function renderFrame() {
  const state = design.state;
  byId("start").hidden = Boolean(state);
  byId("design").hidden = !state;
  document.body.classList.toggle("has-design", Boolean(state));
  if (!state) return;

  const title = state.settings.title || fileName(state.job_file);
  document.title = `${state.unsaved ? "• " : ""}${title} – ${words.product}`;
  byId("title").textContent = title;
  // A pass is no pass while a value that was typed, perhaps for another bearing, is not in it.
  const verdict = badge(state.verdict === "pass" && hasRefusedInput() ? "not_checked" : state.verdict);
  if (byId("verdict").textContent !== verdict.textContent) replace(byId("verdict"), verdict);
  byId("saving").textContent = savingText(state);
  byId("saving").title = state.job_file;
  byId("undo").disabled = !state.can_undo;
  byId("redo").disabled = !state.can_redo;
  byId("outputs").hidden = !state.written;
  renderNotes(state);
}

function savingText({ unsaved, has_job_file, job_file }) {
  if (hasRefusedInput()) return words.refused_title;
  if (unsaved) return words.unsaved;
  return has_job_file ? say("saved", { file: fileName(job_file) }) : "";
}

/** Tells what became of the design when a file changed, until the user has read that. */
function renderNotes({ notes, times_read }) {
  const content = JSON.stringify([design.number, times_read, notes]);
  const dismiss = () => {
    dismissedNotes = content;
    replace(byId("notes"));
  };
  const isShown = notes.length > 0 && content !== dismissedNotes;
  replace(byId("notes"), isShown && [element("p", {}, withLabels(notes.join(" "))), button(words.dismiss, dismiss)]);
}

async function step(command) {
  document.activeElement?.blur(); // a field that is being typed in would not show the step
  await sendOrTell({ command });
  forgetTypedInput();
}

async function calculateOneBearing(event) {
  event.preventDefault();
  const input = byId("single-designation");
  const reply = await inTurn(() => post("bearing", { designation: input.value }));
  input.setAttribute("aria-invalid", !reply.ok);
  byId("single-error").textContent = withLabels(reply.error?.message ?? "");
  await refresh();
  if (reply.ok) focusInput();
}

function takeChosenFiles(event) {
  const files = [...event.target.files];
  event.target.value = ""; // so that the same file can be chosen again, after a new export
  openFiles(files);
}

function runShortcut(event) {
  const action = (event.ctrlKey || event.metaKey) && SHORTCUTS[event.key];
  if (!action || !design.state || document.querySelector("dialog")) return;
  // In an input, undo and redo are those of its text.
  if (action !== save && event.target.matches("input:not([type=checkbox])")) return;
  event.preventDefault();
  action();
}

function askBeforeLeaving(event) {
  if (!isStopped() && (design.state?.unsaved || hasTypedInput())) event.preventDefault();
}

function showDropping(event, isOver) {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.toggle("dropping", isOver);
}
