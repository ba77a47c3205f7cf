// One finding, with the buttons that apply its remedy or waive it.

import { button, element } from "./dom.js";
import { design } from "./design.js";
import { actions, closer, oneInputForm, sendOrTell, showDialog } from "./dialog.js";
import { withLabels } from "./labels.js";
import { badge, say, words } from "./words.js";

// The remedies of these findings tell of flags and job keys. The page has its own ways.
const ASKED_AS_QUESTIONS = ["dimension-ambiguous", "seat-ambiguous", "bearing-doubtful"];
const CURED_BY_A_CLICK = ["seat-not-found", "written-class-unchecked", "seat-not-dimensioned"];
const CURED_BY_ADDING = ["fits-unknown", "listed-bearing-unknown"];

function remedyOnThePage({ code, remedy }) {
  if (ASKED_AS_QUESTIONS.includes(code) && design.state.doubts.length > 0) return words.see_question;
  if (CURED_BY_A_CLICK.includes(code) && design.state.drawings.length > 0) return words.click_seat_dimension;
  if (CURED_BY_ADDING.includes(code)) return words.name_bearing;
  return remedy;
}

/** `bearing` is the one that the finding is about, if any. */
export function findingCard(finding, bearing) {
  const { code, side, fingerprint, waived } = finding;
  const state = waived ? "waived" : finding.verdict;
  const about = [side && words[side], !bearing && finding.subject].filter(Boolean).join(" · ");
  const remedy = remedyOnThePage(finding);
  const buttons = [];
  if (waived) {
    buttons.push(button(words.withdraw, () => sendOrTell({ command: "withdraw", fingerprint })));
  } else {
    const apply = () => sendOrTell({ command: "remedy", bearing: bearing.tag, code, side });
    if (finding.changes && bearing) buttons.push(button(words.apply, apply, { class: "primary" }));
    if (fingerprint) buttons.push(button(words.waive, () => askForReason(finding)));
  }
  return element(
    "article",
    { class: `finding ${state}`, "data-code": code },
    element("header", {}, badge(state), element("span", { class: "quiet" }, about), element("code", {}, code)),
    element("p", { title: finding.source }, withLabels(finding.message)),
    waived && element("p", { class: "remedy" }, say("waived_because", { reason: waived })),
    !waived && remedy && element("p", { class: "remedy" }, withLabels(remedy)),
    buttons.length > 0 && element("footer", {}, buttons),
  );
}

function askForReason({ message, fingerprint }) {
  const form = oneInputForm({
    label: words.reason,
    input: element("input", { autofocus: true, autocomplete: "off" }),
    submit: words.waive_do,
    requestFor: (reason) => ({ command: "waive", fingerprint, reason }),
  });
  const hint = element("p", { class: "quiet" }, words.waive_hint);
  showDialog(words.waive_title, element("p", {}, withLabels(message)), form, hint, actions(closer(words.cancel)));
}
