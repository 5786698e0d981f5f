/** Keeps the preview of the consent in step with its form. */

document.querySelector("#consent").addEventListener("input", ({ target }) => {
  document.querySelector(`#preview [data-shows="${target.name}"]`).textContent = target.value;
});
