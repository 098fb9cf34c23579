"""Deleting a job from Windows's print queue. Qt cannot: its `abort` does nothing there."""

import ctypes
import sys
from ctypes import wintypes

_JOB_CONTROL_DELETE = 5
_ALL_JOBS = 0xFFFF


class _Job(ctypes.Structure):
    """JOB_INFO_1W."""

    _fields_ = (
        ("id", wintypes.DWORD),
        ("printer", wintypes.LPWSTR),
        ("machine", wintypes.LPWSTR),
        ("user", wintypes.LPWSTR),
        ("document", wintypes.LPWSTR),
        ("data_type", wintypes.LPWSTR),
        ("status_text", wintypes.LPWSTR),
        ("status", wintypes.DWORD),
        ("priority", wintypes.DWORD),
        ("position", wintypes.DWORD),
        ("total_pages", wintypes.DWORD),
        ("pages_printed", wintypes.DWORD),
        ("submitted", wintypes.WORD * 8),
    )


def delete_job(printer_name: str, job_name: str) -> bool:
    """Whether the job of that name was found and deleted. It never is on other systems."""
    if sys.platform == "win32":
        return _delete(ctypes.WinDLL("winspool.drv"), printer_name, job_name)
    return False


def _delete(spooler: ctypes.CDLL, printer_name: str, job_name: str) -> bool:
    printer = wintypes.HANDLE()
    if not spooler.OpenPrinterW(printer_name, ctypes.byref(printer), None):
        return False
    try:
        size = wintypes.DWORD()
        count = wintypes.DWORD()
        spooler.EnumJobsW(printer, 0, _ALL_JOBS, 1, None, 0, ctypes.byref(size), ctypes.byref(count))
        room = ctypes.create_string_buffer(size.value + 4096)  # the queue may grow between the two calls
        if not spooler.EnumJobsW(printer, 0, _ALL_JOBS, 1, room, len(room), ctypes.byref(size), ctypes.byref(count)):
            return False
        for job in (_Job * count.value).from_buffer(room):
            if job.document == job_name:
                return bool(spooler.SetJobW(printer, job.id, 0, None, _JOB_CONTROL_DELETE))
        return False
    finally:
        spooler.ClosePrinter(printer)
