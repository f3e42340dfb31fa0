"""What a panel shows, and the verdict on how it was driven."""
from __future__ import annotations

import enum
from dataclasses import dataclass, field


class Outcome(enum.Enum):
    PASS = 0
    WARN = 1
    CANNOT_TELL = 2
    FAIL = 3


class Severity(enum.Enum):
    NOTE = 0
    WARNING = 1
    ERROR = 2


class LimitState(enum.Enum):
    UNCHECKED = 0
    MET = 1
    INCONCLUSIVE = 2
    BROKEN = 3


@dataclass(frozen=True)
class Finding:
    code: str
    severity: Severity
    waived: bool
    count: int
    first: float
    message: str
    advice: str


@dataclass(frozen=True)
class Limit:
    symbol: str
    state: LimitState
    waived: bool
    is_maximum: bool
    limit: float
    worst: float | None


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    headline: str
    cause: str | None
    explanation: str
    blank_reason: str | None
    findings: dict[str, Finding] = field(repr=False)
    limits: list[Limit] = field(repr=False)

    @property
    def passed(self) -> bool:
        """What exit status 0 means on the command line."""
        return self.outcome is not Outcome.FAIL

    @property
    def broken_limits(self) -> list[str]:
        """Their symbols, less those that are waived."""
        return [limit.symbol for limit in self.limits if limit.state is LimitState.BROKEN and not limit.waived]


@dataclass(frozen=True)
class Picture:
    """Red, green and blue bytes, row by row. For Pillow: Image.frombytes("RGB", picture.size, picture.rgb)."""
    width: int
    height: int
    rgb: bytes = field(repr=False)

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    def pixel(self, x: int, y: int) -> tuple[int, int, int]:
        if not (0 <= x < self.width and 0 <= y < self.height):
            raise IndexError(f"({x}, {y}) lies outside a picture of {self.width} x {self.height}")
        start = 3 * (y * self.width + x)
        red, green, blue = self.rgb[start:start + 3]
        return red, green, blue
