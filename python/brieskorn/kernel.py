"""The Jupyter kernel `bl`."""

from __future__ import annotations

import re
import time
from typing import Any

from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel

from . import _native
from ._errors import Error

Reply = dict[str, Any]

_PAUSE = 0.1
"""The least seconds between two messages with a stream of lines, since Jupyter limits their rate."""


class BlKernel(Kernel):
    """Runs each cell like a text that is pasted at the prompt."""

    implementation = "bl"
    implementation_version = _native.version()
    banner = "bl: type `help;` for a list of functions."
    language_info = {"name": "singular", "mimetype": "text/plain", "file_extension": ".bl", "codemirror_mode": "clike"}

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self._interpreter = _native.Session(False)
        self._lines: list[str] = []
        self._sent = 0.0

    @property
    def kernel_info(self) -> Reply:
        """The base class offers a debugger and subshells, which serve only Python."""
        return {**super().kernel_info, "supported_features": [], "debugger": False}

    def _flush(self) -> None:
        lines, self._lines = self._lines, []
        if lines:
            self.send_response(self.iopub_socket, "stream", {"name": "stdout", "text": "\n".join(lines) + "\n"})
            self._sent = time.monotonic()

    def _show(self, kind: str, text: str) -> None:
        if kind == "output":
            self._lines.append(text)
        if kind != "output" or time.monotonic() - self._sent > _PAUSE:
            self._flush()
        if kind == "picture":
            content = {"data": {"image/svg+xml": text, "text/plain": "<SVG picture>"}, "metadata": {}}
            self.send_response(self.iopub_socket, "display_data", content)
        elif kind == "note":
            self.send_response(self.iopub_socket, "stream", {"name": "stderr", "text": f"note: {text}\n"})

    async def do_execute(self, code: str, silent: bool, *_: Any, **__: Any) -> Reply:
        code = re.sub(r"\A\s*(\w+)\?+\s*\Z", r"help \1;", code)
        try:
            self._interpreter.run(code, (lambda kind, text: None) if silent else self._show, self._flush)
            self._flush()
        except (Error, KeyboardInterrupt) as error:
            self._flush()
            lines = f"error: {str(error) or 'interrupted'}".splitlines()
            failure = {"ename": type(error).__name__, "evalue": lines[0].removeprefix("error: "), "traceback": lines}
            self.send_response(self.iopub_socket, "error", failure)
            return {"status": "error", "execution_count": self.execution_count, **failure}
        return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": {}}

    async def do_complete(self, code: str, cursor_pos: int) -> Reply:
        word = _last_word(code[:cursor_pos])
        matches = self._interpreter.completions(word) if word else []
        start = cursor_pos - len(word)
        return {"status": "ok", "matches": matches, "cursor_start": start, "cursor_end": cursor_pos, "metadata": {}}

    async def do_inspect(self, code: str, cursor_pos: int, *_: Any, **__: Any) -> Reply:
        """Helps with the word at the cursor, or else with the innermost call around it."""
        before = code[:cursor_pos]
        word = _last_word(before) + re.split(r"\W", code[cursor_pos:], maxsplit=1)[0]
        for name in filter(None, [word, *reversed(_open_calls(before))]):
            if text := self._help(name):
                return {"status": "ok", "found": True, "data": {"text/plain": text}, "metadata": {}}
        return {"status": "ok", "found": False, "data": {}, "metadata": {}}

    def _help(self, name: str) -> str:
        lines: list[str] = []
        try:
            self._interpreter.run(f"help {name};", lambda _, line: lines.append(line))
        except Error:
            return ""
        return "\n".join(lines)

    async def do_is_complete(self, code: str) -> Reply:
        return {"status": "incomplete", "indent": ""} if _native.is_unfinished(code) else {"status": "complete"}


def _last_word(text: str) -> str:
    return re.split(r"[^\w@]", text)[-1]


def _open_calls(text: str) -> list[str]:
    """The words before the brackets that are still open."""
    calls: list[str] = []
    for bracket in re.finditer(r"(\w*)\(|\)", text):
        calls = calls[:-1] if bracket[0] == ")" else [*calls, bracket[1]]
    return calls


if __name__ == "__main__":
    IPKernelApp.launch_instance(kernel_class=BlKernel)
