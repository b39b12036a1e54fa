/** Opens a file that is dropped on a node, or a table that is pasted while no field has the focus. */
export function acceptFiles(node: HTMLElement, allowed: () => boolean, open: (file: Blob) => void): void {
  node.ondragover = (event) => {
    if (allowed() && event.dataTransfer?.types.includes("Files")) event.preventDefault();
  };
  node.ondrop = (event) => {
    const file = event.dataTransfer?.files[0];
    if (!allowed() || !file) return;
    event.preventDefault();
    open(file);
  };
  node.onpaste = (event) => {
    const text = event.clipboardData?.getData("text/plain");
    if (allowed() && text && !(event.target as Element).matches("input[type=text], input[type=number], textarea")) open(new Blob([text]));
  };
}
