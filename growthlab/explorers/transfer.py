"""Buttons that carry a file between the browser and Python.

Jupyter drops a message over 10 MiB without a word, so an upload travels in pieces.
"""

from collections.abc import Callable
from typing import Any

import traitlets
from anywidget import AnyWidget

from ..reading.workbooks import MOST_BYTES

BUTTON = """
function button(el, label) {
  const made = el.appendChild(document.createElement("button"));
  made.className = "jupyter-button widget-button mod-primary";
  [made.textContent, made.style.width] = [label, "14em"];
  return made;
}
"""
UPLOAD = """
export default { render({ model, el }) {
  const shown = button(el, "Upload"), input = el.appendChild(document.createElement("input"));
  Object.assign(input, { type: "file", hidden: true });
  shown.onclick = () => input.click();
  input.onchange = async () => {
    const [file] = input.files, step = 1 << 19;
    if (!file) return;
    const about = { name: file.name, size: file.size };
    try {
      if (file.size > model.get("limit")) throw new Error("too large");
      for (let at = 0; at === 0 || at < file.size; at += step) {
        shown.textContent = `Sending, ${Math.round(100 * at / (file.size || 1))}%`;
        model.send({ ...about, at }, undefined, [await file.slice(at, at + step).arrayBuffer()]);
      }
    } catch {
      model.send({ ...about, at: -1 });
    }
    shown.textContent = "Upload";
    input.value = "";
  };
} }
"""
DOWNLOAD = """
export default { render({ model, el }) {
  const shown = button(el, "Download the report");
  let waiting = false;
  shown.onclick = () => {
    if (!waiting) model.send({});
    [waiting, shown.textContent] = [true, "Making the report..."];
  };
  model.on("msg:custom", ({ name }, buffers) => {
    if (waiting && name) {
      const href = URL.createObjectURL(new Blob(buffers, { type: "text/html" }));
      Object.assign(document.createElement("a"), { href, download: name }).click();
    }
    [waiting, shown.textContent] = [false, "Download the report"];
  });
} }
"""


class UploadButton(AnyWidget):
    """`value` holds the last file: its "name", "size" and "content", which is None if it failed."""

    _esm = BUTTON + UPLOAD
    limit = traitlets.Int(MOST_BYTES).tag(sync=True)
    value: Any = traitlets.Any(())

    def __init__(self) -> None:
        super().__init__()
        self._pieces = bytearray()
        self.on_msg(self._receive)

    def _receive(self, _: Any, about: dict[str, Any], buffers: list[Any]) -> None:
        if about["at"] <= 0:
            self._pieces = bytearray()
        in_order = about["at"] == len(self._pieces)
        if in_order:
            self._pieces += b"".join(buffers)
        if not in_order or len(self._pieces) >= about["size"]:
            self.value = ()  # so that the same file counts as a change
            self.value = (about | {"content": bytes(self._pieces) if in_order else None},)


class DownloadButton(AnyWidget):
    """Saves what `make` gives: a file's name and its content, or None."""

    _esm = BUTTON + DOWNLOAD

    def __init__(self, make: Callable[[], tuple[str, bytes] | None]) -> None:
        super().__init__()

        def clicked(*_: Any) -> None:
            name, content = make() or ("", b"")
            self.send({"name": name}, [content])

        self.on_msg(clicked)
