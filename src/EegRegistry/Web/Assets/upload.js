// Sends each chosen file as the body of its own request, so the server can stream it to the inbox.
const form = document.getElementById("upload");

function send(file, progress, asked) {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    const query = new URLSearchParams(asked);
    request.open("PUT", `/inbox/upload?${query}`);
    request.setRequestHeader("X-Antiforgery", form.elements.__RequestVerificationToken.value);
    request.setRequestHeader("X-Requested-With", "XMLHttpRequest");
    request.upload.onprogress = (event) => { progress.value = event.loaded / event.total; };
    request.onloadend = () => {
      const explained = [201, 400, 409].includes(request.status);
      resolve({ status: request.status, text: explained ? request.responseText : "It did not arrive. Check that you are signed in, and try again." });
    };
    request.send(file);
  });
}

async function upload(file, item, asked) {
  const progress = document.createElement("progress");
  progress.setAttribute("aria-label", file.name);
  item.replaceChildren(`${asked.name}: `, progress);
  const result = await send(file, progress, asked);
  progress.replaceWith(result.text);
  item.className = result.status === 201 ? "good" : "bad";
  if (result.status === 409) {
    const stamp = new Date().toISOString().slice(0, 19).replaceAll(":", "-");
    const choices = { "Keep both": { name: file.name.replace(/(?=\.[^.]*$)/, ` ${stamp}`) }, "Replace it": { replace: true } };
    for (const [text, change] of Object.entries(choices)) {
      const button = Object.assign(document.createElement("button"), { textContent: text, className: "quiet" });
      button.addEventListener("click", () => upload(file, item, { ...asked, ...change }));
      item.append(" ", button);
    }
  }
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const list = document.getElementById("uploads");
  const button = form.querySelector("button");
  const patient = form.elements.patient.value;
  button.disabled = true;
  for (const file of form.elements.files.files) {
    await upload(file, list.appendChild(document.createElement("li")), { name: file.name, patient });
  }

  // The id is cleared too, so that the next file cannot go to this child by oversight.
  form.reset();
  form.elements.patient.value = "";
  button.disabled = false;
  document.getElementById("uploaded").hidden = false;
});
