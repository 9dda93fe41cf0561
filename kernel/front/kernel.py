"""The kernel that Jupyter talks to. It hands each request on to evcxr, and mends the answers."""

import contextlib
import os
import queue
import signal
import time
from functools import cached_property
from typing import Any

import zmq
from cell import MARKING, Cell, Content
from engine import Engine
from ipykernel.kernelapp import IPKernelApp
from ipykernel.kernelbase import Kernel
from jupyter_client.blocking.client import BlockingKernelClient

POLL_SECONDS = 0.05
# What a cell printed may reach us this long after evcxr has answered.
LATE_OUTPUT_SECONDS = 10
STOPPING = "Stopping: a solver returns its best plan. Press stop again to end the cell, and lose all variables."
GONE = "evcxr has ended; Jupyter's log may say why. Restart the kernel."


class WattshopKernel(Kernel):
    implementation = "wattshop"
    implementation_version = "1"
    banner = "Rust with wattshop, on evcxr"
    language_info = {
        "name": "rust",
        "mimetype": "text/rust",
        "file_extension": ".rs",
        "pygments_lexer": "rust",
        "codemirror_mode": "rust",
    }
    engine: Engine
    presses = 0

    @cached_property
    def client(self) -> BlockingKernelClient:
        """Only the first request that needs evcxr waits for it, so Jupyter greets us while it starts."""
        return connect(self.engine)

    @property
    def kernel_info(self) -> Content:
        """evcxr runs one cell at a time, so there are no subshells."""
        return {**super().kernel_info, "supported_features": []}

    async def interrupt_request(self, stream: Any, ident: Any, parent: Content) -> None:
        self.press_stop()
        self.session.send(stream, "interrupt_reply", {"status": "ok"}, parent, ident=ident)

    def pre_handler_hook(self) -> None:
        """Some clients send a signal in place of the message."""
        self.saved_sigint_handler = signal.signal(signal.SIGINT, lambda *_: self.press_stop())

    def press_stop(self) -> None:
        self.presses += 2 if MARKING else 1
        self.engine.stop_file.touch()

    async def do_execute(self, code: str, silent: bool, allow_stdin: bool = False, **_: Any) -> Content:
        def send(kind: str, content: Content) -> None:
            if not silent:
                self.send_response(self.iopub_socket, kind, content)

        self.presses = 0
        self.engine.stop_file.unlink(missing_ok=True)
        self._allow_stdin = allow_stdin
        cell = Cell(send, self.execution_count)
        self.follow(self.client.execute(code, allow_stdin=allow_stdin), cell)
        cell.finish()
        if cell.error:
            return {"status": "error", "execution_count": self.execution_count, **cell.error}
        if self.presses:
            # The button also stops "Run all".
            self._abort_queues()
        return {"status": "ok", "execution_count": self.execution_count, "payload": [], "user_expressions": {}}

    def follow(self, request: str, cell: Cell) -> None:
        """Until evcxr has answered, and all that the cell printed has come."""
        # evcxr's reply travels apart from its outputs and may overtake them. Its word that it is idle cannot.
        idle_since = None
        while idle_since is None or (cell.is_running() and time.monotonic() < idle_since + LATE_OUTPUT_SECONDS):
            self.obey_stop_button(cell)
            try:
                message = self.client.get_iopub_msg(timeout=POLL_SECONDS)
            except queue.Empty:
                if not self.engine.is_alive():
                    cell.fail("Error", GONE, [GONE])
                    return
                self.ask_for_input()
                continue
            if message["parent_header"].get("msg_id") == request:
                cell.take(message["msg_type"], message["content"])
                if message["content"].get("execution_state") == "idle":
                    idle_since = time.monotonic()
        drop_replies(self.client)

    def obey_stop_button(self, cell: Cell) -> None:
        if self.presses == 1:
            cell.set_notice(STOPPING)
        elif self.presses > 1 and cell.process_id and cell.is_running() and not cell.ended_by_user:
            cell.ended_by_user = True
            with contextlib.suppress(ProcessLookupError):
                os.kill(cell.process_id, signal.SIGKILL)

    def ask_for_input(self) -> None:
        if self.client.stdin_channel.msg_ready():
            wanted = self.client.get_stdin_msg()["content"]
            ask = self.getpass if wanted["password"] else self.raw_input
            self.client.input(ask(wanted["prompt"]))

    async def do_complete(self, code: str, cursor_pos: int) -> Content:
        return self.reply_to(self.client.complete(code, cursor_pos))

    async def do_inspect(self, code: str, cursor_pos: int, detail_level: int = 0, *_: Any) -> Content:
        return self.reply_to(self.client.inspect(code, cursor_pos, detail_level))

    def reply_to(self, request: str) -> Content:
        while self.engine.is_alive():
            with contextlib.suppress(queue.Empty):
                reply = self.client.get_shell_msg(timeout=POLL_SECONDS)
                if reply["parent_header"].get("msg_id") == request:
                    return dict(reply["content"])
        return {"status": "error", "ename": "Error", "evalue": GONE, "traceback": [GONE]}

    async def do_is_complete(self, code: str) -> Content:
        return {"status": "complete"}


def drop_replies(client: BlockingKernelClient) -> bool:
    """Says whether there were any."""
    found = False
    while client.shell_channel.msg_ready():
        client.get_shell_msg()
        found = True
    return found


def connect(engine: Engine) -> BlockingKernelClient:
    context = zmq.Context()
    # However much a cell prints, none of it is dropped.
    context.setsockopt(zmq.RCVHWM, 0)
    client = BlockingKernelClient(context=context)
    client.load_connection_info(engine.connection)
    client.start_channels(hb=False, control=False)
    # Asking until an output comes shows that evcxr is ready, and that none of its outputs will be missed.
    client.kernel_info()
    while engine.is_alive() and not client.iopub_channel.socket.poll(1000 * POLL_SECONDS):
        if drop_replies(client):
            client.kernel_info()
    engine.ready_file.touch()
    return client


def serve(engine: Engine, connection_file: str) -> None:
    WattshopKernel.engine = engine
    app = IPKernelApp.instance(
        kernel_class=WattshopKernel, outstream_class=None, capture_fd_output=False, log_level="ERROR"
    )
    app.initialize(["-f", connection_file])
    app.start()
