"""Emulated display modules that a Python program drives, over libpanelscope. Times are in seconds."""
from .native import PanelError, version
from .panel import Cycle, Panel
from .preview import Preview
from .results import Finding, Limit, LimitState, Outcome, Picture, Result, Severity

__all__ = ["Cycle", "Finding", "Limit", "LimitState", "Outcome", "Panel", "PanelError", "Picture", "Preview", "Result",
           "Severity", "version"]
