import { byId } from "./dom.ts";
import { report } from "./notices.ts";

/** Takes a file from the buttons, or dropped anywhere on the page. */
export function onFile(open: (file: File) => void): void {
  const input = byId<HTMLInputElement>("file");
  for (const id of ["open", "choose"]) byId(id).onclick = () => input.click();
  input.onchange = () => {
    if (input.files?.length) open(input.files[0]);
    // Or choosing the same file again, after a change to it, would raise no event.
    input.value = "";
  };

  const hasFiles = (event: DragEvent): boolean => !!event.dataTransfer?.types.includes("Files");
  const highlight = (isOn: boolean): boolean => document.body.classList.toggle("dropping", isOn);
  document.ondragover = (event) => {
    if (highlight(hasFiles(event))) event.preventDefault();
  };
  document.ondragleave = () => void highlight(false);
  document.ondrop = (event) => {
    highlight(false);
    if (!hasFiles(event)) return;
    event.preventDefault();
    const { files } = event.dataTransfer!;
    if (files.length === 1) open(files[0]);
    else report(`Cannot open ${files.length} files at once; drop one`);
  };
}
