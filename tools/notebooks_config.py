"""nbconvert's settings for tools/notebooks.ts."""

from queue import Empty

from nbclient.util import ensure_async
from nbconvert.preprocessors import ExecutePreprocessor

QUIET_SECONDS: float = 0.2


class PatientExecutor(ExecutePreprocessor):
    """Deno's kernel sometimes says "idle" before a cell's last output, which nbconvert would drop."""

    def __init__(self, **options: object) -> None:
        super().__init__(**options)
        self.on_cell_executed = self.collect_late_output

    async def collect_late_output(self, cell: dict, cell_index: int, **_: object) -> None:
        while True:
            try:
                message = await ensure_async(self.kc.iopub_channel.get_msg(timeout=QUIET_SECONDS))
            except Empty:
                return
            if message["msg_type"] != "status":
                self.process_message(message, cell, cell_index)


c = get_config()
c.Exporter.preprocessors = [PatientExecutor]
c.PatientExecutor.kernel_name = "deno"
c.PatientExecutor.record_timing = False
c.PatientExecutor.timeout = 600
