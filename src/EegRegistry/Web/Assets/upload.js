// Sends each chosen file as the body of its own request, so the server can stream it to the inbox.
const form = document.getElementById("upload");

function send(file, progress) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    const query = new URLSearchParams({ name: file.name, patient: form.elements.patient.value });
    request.open("PUT", `/inbox/upload?${query}`);
    request.setRequestHeader("X-Antiforgery", form.elements.__RequestVerificationToken.value);
    request.setRequestHeader("X-Requested-With", "XMLHttpRequest");
    request.upload.onprogress = (event) => { progress.value = event.loaded / event.total; };
    request.onloadend = () => {
      const explained = request.status === 201 || request.status === 400;
      resolve({ ok: request.status === 201, text: explained ? request.responseText : "It did not arrive. Check that you are signed in, and try again." });
    };
    request.send(file);
  });
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const list = document.getElementById("uploads");
  const button = form.querySelector("button");
  button.disabled = true;
  for (const file of form.elements.files.files) {
    const item = list.appendChild(document.createElement("li"));
    const progress = document.createElement("progress");
    progress.setAttribute("aria-label", file.name);
    item.append(`${file.name}: `, progress);
    const result = await send(file, progress);
    progress.replaceWith(result.text);
    item.className = result.ok ? "good" : "bad";
  }

  // The id is cleared too, so that the next file cannot go to this child by oversight.
  form.reset();
  button.disabled = false;
  document.getElementById("uploaded").hidden = false;
});
