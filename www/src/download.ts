const MILLISECONDS_TO_START = 60_000;

export function download(name: string, text: string): void {
  // Browsers add `.txt` to the name of a text/plain file.
  const url = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), MILLISECONDS_TO_START);
}
