// The callouts, the plots and the checks of the bearing in view, or the findings on the whole design.

import { button, byId, element, parsePicture, replace } from "./dom.js";
import { bearingTagged, design, onChange, openDesignFindings, selectedBearings } from "./design.js";
import { sendOrTell } from "./dialog.js";
import { findingCard } from "./findings.js";
import { editTarget } from "./inputs.js";
import { withLabels } from "./labels.js";
import { badge, say, words, worst } from "./words.js";

const SIDES = ["shaft", "housing"];
const CHARTS_IN_VIEW = 2; // tolerance zones and stress; the others are folded away with the checks
const openFolds = new Set();
let shownAs = null;

onChange(render);

/** Returns a callout as a drawing has it, with the deviations stacked. */
function callout(seat) {
  if (!seat) return element("span", { class: "quiet" }, words.no_seat);
  const { size, iso_class, upper, lower, text } = seat.callout_text;
  const head = `Ø${size} ${iso_class}`;
  const stack = element("span", { class: "stack" }, element("span", {}, upper), element("span", {}, lower));
  return element("span", { class: "callout", role: "img", "aria-label": text }, upper ? [head, stack] : text);
}

function render() {
  if (!design.state) return;
  const { state, view, pane, selected } = design;
  const bearing = pane === "whole" ? null : bearingTagged(selected[0]);
  const details = bearing && view.details?.tag === bearing.tag ? view.details : null;
  const isStale = editTarget()?.typing.errors.size > 0;
  byId("inspector").classList.toggle("stale", isStale);

  const verdict = worst(selectedBearings().map((each) => each.verdict));

  // A redraw between the press and the release of a button would swallow the click.
  const content = JSON.stringify([pane, selected, bearing, details, isStale, verdict, state.findings, state.waivers]);
  if (content === shownAs) return;
  shownAs = content;

  replace(byId("summary"), heading(bearing, details, isStale, verdict), bearing && seats(bearing));
  if (details || !bearing) replace(byId("charts"), details?.charts.slice(0, CHARTS_IN_VIEW).map(figure));
  replace(byId("checks"), bearing ? bearingChecks(bearing, details) : designChecks(state));
}

function heading(bearing, details, isStale, verdict) {
  const { pane, selected } = design;
  let title = words.whole_design;
  let remark = "";
  if (pane === "defaults") {
    title = words.defaults_title;
    remark = bearing ? say("defaults_shown", bearing) : words.defaults_hint;
  } else if (bearing && selected.length > 1) {
    title = say("several", { count: selected.length });
    remark = say("several_shown", { tags: selected.join(", "), tag: bearing.tag });
  } else if (bearing) {
    title = `${bearing.tag} ${bearing.name}`;
    remark = [bearing.designation, details?.description].filter(Boolean).join(" · ");
  }
  return [
    element("div", { class: "heading" }, element("h2", { title }, title), bearing && badge(verdict)),
    element("p", { class: isStale ? "error" : "quiet" }, isStale ? words.stale : remark),
  ];
}

function seats(bearing) {
  const cards = SIDES.map((side) => {
    const seat = bearing[side];
    const where = seat?.disputed ? words.disputed : seat?.parts.join(", ");
    const label = element("span", { class: "quiet" }, [words[side], where].filter(Boolean).join(" · "));
    return element("div", { class: "seat-card", "data-side": side }, label, callout(seat));
  });
  return element("div", { class: "seat-cards" }, cards);
}

function figure(chart) {
  const caption = element("figcaption", {}, withLabels(chart.caption));
  return element("figure", { title: chart.caption }, parsePicture(chart.svg), caption);
}

function bearingChecks(bearing, details) {
  const cards = bearing.findings.map((finding) => findingCard(finding, bearing));
  // Once the bearing passes, what is left to do is on the design as a whole.
  const left = bearing.verdict === "pass" ? openDesignFindings() : [];
  return [
    bearing.guessed && guessCard(bearing),
    cards.length ? cards : element("p", { class: "all-pass" }, badge("pass"), words.all_pass),
    left.length > 0 && [element("p", { class: "quiet" }, words.left_to_do), findingCard(left[0], null)],
    details && folds(details),
  ];
}

function guessCard({ tag, guessed }) {
  const confirm = () => sendOrTell({ command: "edit", bearings: [tag], values: { designation: guessed } });
  const text = element("p", {}, say("guessed", { designation: guessed }));
  return element("article", { class: "finding not_checked" }, text, button(words.confirm, confirm));
}

function folds({ passed, assumptions, choices, clearance_note, specification, charts }) {
  const reasons = choices.map(({ side, row, reason, remark }) => `${side}: ${row} ${reason} ${remark}`);
  return [
    fold("assumptions", say("assumptions", { count: assumptions.length }), list(assumptions)),
    fold("choice", words.choice, list([...reasons, clearance_note].filter(Boolean))),
    fold("passed", say("passed", { count: passed.length }), list(passed), charts.slice(CHARTS_IN_VIEW).map(figure)),
    fold("specification", words.specification, specificationTable(specification)),
  ];
}

/** Returns a fold that stays open through a redraw. */
function fold(key, title, ...content) {
  const ontoggle = (event) => (event.target.open ? openFolds.add(key) : openFolds.delete(key));
  const summary = element("summary", { "data-focus": key }, title);
  return element("details", { open: openFolds.has(key), ontoggle }, summary, content);
}

function list(sentences) {
  const items = sentences.map((sentence) => element("li", {}, withLabels(sentence)));
  return element("ul", {}, items);
}

function specificationTable(rows) {
  const head = element("tr", {}, element("th", {}, words.shaft), element("th", {}, words.housing));
  const body = rows.map((row) => [
    element("tr", {}, element("th", { colspan: 2, class: "quiet" }, row.label)),
    element("tr", {}, element("td", {}, row.shaft), element("td", {}, row.housing)),
  ]);
  return element("table", { class: "specification" }, head, body);
}

function designChecks({ bearings, findings, waivers, drawings }) {
  const hint = drawings.length ? words.click_dimension : words.no_bearings;
  const lapsed = waivers.filter((waiver) => !waiver.holds);
  const isClear = bearings.length > 0 && findings.length === 0 && lapsed.length === 0;
  return [
    bearings.length === 0 && element("p", { class: "hint" }, hint),
    isClear && element("p", { class: "hint" }, words.no_findings),
    findings.map((finding) => findingCard(finding, null)),
    lapsed.map(lapsedCard),
  ];
}

function lapsedCard({ reason, fingerprint }) {
  const withdraw = button(words.withdraw, () => sendOrTell({ command: "withdraw", fingerprint }));
  return element("article", { class: "finding waived" }, element("p", {}, say("waiver_lapsed", { reason })), withdraw);
}
