// Opening, saving, writing and quitting. None of them loses input without a question.

import { element } from "./dom.js";
import { design, inTurn, refresh, send } from "./design.js";
import { actions, choose, closer, sendOrTell, showDialog, showError } from "./dialog.js";
import { withLabels } from "./labels.js";
import { address, post, upload } from "./server.js";
import { forgetTypedInput, refusedInput } from "./typing.js";
import { badge, fileName, say, words } from "./words.js";

const BYTES_PER_MB = 2 ** 20;

/** Saves the job, and returns whether it is saved. */
export const save = () => saveBy("save");

export async function write() {
  if (await saveBy("write")) showOutputs();
}

export function showOutputs() {
  const { written, out, job_file } = design.state;
  const link = (name, label, attributes) => {
    const href = address(`out/${name.split("/").map(encodeURIComponent).join("/")}`);
    return element("a", { href, target: "_blank", rel: "noopener", ...attributes }, label);
  };
  const files = written.files.map((name) => element("li", {}, link(name, name)));
  const further = written.findings.map((each) => element("li", {}, badge(each.verdict), " ", withLabels(each.message)));
  showDialog(
    words.written_title,
    element("p", {}, badge(written.verdict), " ", words.written_in, " ", element("code", {}, out)),
    element("ul", { class: "files" }, files),
    further.length > 0 && [element("h3", {}, words.written_more), element("ul", {}, further)],
    element("p", { class: "quiet" }, words.saved_as, " ", element("code", {}, job_file)),
    actions(closer(words.close), link("check-sheet.html", words.written_open, { class: "primary", autofocus: true })),
  );
}

export async function openFiles(files) {
  if (files.length === 0) return;
  const size = files.reduce((sum, file) => sum + file.size, 0);
  if (files.length > words.most_files || size > words.upload_limit_mb * BYTES_PER_MB) {
    return showError(say("too_large", { count: words.most_files, size: words.upload_limit_mb }));
  }
  if (await withoutLosingInput((discard) => upload(files, discard))) await refresh();
}

/** Stops the server, and returns whether it has stopped. */
export const quit = () => withoutLosingInput((discard) => post("quit", { discard }));

/** Does something that the server refuses while there is unsaved input. Returns whether it was done. */
async function withoutLosingInput(request) {
  if (!(await mayGoOnWithoutRefusedInput())) return false;
  let reply = await inTurn(() => request(false));
  if (reply.error?.unsaved) {
    const text = say("lose_text", { file: fileName(design.state.job_file) });
    const choice = await choose(words.lose_title, text, { discard: words.lose_do, save: words.save });
    if (!choice || (choice === "save" && !(await save()))) return false;
    reply = await inTurn(() => request(true));
  }
  if (!reply.ok) showError(reply.error.message);
  return reply.ok;
}

async function saveBy(command) {
  if (!(await mayGoOnWithoutRefusedInput())) return false;
  let reply = await send({ command });
  if (reply.error?.job_file_changed) {
    const choices = { reload: words.conflict_reload, overwrite: words.conflict_overwrite };
    const choice = await choose(words.conflict_title, reply.error.message, choices);
    if (choice === "reload") await sendOrTell({ command: "reload" });
    if (choice !== "overwrite") return false;
    reply = await send({ command, overwrite: true });
  }
  if (!reply.ok) {
    showError(reply.error.message);
    await refresh(); // the job may have been saved before the writing failed
  }
  return reply.ok;
}

async function mayGoOnWithoutRefusedInput() {
  // Leaving the field sends what is in it.
  const focused = document.activeElement;
  focused?.blur();
  focused?.focus();
  const refused = await refusedInput();
  if (refused.length === 0) return true;

  const fields = [...design.form.groups.flatMap((group) => group.fields), ...design.form.settings];
  const inputs = refused.map(({ bearings, key, text }) => {
    const label = fields.find((field) => field.key === key).label;
    return `${bearings.join(", ")} ${label} ‘${text}’`.trim();
  });
  const text = say("refused_text", { inputs: inputs.join("; ") });
  if (!(await choose(words.refused_title, text, { go: words.refused_do }))) return false;
  forgetTypedInput();
  return true;
}
