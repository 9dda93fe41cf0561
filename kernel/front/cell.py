"""Turns what evcxr sends while a cell runs into the cell's outputs."""

import json
import os
import uuid
from collections.abc import Callable
from typing import Any

Content = dict[str, Any]

# Sets the messages of kernel/cells apart from what a cell prints.
RECORD_SEPARATOR = "\x1e"
# nbgrader gives no marks to a cell that prints to stderr, and presses stop only once.
MARKING = "WATTSHOP_MARKING" in os.environ
ENDED = "The cell was ended. Its functions are kept, but all variables are lost."


class Cell:
    def __init__(self, send: Callable[[str, Content], None], number: int) -> None:
        self.send = send
        self.number = number
        self.error: Content | None = None
        self.process_id: int | None = None
        self.ended_by_user = False
        # evcxr may run a cell twice, and one stream's end may overtake the other's beginning, so all are counted.
        self.runs = 0
        self.ends = {"stdout": 0, "stderr": 0}
        self.held: Content | None = None
        self.status_id: str | None = None
        self.notice = ""

    def is_running(self) -> bool:
        return self.process_id is not None and min(self.ends.values()) < self.runs

    def take(self, kind: str, content: Content) -> None:
        if kind == "stream":
            self.take_line(content["name"], content["text"])
        elif kind == "execute_result":
            self.show(content["data"])
        elif kind == "error":
            # The cell did not compile, or its process is gone, so it will print no more.
            self.process_id = None
            if self.ended_by_user:
                self.fail("Interrupted", ENDED, [ENDED])
            else:
                self.fail(content["ename"], content["evalue"], content["traceback"])

    def take_line(self, stream: str, line: str) -> None:
        text, separator, message = line.rpartition(RECORD_SEPARATOR + "{")
        try:
            content = json.loads("{" + message) if separator else {}
        except ValueError:
            content = {}
        if printed := text if content else line:
            self.release()
            self.send("stream", {"name": "stdout" if MARKING else stream, "text": printed})
        match content:
            case {"begin": process_id}:
                self.process_id = process_id
                self.runs += 1
            case {"end": name}:
                self.ends[name] = self.ends.get(name, 0) + 1
            case {"show": data}:
                self.show(data)
            case {"progress": text} if not self.notice:
                self.set_status(text)
            case {"error": error}:
                place = [f"    in: {error['place']}"] if error.get("place") else []
                self.fail(error["name"], error["message"], [f"{error['name']}: {error['message']}", *place])

    def show(self, data: Content) -> None:
        """An output waits for what follows it, because the last one is the cell's result."""
        self.release()
        self.held = data

    def release(self) -> None:
        if self.held is not None:
            self.send("display_data", {"data": self.held, "metadata": {}})
            self.held = None

    def fail(self, name: str, message: str, traceback: list[str]) -> None:
        self.release()
        error = {"ename": name, "evalue": message, "traceback": traceback}
        self.error = self.error or error
        self.send("error", error)

    def set_status(self, text: str) -> None:
        """One line that is rewritten in place."""
        kind = "update_display_data" if self.status_id else "display_data"
        if self.status_id is None:
            self.release()
            self.status_id = uuid.uuid4().hex
        data = {"text/plain": text} if text else {}
        self.send(kind, {"data": data, "metadata": {}, "transient": {"display_id": self.status_id}})

    def set_notice(self, text: str) -> None:
        """A status that a solver's progress does not replace."""
        if text != self.notice:
            self.notice = text
            self.set_status(text)

    def finish(self) -> None:
        if self.status_id:
            self.set_status("")
        if self.held is not None:
            self.send("execute_result", {"data": self.held, "metadata": {}, "execution_count": self.number})
